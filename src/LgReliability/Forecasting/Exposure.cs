namespace LgReliability.Forecasting;

/// <summary>
/// How many units will be at risk at which ages, period by period, under the life of the whole unit.
/// A mode's hazard over that exposure is its count of failures.
/// </summary>
internal sealed class Exposure
{
    private const double Negligible = 1e-9;

    private readonly LifetimeDistribution _life;
    private readonly Windows _windows;
    private readonly double _tolerance;
    private readonly List<Stretch>[] _periods;

    /// <param name="life">The life of a unit.</param>
    /// <param name="windows">The periods.</param>
    /// <param name="tolerance">
    /// A stretch is halved while the share of a cohort in it, times the square of its hazard, is above this.
    /// </param>
    private Exposure(LifetimeDistribution life, Windows windows, double tolerance)
    {
        (_life, _windows, _tolerance) = (life, windows, tolerance);
        _periods = [.. Enumerable.Range(0, windows.Periods).Select(_ => new List<Stretch>())];
    }

    /// <summary>That of the units in service, until they fail.</summary>
    public static Exposure InService(LifetimeDistribution life, Cohorts cohorts, Windows windows, double tolerance)
    {
        var exposure = new Exposure(life, windows, tolerance);
        for (int cohort = 0; cohort < cohorts.Ages.Length; cohort++)
        {
            double AgeAfter(int periods) => Math.Min(cohorts.Ages[cohort] + windows.TimeAfter(periods), cohorts.Warranty);
            double alive = 1;
            for (int period = 0; period < windows.Periods; period++)
                alive = exposure.Cut(exposure._periods[period], AgeAfter(period), AgeAfter(period + 1), alive, cohorts.Units[cohort]);
        }

        return exposure;
    }

    /// <summary>That of the units which replace them, on a grid of at least so many steps.</summary>
    public static Exposure OfReplacements(LifetimeDistribution life, Cohorts cohorts, Windows windows, int leastSteps, double tolerance)
    {
        var exposure = new Exposure(life, windows, tolerance);
        exposure.AddReplacements(cohorts, stepsPerPeriod: (leastSteps - 1) / windows.Periods + 1);
        return exposure;
    }

    /// <summary>A mode's failures in each window, at ages past a given one.</summary>
    public double[] Counts(LifetimeDistribution mode, double past = 0)
    {
        double[] counts = new double[_windows.Count];
        double sum = 0;
        for (int period = 0; period < _periods.Length; period++)
        {
            double own = 0;
            foreach (var (from, to, units) in _periods[period])
                own += to > past ? units * Math.Max(mode.CumulativeHazard(to) - mode.CumulativeHazard(Math.Max(from, past)), 0) : 0;
            (counts[_windows.OfPeriod(period)], counts[period]) = (own, sum += own);
        }

        return counts;
    }

    /// <summary>Adds the stretches of a cohort between two ages, and returns the share of it that is still alive.</summary>
    private double Cut(List<Stretch> stretches, double from, double to, double alive, double units)
    {
        if (!(to > from && alive > Negligible))
            return alive;
        double hazard = Math.Max(_life.CumulativeHazard(to) - _life.CumulativeHazard(from), 0),
            middle = (from + to) / 2;
        if (alive * hazard * hazard > _tolerance && to - from > 1e-12 * _windows.Horizon && middle > from && middle < to)
            return Cut(stretches, middle, to, Cut(stretches, from, middle, alive, units), units);
        if (double.IsFinite(hazard))
            stretches.Add(new(from, to, units * alive * (hazard > 0 ? -LogMath.ExpM1(-hazard) / hazard : 1)));
        return alive * Math.Exp(-hazard);
    }

    /// <summary>Each step's failures are replaced at its middle. Only shares are read off this, so its error mostly cancels.</summary>
    private void AddReplacements(Cohorts cohorts, int stepsPerPeriod)
    {
        int steps = stepsPerPeriod * _windows.Periods;
        double width = _windows.Horizon / steps;
        double Age(int step) => Math.Clamp((step - 0.5) * width, 0, cohorts.Warranty);
        double[] alive = [.. Enumerable.Range(0, steps + 1).Select(step => _life.Survival(Age(step)))],
            first = cohorts.FailuresBy(_life, [.. Enumerable.Range(0, steps + 1).Select(step => step * width)]),
            born = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            double failures = first[step + 1] - first[step];
            for (int earlier = 0; earlier < step; earlier++)
                failures += born[earlier] * (alive[step - earlier] - alive[step - earlier + 1]);
            born[step] = Math.Max(failures, 0) / Math.Max(alive[1], Negligible);
        }

        for (int age = 0; age < steps; age++)
        {
            List<Stretch> ofOne = [];
            Cut(ofOne, Age(age), Age(age + 1), alive[age], units: 1);
            for (int period = age / stepsPerPeriod; period < _periods.Length; period++)
            {
                double units = born[Math.Max(period * stepsPerPeriod - age, 0)..((period + 1) * stepsPerPeriod - age)].Sum();
                _periods[period].AddRange(ofOne.Select(stretch => stretch with { Units = units * stretch.Units }));
            }
        }
    }

    /// <summary>The mean number of units at risk between two ages.</summary>
    private readonly record struct Stretch(double From, double To, double Units);
}
