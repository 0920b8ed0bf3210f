using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Forecasting;

/// <summary>
/// The failures of units that are each replaced by a new one, by the renewal equation on an even grid.
/// Each step's probability is shared between its two ends so as to keep its mean, which makes the long-run rate exact for any step.
/// </summary>
internal sealed class Renewals
{
    private readonly LifetimeDistribution _life;
    private readonly Windows _windows;
    private readonly int _stepsPerPeriod;

    /// <summary>The failures to expect in a place that starts with a new unit, by each point of the grid from the last back.</summary>
    private readonly double[] _fromNewReversed;

    /// <summary>The grid has at least so many steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Renewals(LifetimeDistribution life, double warranty, Windows windows, int leastSteps)
    {
        (_life, _windows, _stepsPerPeriod) = (life, windows, (leastSteps - 1) / windows.Periods + 1);
        var (failed, masses) = FirstFailures(new([0], [1], warranty));
        _fromNewReversed = new double[Steps + 1];
        for (int step = 1; step <= Steps; step++)
            _fromNewReversed[Steps - step] = (failed[step] + Later(masses, step)) / Math.Max(1 - masses[0], 1e-12);
    }

    /// <summary>The failures to expect within the horizon in a place that starts with a new unit.</summary>
    public double FromNew => _fromNewReversed[0];

    private int Steps => _stepsPerPeriod * _windows.Periods;

    /// <summary>A coarse grid has no use for a very fine start.</summary>
    private int MostHalvings => Math.Min(Steps / 2, 24);

    /// <summary>The failures to expect, in each window, of the units that replace these.</summary>
    public double[] Means(Cohorts cohorts) => Means(FirstFailures(cohorts).Masses);

    /// <summary>What the replacements add to the mean and the variance of the units' first failures, in each window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CountMoments[] AddedTo(Cohorts cohorts)
    {
        // Only the square of a place's mean needs each cohort by itself. All else is linear, and is solved once for their sum.
        var added = new CountMoments[_windows.Count];
        double[] expected = new double[Steps + 1],
            allMasses = new double[Steps];
        foreach (var (age, units) in cohorts.Ages.Zip(cohorts.Units))
        {
            var (failed, masses) = FirstFailures(new([age], [1], cohorts.Warranty));
            Cholesky.AddScaled(expected, units, failed);
            Cholesky.AddScaled(allMasses, units, masses);
            double[] means = Means(masses);
            for (int window = 0; window < added.Length; window++)
            {
                var (from, to) = Span(window);
                double mean = means[window],
                    risk = failed[to] - failed[from];
                added[window] = added[window].Plus(units, mean, mean * (1 - mean - 2 * risk));
            }
        }

        for (int step = 1; step <= Steps; step++)
            expected[step] += Later(allMasses, step);
        for (int window = 0; window < added.Length; window++)
            added[window] = added[window].Plus(1, 0, OrderedPairs(expected, window));
        return added;
    }

    private (int From, int To) Span(int window) =>
        (_windows.Span(window).From * _stepsPerPeriod, _windows.Span(window).To * _stepsPerPeriod);

    private double[] Means(double[] masses)
    {
        double[] soFar = new double[_windows.Periods];
        for (int period = 0; period < soFar.Length; period++)
            soFar[period] = Later(masses, (period + 1) * _stepsPerPeriod);
        return _windows.FromCumulative(soFar);
    }

    /// <summary>The failures by a point of the grid that follow first failures with these masses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Later(double[] masses, int step) => Cholesky.Dot(masses.AsSpan(0, step), _fromNewReversed.AsSpan(Steps - step));

    /// <summary>Each failure makes a pair with each later one, and after it the place starts anew.</summary>
    private double OrderedPairs(double[] expected, int window)
    {
        var (from, to) = Span(window);
        var afterwards = _fromNewReversed.AsSpan(Steps - to);
        double pairs = 0;
        for (int step = from; step < to; step++)
            pairs += (expected[step + 1] - expected[step]) * (afterwards[step] + afterwards[step + 1]);
        return pairs;
    }

    /// <summary>The first failures to expect by each point of the grid, and the share of them that each point carries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Failed, double[] Masses) FirstFailures(Cohorts cohorts)
    {
        // A young unit's density may be infinite at 0, or all within the first step, so that one is halved until it is smooth.
        double width = _windows.Horizon / Steps;
        int halvings = (int)Math.Clamp(Math.Ceiling(Math.Log2(8 * width / cohorts.Ages[0])), 0, MostHalvings);

        // The ends and the middles of the panels, for Simpson's rule.
        double[] times = new double[2 * (halvings + Steps) + 1];
        for (int panel = 0; panel < halvings + Steps; panel++)
        {
            times[2 * panel + 2] = panel < halvings ? width / (1 << (halvings - panel)) : width * (panel - halvings + 1);
            times[2 * panel + 1] = (times[2 * panel] + times[2 * panel + 2]) / 2;
        }

        double[] failedBy = cohorts.FailuresBy(_life, times),
            failed = new double[Steps + 1],
            masses = new double[Steps];
        double before = 0;
        for (int panel = 0; panel < halvings + Steps; panel++)
        {
            int step = Math.Max(panel - halvings, 0);
            double mean = (failedBy[2 * panel] + 4 * failedBy[2 * panel + 1] + failedBy[2 * panel + 2]) / 6;
            if (step == 0)
                before = masses[0] += mean * (times[2 * panel + 2] - times[2 * panel]) / width;
            else
                (masses[step], before) = (mean - before, mean);
            failed[step + 1] = failedBy[2 * panel + 2];
        }

        return (failed, masses);
    }
}
