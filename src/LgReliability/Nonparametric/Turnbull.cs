namespace LgReliability.Nonparametric;

/// <summary>
/// Turnbull's nonparametric maximum likelihood estimate, by EM. Mass can lie only in the innermost cells, which entry ages cut too.
/// The unknowns are the cells' hazards, so that running units and entries enter as in Kaplan–Meier, through the number at risk.
/// </summary>
internal sealed class Turnbull
{
    /// <summary>Bounds the iterations times the rows.</summary>
    private const double WorkLimit = 1e8;
    private const double GreatestHazard = 1 - 1e-13;

    private readonly (double From, double To)[] _cells;
    private readonly (int First, int Last, double Count)[] _failures;
    private readonly double[] _othersAtRisk;

    public Turnbull(LifetimeSample sample)
    {
        // An exact failure is the interval that opens just before its age.
        Tally exact = new(sample.Failures),
            running = new(sample.Running),
            entries = new(sample.Entries);
        (double From, double To, double Count)[] failures =
        [
            .. exact.DistinctAges.Select(age => (Math.BitDecrement(age), age, exact.At(age))),
            .. sample.Intervals.ToArray().Select(interval => (interval.Lower, interval.Upper, (double)interval.Count)),
        ];
        (double Age, bool Opens)[] ends =
        [
            .. failures
                .SelectMany(row => ((double, bool)[])[(row.From, true), (row.To, false)])
                .Concat(running.DistinctAges.Select(age => (age, true)))
                .Concat(entries.DistinctAges.Select(age => (age, false)))
                .Order(),
        ];
        _cells =
        [
            .. ends.Zip(ends.Skip(1))
                .Where(pair => pair.First.Opens && !pair.Second.Opens)
                .Select(pair => (pair.First.Age, pair.Second.Age)),
        ];

        double[] closings = Array.ConvertAll(_cells, cell => cell.To);
        int FirstAfter(double age) => Tally.FirstAtOrAbove(closings, Math.BitIncrement(age));
        _failures = Array.ConvertAll(failures, row => (FirstAfter(row.From), FirstAfter(row.To) - 1, row.Count));
        _othersAtRisk = Array.ConvertAll(closings, age => running.From(age) - entries.From(age));
    }

    public (SurvivalStep[] Steps, bool HasConverged) Estimate()
    {
        double[] hazards = [.. _cells.Select((_, j) => 1.0 / (_cells.Length - j + 1))];
        double change = 1;
        for (double work = 0; change > 1e-11 && work < WorkLimit; work += _cells.Length + _failures.Length + 20)
            change = Improve(hazards);

        List<SurvivalStep> steps = [];
        double survival = 1;
        foreach (var ((from, to), hazard) in _cells.Zip(hazards))
        {
            survival *= hazard < GreatestHazard ? 1 - hazard : 0;
            if (hazard > 1e-8)
                steps.Add(new(from == Math.BitDecrement(to) ? to : from, to, survival, null, null, null));
        }

        return ([.. steps], change < 1e-6);
    }

    /// <summary>One EM step. Returns the largest change of a hazard.</summary>
    private double Improve(double[] hazards)
    {
        double[] cumulative = new double[hazards.Length + 1],
            arriving = new double[hazards.Length + 1],
            failed = new double[hazards.Length];
        for (int j = 0; j < hazards.Length; j++)
            cumulative[j + 1] = cumulative[j] - LogMath.Log1P(-hazards[j]);

        // Each failure is followed as a cohort that is just large enough to lose its count within its interval.
        foreach (var (first, last, count) in _failures)
        {
            double cohort = count / -LogMath.ExpM1(cumulative[first] - cumulative[last + 1]);
            arriving[first] += cohort;
            arriving[last + 1] -= cohort - count;
        }

        double present = 0;
        for (int j = 0; j < hazards.Length; j++)
        {
            present = Math.Max(present + arriving[j], 0);
            present -= failed[j] = present * hazards[j];
        }

        double failingLater = 0,
            change = 0;
        for (int j = hazards.Length - 1; j >= 0; j--)
        {
            failingLater += failed[j];
            double hazard =
                failed[j] > 1e-100 ? Math.Min(failed[j] / Math.Max(failingLater + _othersAtRisk[j], failed[j]), GreatestHazard) : 0;
            change = Math.Max(change, Math.Abs(hazard - hazards[j]));
            hazards[j] = hazard;
        }

        return change;
    }
}
