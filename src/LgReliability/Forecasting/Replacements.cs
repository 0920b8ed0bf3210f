using LgReliability.Numerics;

namespace LgReliability.Forecasting;

/// <summary>The failures of the units that replace failed ones, under the fitted distribution of life and under others near it.</summary>
internal sealed class Replacements : ICountToCome
{
    private const int MostRenewals = 1000;
    private const int MostCohorts = 24;

    /// <summary>Only changes are read off so coarse a grid and so few ages, so their error cancels.</summary>
    private const int RoughSteps = 12;
    private const int RoughCohorts = 5;

    /// <summary>However wrong the fit, new units are not taken to fail more than this many times as often as expected.</summary>
    private const double Worst = 20;

    private readonly Stratum[] _rough;

    public Replacements(LifetimeDistribution fitted, Cohorts all, Stratum[] bands, Windows windows)
    {
        (Windows, Cohorts, Moments) = (windows, all, new CountMoments[windows.Count]);
        _rough = Array.ConvertAll(bands, band => band.Condensed(RoughCohorts, fitted, windows.Horizon));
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

    public double[] OnScale(LifetimeDistribution other, Windows windows)
    {
        double[] means = new double[windows.Count];
        foreach (var (cohorts, lifeUnder) in _rough)
            Cholesky.AddScaled(means, 1, new Renewals(lifeUnder(other), cohorts.Warranty, windows, RoughSteps).Means(cohorts));
        return Array.ConvertAll(means, mean => CountOutlook.OnScale(mean, Capacity));
    }
}
