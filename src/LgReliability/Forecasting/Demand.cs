namespace LgReliability.Forecasting;

/// <summary>The counts that one group's units in service will bring, under the fitted distribution of life and under others near it.</summary>
internal sealed class Demand : ICountToCome
{
    private const int MostRenewals = 1000;

    /// <summary>A few ages and steps stand in for all under the other distributions. Only changes are read off them, so their error cancels.</summary>
    private const int RoughCohorts = 10;
    private const int RoughSteps = 12;
    private const int RenewedCohorts = 24;

    /// <summary>However wrong the fit, the replacements are not taken to fail more than this many times as often as expected.</summary>
    private const double WorstReplacements = 20;

    private readonly Stratum[] _rough;
    private readonly bool _renews;

    /// <param name="fitted">The distribution of the fit.</param>
    /// <param name="all">The units.</param>
    /// <param name="bands">The same units, in parts that each have one distribution.</param>
    /// <param name="windows">The stretches of time to count in.</param>
    /// <param name="renews">Whether failed units are replaced.</param>
    public Demand(LifetimeDistribution fitted, Stratum all, Stratum[] bands, Windows windows, bool renews)
    {
        (Cohorts, Life, Windows, _renews) = (all.Cohorts, all.Life(fitted), windows, renews);
        _rough = Array.ConvertAll(bands, band => band with { Cohorts = band.Cohorts.Condensed(RoughCohorts, band.Life(fitted), windows.Horizon) });
        (Moments, Capacity) = (Cohorts.FirstFailures(Life, windows), Cohorts.Total);
        foreach (var band in renews && Capacity > 0 ? bands : [])
        {
            var life = band.Life(fitted);
            double fromNew = new Renewals(life, Cohorts.Warranty, windows, RoughSteps).FromNew;
            if (fromNew > MostRenewals)
                throw new ArgumentException($"Each unit would be replaced over {MostRenewals} times within the horizon, which is the limit.");
            var renewals = new Renewals(life, Cohorts.Warranty, windows, double.IsNaN(fromNew) ? 1 : (int)Math.Clamp(48 * fromNew, 128, 4096));
            Moments = Sum(Moments, renewals.AddedTo(band.Cohorts.Condensed(RenewedCohorts, life, windows.Horizon)));
            Capacity += band.Cohorts.Total * WorstReplacements * renewals.FromNew;
        }

        if (double.IsNaN(Moments[windows.Whole].Mean))
            throw new InvalidOperationException($"{fitted.Model.Name} returned NaN for a running unit.");
    }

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
            moments = _rough.Length == 1 ? cohorts.FirstFailures(life, windows) : Sum(moments, cohorts.FirstFailures(life, windows));
            if (_renews)
                moments = Sum(moments, new Renewals(life, cohorts.Warranty, windows, RoughSteps).AddedTo(cohorts));
        }

        double[] scaled = new double[moments.Length];
        for (int window = 0; window < scaled.Length; window++)
        {
            scaled[window] =
                !_renews && window <= windows.Whole && moments[window].Mean > 0.999 * Capacity
                    ? Math.Log(Math.Log(Capacity) - LogSpared(other, windows.TimeAfter(window + 1)))
                    : CountOutlook.OnScale(moments[window].Mean, Capacity);
        }

        return scaled;
    }

    private double LogSpared(LifetimeDistribution other, double time) =>
        _rough.Aggregate(double.NegativeInfinity, (sum, band) => LogMath.LogSumExp(sum, band.Cohorts.LogSpared(band.Life(other), time)));

    private static CountMoments[] Sum(CountMoments[] first, CountMoments[] later) =>
        [.. first.Zip(later, (one, other) => one.Plus(1, other.Mean, other.Variance))];
}
