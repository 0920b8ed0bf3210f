using System.Runtime.CompilerServices;
using LgReliability.Data;
using LgReliability.Hosting;
using LgReliability.Numerics;

namespace LgReliability.Regression;

/// <summary>One column of a design matrix: a covariate's x, or the indicator of a level. Fits work on z = (x − centre) / spread.</summary>
/// <param name="Source">The covariate's index.</param>
/// <param name="Level">The level, for a category.</param>
/// <param name="Centre">The mean of x over the units.</param>
/// <param name="Spread">Its standard deviation.</param>
/// <param name="Least">The least x in the data.</param>
/// <param name="Greatest">The greatest.</param>
/// <param name="IsFitted">False for a reference level, and for a one-hot slot that no unit has.</param>
/// <param name="Term">The first covariate of those that are tested together: its own, or the first slot of a one-hot set.</param>
internal sealed record DesignColumn(
    int Source,
    string? Level,
    double Centre,
    double Spread,
    double Least,
    double Greatest,
    bool IsFitted,
    int Term
);

/// <summary>
/// How conditions become the z of one regression. Centring and scaling make every search blind to a covariate's origin and unit.
/// </summary>
internal sealed class Design
{
    private readonly Dictionary<string, int>?[] _places;
    private readonly int[] _numberPlaces;
    private readonly DesignColumn[][] _oneHotSets;

    public Design(Covariate[] covariates, DesignColumn[] all)
    {
        (Covariates, All, Columns) = (covariates, all, Array.FindAll(all, column => column.IsFitted));
        (_places, _numberPlaces) = (new Dictionary<string, int>?[covariates.Length], new int[covariates.Length]);
        int next = 0;
        foreach (var column in all)
        {
            int place = column.IsFitted ? next++ : -1;
            if (column.Level is { } level)
                (_places[column.Source] ??= [])[level] = place;
            else
                _numberPlaces[column.Source] = place;
        }

        _oneHotSets =
        [
            .. all.Where(column => column.Level is null)
                .GroupBy(column => column.Term, (_, set) => set.ToArray())
                .Where(set => set.Length > 1),
        ];
        Origin = Array.ConvertAll(Columns, column => -column.Centre / column.Spread);
    }

    public Covariate[] Covariates { get; }

    /// <summary>With the columns that have no coefficient.</summary>
    public DesignColumn[] All { get; }

    /// <summary>One for each coefficient.</summary>
    public DesignColumn[] Columns { get; }

    /// <summary>The z at which every x is 0.</summary>
    public double[] Origin { get; }

    public string NameOf(DesignColumn column) => Covariates[column.Source].Name + (column.Level is null ? "" : $"={column.Level}");

    /// <summary>A one-hot set is named by its first and last slots.</summary>
    public string NameOfTerm(int term) =>
        Array.Find(_oneHotSets, set => set[0].Term == term) is { } set ? $"{NameOf(set[0])} to {NameOf(set[^1])}" : Covariates[term].Name;

    public bool IsIndicator(DesignColumn column) =>
        column.Level is not null || Array.Exists(_oneHotSets, set => set[0].Term == column.Term);

    public Design Without(int term) =>
        new(Covariates, Array.ConvertAll(All, column => column.Term == term ? column with { IsFitted = false } : column));

    /// <exception cref="ArgumentException">A value is missing or impossible, or a level was not in the data.</exception>
    public double[] Standardize(ReadOnlySpan<CovariateValue> conditions)
    {
        double[] z = new double[Columns.Length];
        Standardize(conditions, z);
        return z;
    }

    /// <summary>The inner product of z with coefficients: the logarithm of the stretch of life, against that at the centre.</summary>
    public double LogStretch(ReadOnlySpan<CovariateValue> conditions, ReadOnlySpan<double> coefficients)
    {
        Span<double> z = stackalloc double[Columns.Length];
        Standardize(conditions, z);
        return Cholesky.Dot(z, coefficients);
    }

    /// <summary>A sentence for each covariate whose value lies outside the range of the data.</summary>
    public IEnumerable<string> Extrapolations(double[] z) =>
        from item in Columns.Index()
        let column = item.Item
        let covariate = Covariates[column.Source]
        let x = column.Centre + column.Spread * z[item.Index]
        where column.Level is null && Math.Max(column.Least - x, x - column.Greatest) > 1e-6 * column.Spread
        let ends = new[] { covariate.NumberAt(column.Least), covariate.NumberAt(column.Greatest) }
        select $"{covariate.Column} = {Words.Number(covariate.NumberAt(x), 6)} lies outside the tested range, "
            + $"{Words.Range(ends.Min(), ends.Max())}";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardize(ReadOnlySpan<CovariateValue> conditions, Span<double> z)
    {
        CovariateCollector.CheckLength(Covariates, conditions.Length);
        Origin.CopyTo(z);
        for (int c = 0; c < conditions.Length; c++)
        {
            var (place, x) = _places[c] is { } levels
                ? (PlaceOf(c, levels, conditions[c]), 1)
                : (_numberPlaces[c], Covariates[c].Transform(conditions[c]));
            if (place >= 0)
                z[place] = (x - Columns[place].Centre) / Columns[place].Spread;
        }

        foreach (var set in _oneHotSets)
            CheckOneHot(set, conditions);
    }

    private int PlaceOf(int source, Dictionary<string, int> levels, CovariateValue value) =>
        levels.TryGetValue(Covariates[source].LevelOf(value), out int place)
            ? place
            : throw new ArgumentException(
                $"The level {Words.Quote(value.ToString())} of {Words.Quote(Covariates[source].Column)} was not in the data of "
                    + $"the fit, which had {Words.List(levels.Keys)}."
            );

    /// <summary>An encoder gives a level that it has not seen all zeros, which would pass for the reference.</summary>
    private void CheckOneHot(DesignColumn[] set, ReadOnlySpan<CovariateValue> conditions)
    {
        double seen = 0;
        foreach (var column in set)
            seen += column.Greatest > 0 ? conditions[column.Source].Number / column.Greatest : 0;
        if (Math.Abs(seen - 1) > 1e-6)
            throw new ArgumentException(
                "The level was not in the data of the fit, where every unit had exactly one of "
                    + $"{Words.List(set.Where(column => column.Greatest > 0).Select(NameOf))}."
            );
    }
}
