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

    // The failures to expect in a place that starts with a new unit, after each number of steps, and the same in reverse.
    private readonly double[] _fromNew;
    private readonly double[] _reversed;

    public Renewals(LifetimeDistribution life, double warranty, Windows windows, int leastSteps)
    {
        (_life, _windows, _stepsPerPeriod) = (life, windows, (leastSteps - 1) / windows.Periods + 1);
        var (failed, masses) = FirstFailure(new([0], [1], warranty), 0);
        (_fromNew, _reversed) = (new double[Steps + 1], new double[Steps + 1]);
        for (int step = 1; step <= Steps; step++)
            _fromNew[step] = _reversed[Steps - step] = (failed[step] + Replacements(masses, step)) / Math.Max(1 - masses[0], 1e-12);
    }

    /// <summary>The failures to expect within the horizon in a place that starts with a new unit.</summary>
    public double FromNew => _fromNew[^1];

    private int Steps => _stepsPerPeriod * _windows.Periods;

    /// <summary>What the replacements add to the mean and the variance of the units' first failures, in each window.</summary>
    public CountMoments[] AddedTo(Cohorts cohorts)
    {
        var added = new CountMoments[_windows.Count];
        for (int cohort = 0; cohort < cohorts.Ages.Length; cohort++)
        {
            var (failed, masses) = FirstFailure(cohorts, cohort);
            double[] expected = [.. failed.Select((first, step) => first + Replacements(masses, step))];
            for (int window = 0; window < added.Length; window++)
            {
                var (from, to) = (_windows.Span(window).From * _stepsPerPeriod, _windows.Span(window).To * _stepsPerPeriod);

                // Each failure makes a pair with each later one, and after it the place starts anew.
                double orderedPairs = 0;
                for (int step = from; step < to; step++)
                    orderedPairs += (expected[step + 1] - expected[step]) * (_fromNew[to - step] + _fromNew[to - step - 1]);
                double mean = expected[to] - expected[from],
                    risk = failed[to] - failed[from];
                added[window] = added[window].Plus(cohorts.Units[cohort], mean - risk, orderedPairs + mean * (1 - mean) - risk * (1 - risk));
            }
        }

        return added;
    }

    private double Replacements(double[] masses, int step) => Cholesky.Dot(masses.AsSpan(0, step), _reversed.AsSpan(Steps - step));

    /// <summary>The probability of a first failure by each point of the grid, and the share of it that each point carries.</summary>
    private (double[] Failed, double[] Masses) FirstFailure(Cohorts cohorts, int cohort)
    {
        double width = _windows.Horizon / Steps;
        double Failed(double steps) => cohorts.Risk(_life, cohort, steps * width);
        double[] failed = [.. Enumerable.Range(0, Steps + 1).Select(step => Failed(step))],
            masses = new double[Steps];

        // A young unit's density may be infinite at 0, or all within the first step, so that one is halved until it is smooth.
        double end = 1,
            atEnd = failed[1];
        for (; end > 1e-9 && end * atEnd > 1e-7 * masses[0] && end * width > cohorts.Ages[cohort] / 8; end /= 2)
        {
            double atHalf = Failed(end / 2);
            masses[0] += end / 12 * (atHalf + 4 * Failed(0.75 * end) + atEnd);
            atEnd = atHalf;
        }

        double before = masses[0] += end / 6 * (4 * Failed(end / 2) + atEnd);
        for (int step = 1; step < Steps; step++)
        {
            double mean = (failed[step] + 4 * Failed(step + 0.5) + failed[step + 1]) / 6;
            (masses[step], before) = (mean - before, mean);
        }

        return (failed, masses);
    }
}
