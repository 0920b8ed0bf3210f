namespace LgReliability.Forecasting;

/// <summary>The counts that one group's units in service will bring, under the fitted distribution of life and under others near it.</summary>
internal sealed class Demand
{
    private const int MostRenewals = 1000;

    /// <summary>A few ages and steps stand in for all under the other distributions. Only changes are read off them, so their error cancels.</summary>
    private const int RoughCohorts = 10;
    private const int RoughSteps = 12;
    private const int RenewedCohorts = 24;

    /// <summary>However wrong the fit, the replacements are not taken to fail more than this many times as often as expected.</summary>
    private const double WorstReplacements = 20;

    private readonly Cohorts _rough;
    private readonly bool _renews;

    public Demand(LifetimeDistribution life, CountedTimes inService, Windows windows, ForecastOptions options)
    {
        Cohorts = Cohorts.Of(inService, options.Warranty ?? double.PositiveInfinity);
        (Windows, _renews, _rough) = (windows, options.Renew, Cohorts.Condensed(RoughCohorts, life, windows.Horizon));
        (Moments, Capacity) = (Cohorts.FirstFailures(life, windows), Cohorts.Total);
        if (_renews && Capacity > 0)
        {
            double fromNew = new Renewals(life, Cohorts.Warranty, windows, RoughSteps).FromNew;
            if (fromNew > MostRenewals)
                throw new ArgumentException($"Each unit would be replaced over {MostRenewals} times within the horizon, which is the limit.");
            var renewals = new Renewals(life, Cohorts.Warranty, windows, double.IsNaN(fromNew) ? 1 : (int)Math.Clamp(48 * fromNew, 128, 4096));
            Moments = Sum(Moments, renewals.AddedTo(Cohorts.Condensed(RenewedCohorts, life, windows.Horizon)));
            Capacity *= 1 + WorstReplacements * renewals.FromNew;
        }

        if (double.IsNaN(Moments[windows.Whole].Mean))
            throw new InvalidOperationException($"{life.Model.Name} returned NaN for a running unit.");
    }

    public Cohorts Cohorts { get; }

    public Windows Windows { get; }

    /// <summary>For each window, under the fit.</summary>
    public CountMoments[] Moments { get; }

    /// <summary>The most failures that could be expected.</summary>
    public double Capacity { get; }

    /// <summary>Each window's mean under another distribution, roughly, on the scale of <see cref="CountOutlook"/>.</summary>
    public double[] OnScale(LifetimeDistribution life, Windows windows)
    {
        var moments = _rough.FirstFailures(life, windows);
        if (_renews)
            moments = Sum(moments, new Renewals(life, _rough.Warranty, windows, RoughSteps).AddedTo(_rough));
        return Array.ConvertAll(moments, count => CountOutlook.OnScale(count.Mean, Capacity));
    }

    private static CountMoments[] Sum(CountMoments[] first, CountMoments[] later) =>
        [.. first.Zip(later, (one, other) => one.Plus(1, other.Mean, other.Variance))];
}
