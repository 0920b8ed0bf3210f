namespace LgReliability.Forecasting;

/// <summary>The counts that one group's units in service will bring: their own failures, and those of any replacements.</summary>
internal sealed record Demand(FirstFailures First, Replacements? Later)
{
    /// <summary>The demand of units that all have the fitted distribution.</summary>
    public static Demand Of(LifetimeDistribution fitted, CountedTimes inService, Windows windows, ForecastOptions options)
    {
        var all = new Stratum(Cohorts.Of(inService, options.Warranty ?? double.PositiveInfinity), life => life);
        return Of(fitted, all, [all], windows, options.Renew);
    }

    /// <param name="fitted">The distribution of the fit.</param>
    /// <param name="all">The units.</param>
    /// <param name="bands">The same units, in parts that each have one distribution.</param>
    /// <param name="windows">The stretches of time to count in.</param>
    /// <param name="renews">Whether failed units are replaced.</param>
    public static Demand Of(LifetimeDistribution fitted, Stratum all, Stratum[] bands, Windows windows, bool renews)
    {
        var first = new FirstFailures(fitted, all, bands, windows);
        return new(first, renews && first.Capacity > 0 ? new(fitted, all.Cohorts, bands, windows) : null);
    }
}
