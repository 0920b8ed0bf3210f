using System.Runtime.CompilerServices;

namespace LgReliability.Data;

/// <summary>
/// A fleet's rows in the order given, each with its life and its x. A category takes one number, the index of its level.
/// The builder's blocks are never copied, so the design matrix exists once.
/// </summary>
internal sealed class CovariateTable(Covariate[] covariates, string[][] levels, CovariateBlock[] blocks, int length, int groupCount)
{
    private (int[] Starts, int[] Rows)? _byGroup;

    public Covariate[] Covariates => covariates;

    /// <summary>For each covariate, its levels in the order in which they first appear.</summary>
    public string[][] Levels => levels;

    public int Length => length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (CovariateBlock Block, int At) Find(int row) => (blocks[row >> CovariateBlock.Bits], row & (CovariateBlock.Rows - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> X(int row) => Find(row) is var (block, at) ? block.X.AsSpan(at * covariates.Length, covariates.Length) : [];

    public Observation Life(int row) => Find(row) is var (block, at) ? block.Life(at) : default;

    public int GroupOf(int row) => Find(row) is var (block, at) ? block.Groups?[at] ?? 0 : 0;

    public bool IsInService(int row) => Find(row) is var (block, at) && block.Fates[at] == Fate.Running;

    public CovariateValue[] Conditions(int row)
    {
        var values = new CovariateValue[covariates.Length];
        var x = X(row);
        for (int c = 0; c < values.Length; c++)
            values[c] = covariates[c].Kind == CovariateKind.Category ? new(levels[c][(int)x[c]]) : new(covariates[c].NumberAt(x[c]));
        return values;
    }

    /// <summary>The rows of one group, or of all.</summary>
    public IEnumerable<int> RowsOf(int? group)
    {
        if (group is not { } index || groupCount == 1)
            return Enumerable.Range(0, length);
        lock (blocks)
        {
            var (starts, rows) = _byGroup ??= SortByGroup();
            return new ArraySegment<int>(rows, starts[index], starts[index + 1] - starts[index]);
        }
    }

    /// <summary>The same rows, with every age multiplied.</summary>
    public CovariateTable Scaled(double factor) =>
        new(covariates, levels, Array.ConvertAll(blocks, block => block.Scaled(factor)), length, groupCount);

    private (int[] Starts, int[] Rows) SortByGroup()
    {
        int[] starts = new int[groupCount + 2],
            rows = new int[length];
        for (int row = 0; row < length; row++)
            starts[GroupOf(row) + 2]++;
        for (int group = 2; group < starts.Length; group++)
            starts[group] += starts[group - 1];
        for (int row = 0; row < length; row++)
            rows[starts[GroupOf(row) + 1]++] = row;
        return (starts, rows);
    }
}

internal enum Fate : byte
{
    Failed,
    Running,
    Retired,
    FailedBetween,
}

/// <summary>Some rows of a <see cref="CovariateTable"/>. A column that most fleets lack is made when the first row needs it.</summary>
internal sealed class CovariateBlock(int width)
{
    public const int Bits = 11;
    public const int Rows = 1 << Bits;

    /// <summary>Row by row.</summary>
    public double[] X { get; } = GC.AllocateUninitializedArray<double>(Rows * width);

    public Fate[] Fates { get; } = new Fate[Rows];

    public double[] Lowers { get; private set; } = new double[Rows];

    /// <summary>Of the rows that failed between two ages.</summary>
    public double[]? Uppers { get; private set; }

    public double[]? Entries { get; private set; }

    /// <summary>Each row's count, less 1.</summary>
    public double[]? Others { get; private set; }

    public int[]? Groups { get; private set; }

    public void Set(int at, int group, Observation life, in UnitDetails details)
    {
        Lowers[at] = life.Lower;
        Fates[at] =
            life.IsExact ? Fate.Failed
            : !life.IsRunning ? Fate.FailedBetween
            : details.IsRetired ? Fate.Retired
            : Fate.Running;
        if (Fates[at] == Fate.FailedBetween)
            (Uppers ??= new double[Rows])[at] = life.Upper;
        if (life.Entry > 0)
            (Entries ??= new double[Rows])[at] = life.Entry;
        if (life.Count > 1)
            (Others ??= new double[Rows])[at] = life.Count - 1;
        if (group > 0)
            (Groups ??= new int[Rows])[at] = group;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Count(int at) => Others is null ? 1 : 1 + Others[at];

    public Observation Life(int at) =>
        new(
            Lowers[at],
            Fates[at] switch
            {
                Fate.Failed => Lowers[at],
                Fate.FailedBetween => Uppers![at],
                _ => double.PositiveInfinity,
            },
            (long)Count(at),
            Entries?[at] ?? 0
        );

    public CovariateBlock Scaled(double factor)
    {
        double[]? Times(double[]? ages) => ages is null ? null : Array.ConvertAll(ages, age => age * factor);
        var copy = (CovariateBlock)MemberwiseClone();
        (copy.Lowers, copy.Uppers, copy.Entries) = (Times(Lowers)!, Times(Uppers), Times(Entries));
        return copy;
    }
}
