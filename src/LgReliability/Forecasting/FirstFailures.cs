using LgReliability.Numerics;

namespace LgReliability.Forecasting;

/// <summary>The failures of the units that are in service now, under the fitted distribution of life and under others near it.</summary>
internal sealed class FirstFailures : ICountToCome
{
    /// <summary>A few ages stand in for all under other distributions. Only changes are read off them, so their error cancels.</summary>
    private const int RoughCohorts = 10;

    private readonly Stratum[] _rough;

    public FirstFailures(LifetimeDistribution fitted, Stratum all, Stratum[] bands, Windows windows)
    {
        (Cohorts, Life, Windows) = (all.Cohorts, all.Life(fitted), windows);
        _rough = Array.ConvertAll(bands, band => band.Condensed(RoughCohorts, fitted, windows.Horizon));
        Moments = Cohorts.Moments(Life, windows);
        if (double.IsNaN(Moments[windows.Whole].Mean))
            throw new InvalidOperationException($"{fitted.Model.Name} returned NaN for a running unit.");
    }

    public Cohorts Cohorts { get; }

    /// <summary>The distribution that the risks of <see cref="Cohorts"/> are read from.</summary>
    public LifetimeDistribution Life { get; }

    public Windows Windows { get; }

    /// <summary>For each window, under the fit.</summary>
    public CountMoments[] Moments { get; }

    public double Capacity => Cohorts.Total;

    public double[] OnScale(LifetimeDistribution other, Windows windows)
    {
        double[] ends = windows.Ends(),
            soFar = new double[ends.Length];
        foreach (var (cohorts, lifeUnder) in _rough)
            Cholesky.AddScaled(soFar, 1, cohorts.FailuresBy(lifeUnder(other), ends));
        double[] counts = windows.FromCumulative(soFar);
        for (int window = 0; window < counts.Length; window++)
        {
            counts[window] =
                window <= windows.Whole && counts[window] > 0.999 * Capacity
                    ? Math.Log(Math.Log(Capacity) - LogSpared(other, ends[window]))
                    : CountOutlook.OnScale(counts[window], Capacity);
        }

        return counts;
    }

    private double LogSpared(LifetimeDistribution other, double time) =>
        _rough.Aggregate(double.NegativeInfinity, (sum, band) => LogMath.LogSumExp(sum, band.Cohorts.LogSpared(band.Life(other), time)));
}
