using System.Runtime.CompilerServices;
using LgReliability.Hosting;

namespace LgReliability.Data;

/// <summary>Checks and collects the rows of a <see cref="CovariateTable"/>.</summary>
internal sealed class CovariateCollector
{
    /// <summary>The most covariates, levels of a category, and coefficients. The work for each row grows with their square.</summary>
    public const int Limit = 1000;

    private readonly GroupNames?[] _levels;
    private readonly List<CovariateBlock> _blocks = [];
    private readonly double[] _x;
    private int _length;

    public CovariateCollector(Covariate[] covariates)
    {
        if (covariates.Length > Limit)
            throw new ArgumentException($"There are {Words.Count(covariates.Length, "covariate")}, and the limit is {Limit}.");
        if (covariates.CountBy(covariate => covariate.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new ArgumentException($"The covariate {Words.Quote(twice)} is given twice.");
        (Covariates, _x) = (covariates, new double[covariates.Length]);
        _levels = Array.ConvertAll(covariates, covariate => covariate.Kind == CovariateKind.Category ? new GroupNames() : null);
    }

    public Covariate[] Covariates { get; }

    public static void CheckLength(IReadOnlyList<Covariate> covariates, int values)
    {
        if (values != covariates.Count)
            throw new ArgumentException(
                "The conditions need one value for each covariate "
                    + $"({Words.List(covariates.Select(covariate => covariate.Name))}), not {values}."
            );
    }

    /// <summary>
    /// Takes the conditions of the next row. It is a step of its own, so that a row which is refused leaves no trace in the fleet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Check(ReadOnlySpan<CovariateValue> conditions)
    {
        if (conditions.Length != _x.Length)
            CheckLength(Covariates, conditions.Length);
        var (x, covariates, levels) = (_x, Covariates, _levels);
        for (int c = 0; c < x.Length; c++)
            x[c] = levels[c] is { } known ? IndexOfLevel(covariates[c], known, conditions[c]) : covariates[c].Transform(conditions[c]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int group, Observation life, in UnitDetails details)
    {
        int at = _length++ & (CovariateBlock.Rows - 1);
        if (at == 0)
            _blocks.Add(new(_x.Length));
        var block = _blocks[^1];
        block.Set(at, group, life, details);
        _x.AsSpan().CopyTo(block.X.AsSpan(at * _x.Length));
    }

    public void Check(CovariateCollector other)
    {
        for (int c = 0; c < _levels.Length; c++)
        {
            if (_levels[c]?.ToArray().Union(other._levels[c]!.ToArray()).Count() > Limit)
                throw TooManyLevels(Covariates[c]);
        }
    }

    /// <param name="other">The rows to follow these.</param>
    /// <param name="groups">The number here of each of the other's groups.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(CovariateCollector other, int[] groups)
    {
        var table = other.Build(groups.Length);
        int[]?[] levels = [.. _levels.Select((known, c) => known is null ? null : Array.ConvertAll(table.Levels[c], known.IndexOf))];
        for (int row = 0; row < table.Length; row++)
        {
            var x = table.X(row);
            for (int c = 0; c < x.Length; c++)
                _x[c] = levels[c]?[(int)x[c]] ?? x[c];
            Add(groups[table.GroupOf(row)], table.Life(row), new() { IsRetired = !table.IsInService(row) });
        }
    }

    public CovariateTable Build(int groupCount) =>
        new(Covariates, Array.ConvertAll(_levels, levels => levels?.ToArray() ?? []), [.. _blocks], _length, groupCount);

    private static int IndexOfLevel(Covariate covariate, GroupNames levels, CovariateValue value) =>
        levels.IndexOf(covariate.LevelOf(value)) is < Limit and var index ? index : throw TooManyLevels(covariate);

    private static ArgumentException TooManyLevels(Covariate category) =>
        new($"The category {Words.Quote(category.Column)} has more than {Limit} levels, which is the limit.");
}
