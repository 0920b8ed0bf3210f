namespace LgReliability.Forecasting;

/// <summary>The failures of the units that replace failed ones, under the fitted distribution of life and under others near it.</summary>
internal sealed class Replacements : ICountToCome
{
    private const int MostRenewals = 1000;
    private const int MostCohorts = 24;

    /// <summary>Only changes are read off so coarse a grid, so its error cancels.</summary>
    private const int RoughSteps = 12;

    /// <summary>However wrong the fit, new units are not taken to fail more than this many times as often as expected.</summary>
    private const double Worst = 20;

    private readonly Stratum[] _rough;

    public Replacements(LifetimeDistribution fitted, Stratum[] bands, Stratum[] rough, Windows windows, Cohorts all)
    {
        (_rough, Windows, Cohorts, Moments) = (rough, windows, all, new CountMoments[windows.Count]);
        foreach (var band in bands)
        {
            var life = band.Life(fitted);
            double fromNew = new Renewals(life, all.Warranty, windows, RoughSteps).FromNew;
            if (fromNew > MostRenewals)
                throw new ArgumentException($"Each unit would be replaced over {MostRenewals} times within the horizon, which is the limit.");
            if (double.IsNaN(fromNew))
                throw new InvalidOperationException($"{fitted.Model.Name} returned NaN for a new unit.");
            var renewals = new Renewals(life, all.Warranty, windows, (int)Math.Clamp(48 * fromNew, 128, 4096));
            Moments = CountMoments.Sum(Moments, renewals.AddedTo(band.Cohorts.Condensed(MostCohorts, life, windows.Horizon)));
            Capacity += band.Cohorts.Total * Worst * renewals.FromNew;
        }

        if (double.IsNaN(Moments[windows.Whole].Mean))
            throw new InvalidOperationException($"{fitted.Model.Name} returned NaN for a running unit.");
    }

    public Cohorts Cohorts { get; }

    public Windows Windows { get; }

    /// <summary>What they add to the mean and the variance of the first failures, in each window.</summary>
    public CountMoments[] Moments { get; }

    public double Capacity { get; }

    public double[] OnScale(LifetimeDistribution other, Windows windows) =>
        Array.ConvertAll(Under(other, windows), count => CountOutlook.OnScale(count.Mean, Capacity));

    /// <summary>The moments under another distribution, roughly.</summary>
    public CountMoments[] Under(LifetimeDistribution other, Windows windows)
    {
        var moments = new CountMoments[windows.Count];
        foreach (var (cohorts, lifeUnder) in _rough)
            moments = CountMoments.Sum(moments, new Renewals(lifeUnder(other), cohorts.Warranty, windows, RoughSteps).AddedTo(cohorts));
        return moments;
    }
}
