using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LgReliability.Data;
using LgReliability.Fitting;
using LgReliability.Numerics;
using RowKind = LgReliability.Formulas.RowKind;

namespace LgReliability.Regression;

/// <summary>Rows of a table that add the same kinds of term.</summary>
/// <param name="Kind">The term of what was seen.</param>
/// <param name="Condition">The term of why the row is in the data at all, if there is one.</param>
/// <param name="Rows">Their places in the table.</param>
/// <param name="Weight">What their counts are multiplied by.</param>
internal readonly record struct RowRun(RowKind Kind, RowKind? Condition, ReadOnlyMemory<int> Rows, double Weight = 1)
{
    /// <summary>Whether these rows bound life on both sides, so that no stretch can make them likelier for ever.</summary>
    public bool IsTwoSided => Kind is RowKind.Failure or RowKind.Between or RowKind.CloseBetween;
}

/// <summary>The rows of one regression, sorted by kind. A unit that is running at age 0 says nothing, and is left out.</summary>
internal sealed class RegressionRows(CovariateTable table, RowRun[] runs)
{
    private const int Kinds = (int)RowKind.CloseBetween + 1;
    private const int Idle = Kinds * (Kinds + 1);

    public CovariateTable Table => table;

    public RowRun[] Runs => runs;

    public int Length { get; } = runs.Sum(run => run.Rows.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RegressionRows Of(CovariateTable table, int? group)
    {
        var rows = table.RowsOf(group);
        byte[] keys = new byte[rows.Count()];
        int[] starts = new int[Idle + 3],
            sorted = GC.AllocateUninitializedArray<int>(keys.Length);
        int i = 0;
        foreach (int row in rows)
            starts[(keys[i++] = Key(table, row)) + 2]++;
        for (int key = 2; key < starts.Length; key++)
            starts[key] += starts[key - 1];
        i = 0;
        foreach (int row in rows)
            sorted[starts[keys[i++] + 1]++] = row;

        List<RowRun> runs = [];
        for (int key = 0; key < Idle; key++)
        {
            if (starts[key + 1] > starts[key])
                runs.Add(
                    new(
                        (RowKind)(key % Kinds),
                        key < Kinds ? null : (RowKind)(key / Kinds - 1),
                        sorted.AsMemory(starts[key]..starts[key + 1])
                    )
                );
        }

        return new(table, [.. runs]);
    }

    public IEnumerable<int> All() => runs.SelectMany(run => MemoryMarshal.ToEnumerable(run.Rows));

    public RegressionRows Where(Predicate<RowRun> belongs) => new(table, Array.FindAll(runs, belongs));

    public RegressionRows Part(ChunkedLikelihood.Share share) =>
        new(table, Array.ConvertAll(runs, run => run with { Rows = run.Rows[share.Of(run.Rows.Length)] }));

    /// <summary>
    /// At most so many rows of each kind, which stand for all. Each is drawn from its own stretch, so no pattern in a file can bias them.
    /// </summary>
    public RegressionRows Thinned(int most)
    {
        if (Array.TrueForAll(runs, run => run.Rows.Length <= 2 * most))
            return this;
        var random = new Random(1);
        RowRun Thin(RowRun run)
        {
            double stride = (double)run.Rows.Length / most;
            return stride <= 2 ? run : run with
            {
                Rows = Enumerable.Range(0, most).Select(i => run.Rows.Span[(int)((i + random.NextDouble()) * stride)]).ToArray(),
                Weight = stride,
            };
        }

        return new(table, Array.ConvertAll(runs, Thin));
    }

    /// <summary>The ages, each on a clock that runs at its row's speed.</summary>
    public LifetimeSample Carried(Func<int, double> speed)
    {
        AgeList failures = new(Count(kind => kind is RowKind.Failure or RowKind.Hazard)),
            running = new(Count(kind => kind is RowKind.Survival)),
            entries = new(runs.Sum(run => run.Condition is null ? 0 : run.Rows.Length));
        List<Observation> intervals = [];
        foreach (var run in runs)
        {
            foreach (int row in run.Rows.Span)
            {
                var life = Carry(table.Life(row), speed(row), run.Weight);
                if (life.IsExact || life.IsRunning)
                    (life.IsExact ? failures : running).Add(life.Lower, life.Count);
                else
                    intervals.Add(life);
                if (life.Entry > 0)
                    entries.Add(life.Entry, life.Count);
            }
        }

        return new(failures.Rows, running.Rows, entries.Rows, LifetimeSample.MergeIntervals(intervals));
    }

    /// <summary>A summary of <see cref="Carried"/>, made part by part, so that the ages are never held twice.</summary>
    public LifetimeSample Summarized(Func<int, double> speed)
    {
        var parts = new LifetimeSample[(Length - 1) / ChunkedLikelihood.ChunkRows + 1];
        Workers.For(parts.Length, i => parts[i] = SampleSummary.Of(Part(new(i, parts.Length)).Carried(speed)));
        return SampleSummary.Of(SampleSummary.Join(parts));
    }

    /// <summary>Rounding must not close an interval, nor move an entry onto its failure.</summary>
    public static Observation Carry(Observation life, double speed, double weight = 1)
    {
        double Age(double age) => Math.Min(age * speed, 1e300);
        double lower = Age(life.Lower),
            upper =
                life.IsExact ? lower
                : life.IsRunning ? life.Upper
                : Math.Max(Age(life.Upper), Math.BitIncrement(lower));
        long count = (long)Math.Min(Math.Round(life.Count * weight), Observation.MaximumCount);
        return new(lower, upper, count, Math.Max(Math.Min(Age(life.Entry), Math.BitDecrement(upper)), 0));
    }

    private int Count(Predicate<RowKind> belongs) => runs.Sum(run => belongs(run.Kind) ? run.Rows.Length : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Key(CovariateTable table, int row)
    {
        var (block, at) = table.Find(row);
        var fate = block.Fates[at];

        // Which rows failed cannot be predicted, so the usual kinds are computed without a branch.
        var kind = fate == Fate.FailedBetween
            ? RowSet.KindBetween(block.Lowers[at], block.Uppers![at])
            : RowKind.Failure + Convert.ToInt32(fate != Fate.Failed);
        if (block.Lowers[at] == 0 && kind != RowKind.FailedBy)
            return (byte)(kind == RowKind.Failure ? (int)RowKind.Hazard : Idle);
        return (byte)((int)kind + (block.Entries?[at] > 0 ? Kinds * (1 + (int)RowKind.Survival) : 0));
    }

    private sealed class AgeList(int capacity)
    {
        private readonly double[] _ages = new double[capacity];
        private readonly double[] _counts = new double[capacity];
        private int _length;

        public CountedTimes Rows => new(_ages, _counts, 0, _length);

        public void Add(double age, long count) => (_ages[_length], _counts[_length++]) = (age, count);
    }
}
