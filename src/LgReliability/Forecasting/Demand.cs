namespace LgReliability.Forecasting;

/// <summary>The counts that one group's units in service will bring, under the fitted distribution of life and under others near it.</summary>
internal sealed class Demand : ICountToCome
{
    /// <summary>A few ages stand in for all under the other distributions. Only changes are read off them, so their error cancels.</summary>
    private const int RoughCohorts = 10;

    private readonly Stratum[] _rough;

    /// <param name="fitted">The distribution of the fit.</param>
    /// <param name="all">The units.</param>
    /// <param name="bands">The same units, in parts that each have one distribution.</param>
    /// <param name="windows">The stretches of time to count in.</param>
    /// <param name="renews">Whether failed units are replaced.</param>
    public Demand(LifetimeDistribution fitted, Stratum all, Stratum[] bands, Windows windows, bool renews)
    {
        (Cohorts, Life, Windows) = (all.Cohorts, all.Life(fitted), windows);
        _rough = Array.ConvertAll(bands, band => band with { Cohorts = band.Cohorts.Condensed(RoughCohorts, band.Life(fitted), windows.Horizon) });
        (Moments, Capacity) = (Cohorts.FirstFailures(Life, windows), Cohorts.Total);
        if (double.IsNaN(Moments[windows.Whole].Mean))
            throw new InvalidOperationException($"{fitted.Model.Name} returned NaN for a running unit.");
        if (!renews || Capacity == 0)
            return;
        var later = new Replacements(fitted, bands, _rough, windows, Cohorts);
        Parts = ((Demand)MemberwiseClone(), later);
        (Moments, Capacity) = (CountMoments.Sum(Moments, later.Moments), Capacity + later.Capacity);
    }

    /// <summary>Where failed units are replaced: the first failures, and those of the replacements.</summary>
    public (Demand First, Replacements Later)? Parts { get; }

    public Cohorts Cohorts { get; }

    /// <summary>The distribution that the risks of <see cref="Cohorts"/> are read from.</summary>
    public LifetimeDistribution Life { get; }

    public Windows Windows { get; }

    /// <summary>For each window, under the fit.</summary>
    public CountMoments[] Moments { get; }

    /// <summary>The most failures that could be expected.</summary>
    public double Capacity { get; }

    /// <summary>The demand of units that all have the fitted distribution.</summary>
    public static Demand Of(LifetimeDistribution fitted, CountedTimes inService, Windows windows, ForecastOptions options)
    {
        var all = new Stratum(Cohorts.Of(inService, options.Warranty ?? double.PositiveInfinity), life => life);
        return new(fitted, all, [all], windows, options.Renew);
    }

    /// <summary>Each window's mean under another distribution, roughly, on the scale of <see cref="CountOutlook"/>.</summary>
    public double[] OnScale(LifetimeDistribution other, Windows windows)
    {
        var moments = new CountMoments[windows.Count];
        foreach (var (cohorts, lifeUnder) in _rough)
        {
            var life = lifeUnder(other);
            moments = _rough.Length == 1 ? cohorts.FirstFailures(life, windows) : CountMoments.Sum(moments, cohorts.FirstFailures(life, windows));
        }

        moments = Parts is { Later: var later } ? CountMoments.Sum(moments, later.Under(other, windows)) : moments;
        double[] scaled = new double[moments.Length];
        for (int window = 0; window < scaled.Length; window++)
        {
            scaled[window] =
                Parts is null && window <= windows.Whole && moments[window].Mean > 0.999 * Capacity
                    ? Math.Log(Math.Log(Capacity) - LogSpared(other, windows.TimeAfter(window + 1)))
                    : CountOutlook.OnScale(moments[window].Mean, Capacity);
        }

        return scaled;
    }

    private double LogSpared(LifetimeDistribution other, double time) =>
        _rough.Aggregate(double.NegativeInfinity, (sum, band) => LogMath.LogSumExp(sum, band.Cohorts.LogSpared(band.Life(other), time)));
}
