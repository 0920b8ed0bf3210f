using LgReliability.Forecasting;
using LgReliability.Numerics;
using MathNet.Numerics.Distributions;

namespace LgReliability.Repairs;

/// <summary>The repairs to come under all the rates that the data leave open, each by its Akaike weight.</summary>
internal sealed class RepairOutlook(GroupFit fits, SystemHistory[] systems, Scatter scatter, CancellationToken cancellationToken)
{
    /// <summary>Far above any real count. A rate that explodes is held here.</summary>
    public const double MostRepairs = 1e12;

    /// <summary>A rate this many points behind has too little weight to move an interval.</summary>
    private const double GreatestLag = 12;

    /// <summary>An error of this size in a log count is as good as unbounded.</summary>
    private const double GreatestError = 20;

    /// <summary>The Akaike weight below which a reader would not expect a model to decide anything.</summary>
    private const double MinorWeight = 0.2;

    private readonly (string Model, Deferred<FittedRate> Rate, double Lag)[] _rates =
    [
        .. fits
            .Fits.Where(fit => fit.HasEstimate)
            .Select(fit =>
                (fit.Model.Name, new Deferred<FittedRate>(token => new(fit.Result, systems, token)), fit.Aic - fits.Best!.Aic ?? 0)),
    ];

    /// <summary>The estimate is the median of the rates' own, by their weights.</summary>
    /// <returns>The outlook, and the minor model that stretches its interval most, if there is one.</returns>
    public (CountOutlook Outlook, MinorRate? Widest) For(SystemHistory[] inService, double horizon, double level)
    {
        var (each, score) = (Foresee(inService, horizon), Confidence.NormalQuantileFor(level));
        var widest = each.Skip(1)
            .Select(one => (one.Model, Weight: fits.AkaikeWeight(one.Model) ?? 1))
            .Where(one => one.Weight < MinorWeight)
            .Select(minor => new MinorRate(minor.Model, minor.Weight, Mix(Array.FindAll(each, one => one.Model != minor.Model))))
            .MinBy(minor => (1 + minor.Without.At(score).Mean) / (1 + minor.Without.At(-score).Mean));
        return (Mix(each), widest);
    }

    private Share[] Foresee(SystemHistory[] inService, double horizon)
    {
        if (inService.Length == 0)
            return [];

        // Bursts, and systems that differ, make a likelihood claim too much: by about the factor that they add to the variance.
        var (_, ofBursts, ofHeterogeneity) = _rates[0].Rate.Get(cancellationToken).Foresee(inService, horizon);
        double doubt =
            scatter.BurstsToCome + (scatter.Heterogeneity * ofHeterogeneity / ofBursts is > 0 and < 1e6 and var added ? added : 0);
        var each = _rates
            .Where(rate => rate.Lag / doubt <= GreatestLag)
            .Select(rate =>
                new Share(rate.Model, rate.Rate.Get(cancellationToken).Foresee(inService, horizon), Math.Exp(-rate.Lag / doubt / 2)))
            .ToArray();
        return Array.Exists(each, one => double.IsNaN(one.Count.Mean))
            ? throw new InvalidOperationException("A model returned NaN for a system in service.")
            : each;
    }

    private CountOutlook Mix(Share[] each)
    {
        if (each.Length == 0)
            return new(default, 0, new double[CountOutlook.Knots.Length]);

        static double Limited(double mean) => Math.Clamp(mean, 1e-300, MostRepairs / 2);
        double half = each.Sum(one => one.Weight) / 2,
            expected = Limited(each.OrderBy(one => one.Count.Mean).First(one => (half -= one.Weight) <= 0).Count.Mean);
        Error[] errors =
        [
            .. from one in each
            from heterogeneity in scatter.Heterogeneities
            let scale = Math.Sqrt(scatter.BurstsToCome * one.Count.OfBursts + heterogeneity * one.Count.OfHeterogeneity)
            select new Error(Math.Log(Limited(one.Count.Mean) / expected), scale < GreatestError ? scale : GreatestError, one.Weight),
        ];
        return new(
            new(expected, scatter.BurstsToCome * expected),
            MostRepairs,
            Array.ConvertAll(CountOutlook.Knots, knot => Quantile(errors, knot))
        );
    }

    /// <summary>The quantile of a mixture, at a normal score. It lies between those of the parts.</summary>
    private static double Quantile(Error[] errors, double score)
    {
        double low = errors.Min(error => error.Centre + score * error.Scale),
            high = errors.Max(error => error.Centre + score * error.Scale),
            goal = Normal.CDF(0, 1, score) * errors.Sum(error => error.Weight),
            resolution = 1e-3 * errors.Min(error => error.Scale);
        while (high - low > resolution && (low + high) / 2 is var middle)
            (low, high) =
                errors.Sum(error => error.Weight * Normal.CDF(error.Centre, error.Scale, middle)) < goal ? (middle, high) : (low, middle);
        return (low + high) / 2;
    }

    /// <summary>The normal error of the log count, under one rate and one value of φ.</summary>
    private readonly record struct Error(double Centre, double Scale, double Weight);

    private readonly record struct Share(string Model, (double Mean, double OfBursts, double OfHeterogeneity) Count, double Weight);
}

/// <summary>A model of little Akaike weight, and what the others foresee without it.</summary>
internal sealed record MinorRate(string Model, double Weight, CountOutlook Without);
