namespace LgReliability.Nonparametric;

/// <summary>
/// Turnbull's nonparametric maximum likelihood estimate. Mass can lie only in the innermost cells, which entry ages cut too.
/// The unknowns are the cells' hazards, so that running units and entries enter as in Kaplan–Meier, through the number at risk.
/// </summary>
internal sealed class Turnbull
{
    /// <summary>A cell on the point of opening is left with a trace of a failure, which is no step.</summary>
    private const double FewestFailures = 1e-6;

    private readonly (double From, double To)[] _cells;
    private readonly CellRange[] _failures;
    private readonly double[] _othersAtRisk;
    private readonly double[] _survivors;

    public Turnbull(Tally exact, ReadOnlySpan<Observation> intervals, Tally running, Tally entries)
    {
        // An exact failure is the interval that opens just before its age.
        (double From, double To, double Count)[] failures =
        [
            .. exact.DistinctAges.Select(age => (Math.BitDecrement(age), age, exact.At(age))),
            .. intervals.ToArray().Select(interval => (interval.Lower, interval.Upper, (double)interval.Count)),
        ];
        _cells = Innermost(
            [.. failures.Select(row => row.From), .. running.DistinctAges],
            [.. failures.Select(row => row.To), .. entries.DistinctAges]
        );

        double[] closings = Array.ConvertAll(_cells, cell => cell.To);
        int FirstAfter(double age) => Tally.FirstAtOrAbove(closings, Math.BitIncrement(age));
        _failures = Array.ConvertAll(failures, row => new CellRange(FirstAfter(row.From), FirstAfter(row.To), row.Count));
        _othersAtRisk = Array.ConvertAll(closings, age => running.From(age) - entries.From(age));
        var lives = Array.ConvertAll(_failures, row => row with { First = 0, End = row.First });
        _survivors = [.. SumOfCounts(lives).Zip(_othersAtRisk, (failingLater, others) => failingLater + others)];
    }

    public StepEstimate Estimate(double z, CancellationToken cancellation)
    {
        // A cell that nobody is known to have survived takes all the failures that it can, and the search is for the rest.
        bool[] isFatal = [.. SumOfCounts(_failures).Select((units, j) => units > 0 && _survivors[j] == 0)];
        int[] fatalBefore = CountsBefore(isFatal);
        var others = Array.FindAll(_failures, row => fatalBefore[row.End] == fatalBefore[row.First]);
        bool[] isFree = FreeCells(others);
        int[] freeBefore = CountsBefore(isFree);
        var (best, isOptimal) = CellSearch.Run(
            Array.ConvertAll(others, row => row with { First = freeBefore[row.First], End = freeBefore[row.End] }),
            [.. _survivors.Where((_, j) => isFree[j])],
            cancellation
        );

        double[] hazards =
        [
            .. isFree.Select(
                (free, j) =>
                    free ? best.Hazards[freeBefore[j]]
                    : isFatal[j] ? double.PositiveInfinity
                    : 0
            ),
        ];
        double[] failed = ExpectedFailures(hazards, fatalBefore);
        double[] kept = [.. hazards.Select((hazard, j) => failed[j] < FewestFailures ? 0 : hazard).Where((_, j) => isFree[j])];
        var covariance = new CellCovariance(new(best.Failures, best.Survivors, kept));
        return new(Steps(hazards, failed, covariance, z), weights => kept.Length == 0 ? 0 : covariance.Of(weights), isOptimal);
    }

    /// <summary>The gaps from an opening age to a closing one with no other between. At one age, closings come first.</summary>
    private static (double From, double To)[] Innermost(double[] openings, double[] closings)
    {
        Array.Sort(openings);
        Array.Sort(closings);
        List<(double, double)> cells = [];
        int passed = 0;
        foreach (double closing in closings)
        {
            int before = passed;
            while (passed < openings.Length && openings[passed] < closing)
                passed++;
            if (passed > before)
                cells.Add((openings[passed - 1], closing));
        }

        return [.. cells];
    }

    private static int[] CountsBefore(bool[] marks)
    {
        int[] counts = new int[marks.Length + 1];
        for (int j = 0; j < marks.Length; j++)
            counts[j + 1] = counts[j] + (marks[j] ? 1 : 0);
        return counts;
    }

    private double[] SumOfCounts(CellRange[] rows) => CellLikelihood.SumOver(rows, _cells.Length, Array.ConvertAll(rows, row => row.Count));

    /// <summary>Of neighbouring cells that the same failures could lie in, only the one with the fewest survivors can hold any.</summary>
    private bool[] FreeCells(CellRange[] failures)
    {
        bool[] isEdge = new bool[_cells.Length + 1],
            isFree = new bool[_cells.Length];
        foreach (var row in failures)
            isEdge[row.First] = isEdge[row.End] = true;
        double[] units = SumOfCounts(failures);
        for (int j = 0, least = 0; j < _cells.Length; j++)
        {
            least = isEdge[j] || _survivors[j] < _survivors[least] ? j : least;
            isFree[least] = isEdge[j + 1] && units[j] > 0;
        }

        return isFree;
    }

    /// <summary>Each failure is followed as a cohort that is just large enough to lose its count within its interval.</summary>
    private double[] ExpectedFailures(double[] hazards, int[] fatalBefore)
    {
        double[] cumulative = new double[hazards.Length + 1],
            arriving = new double[hazards.Length + 1],
            failed = new double[hazards.Length];
        for (int j = 0; j < hazards.Length; j++)
            cumulative[j + 1] = cumulative[j] + (double.IsFinite(hazards[j]) ? hazards[j] : 0);
        foreach (var (first, end, count) in _failures)
        {
            double cohort = fatalBefore[end] > fatalBefore[first] ? count : count / -LogMath.ExpM1(cumulative[first] - cumulative[end]);
            arriving[first] += cohort;
            arriving[end] -= cohort - count;
        }

        double present = 0;
        for (int j = 0; j < hazards.Length; j++)
        {
            present = Math.Max(present + arriving[j], 0);
            present -= failed[j] = present * -LogMath.ExpM1(-hazards[j]);
        }

        return failed;
    }

    private SurvivalStep[] Steps(double[] hazards, double[] failed, CellCovariance covariance, double z)
    {
        List<SurvivalStep> steps = [];
        double cumulative = 0;
        for (int j = 0; j < _cells.Length; j++)
        {
            cumulative += hazards[j];
            if (failed[j] < FewestFailures)
                continue;
            var (from, to) = _cells[j];
            double variance = double.IsFinite(cumulative) ? covariance.Through(steps.Count) : double.NaN;
            steps.Add(
                new(
                    from == Math.BitDecrement(to) ? to : from,
                    to,
                    failed[j] / -LogMath.ExpM1(-hazards[j]),
                    failed[j],
                    cumulative,
                    variance,
                    z
                )
            );
        }

        return [.. steps];
    }
}
