using LgReliability.Hosting;
using MathNet.Numerics.RootFinding;

namespace LgReliability.Fitting;

/// <summary>
/// The lower bound on life from units of which none has failed, under a model with all parameters fixed but one. The bound at the level C
/// is the distribution that would have let them all survive with probability 1 − C. It is kept as a fit's ridge, a station for each level.
/// </summary>
internal static class Weibayes
{
    private static readonly double[] Levels =
    [0.01, 0.1, 0.3, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999, 0.9999];

    /// <summary>Null unless all units are running, and the parameter lengthens every life as it makes their survival likelier.</summary>
    public static SampleFit? TryFit(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken)
    {
        if (model is not IGuidedSearch || model.Parameters.Count > 1 || sample is not { FailureCount: 0, HasRunningTime: true })
            return null;

        using var likelihood = Likelihoods.For(model, sample, cancellationToken);
        double start = SummitSearch.Around(model, sample.LongestTime)[0];
        List<Summit> stations = [];
        foreach (double height in Levels.Select(level => LogMath.Log1P(-level)))
        {
            double Excess(double coordinate) => Math.Clamp(Math.Log(likelihood.Evaluate([coordinate], [], []) / height), -700, 700);
            double reach = 1;
            while (reach < 600 && !(Excess(start - reach) * Excess(start + reach) < 0))
                reach *= 2;
            if (!Brent.TryFindRoot(Excess, start - reach, start + reach, 1e-13, 300, out start) || !(Math.Abs(Excess(start)) < 1e-6))
                return null;
            stations.Add(new(Ending.Plateau, [start], height));
        }

        var (longest, shortest) = (Bound(model, stations, Levels[0]), Bound(model, stations, Levels[^1]));
        if (!Array.TrueForAll([1e-9, 0.1, 0.999999], share => longest.Quantile(share) >= shortest.Quantile(share)))
            return null;
        var bound = Bound(model, stations, 0.95);
        string message = sample.IsOfRepairs
            ? $"{Estimability.FindObstacleToAnyModel(sample)}: with 95% confidence it is no higher than at {bound.ValuesText}"
            : "no unit has failed, so the data give only a lower bound on life (Weibayes): "
                + $"with 95% confidence it is no shorter than at {bound.ValuesText}, where B10 is {Words.Number(bound.Quantile(0.1))}";
        return new(model, sample, FitStatus.NoEstimate, message) { Ridge = [.. stations] };
    }

    /// <summary>Whether a fit is such a bound.</summary>
    public static bool IsBound(SampleFit fit) => fit is { Status: FitStatus.NoEstimate, Size: 1, Ridge.Length: > 1 };

    /// <summary>The coordinate is taken as linear in ln(−ln L) between stations, as it is for any power law of the hazard.</summary>
    public static LifetimeDistribution Bound(IDistributionModel model, IReadOnlyList<Summit> stations, double level)
    {
        double height = LogMath.Log1P(-level);
        int above = Math.Clamp(stations.Count(station => station.Height > height), 1, stations.Count - 1);
        var (from, to) = (stations[above - 1], stations[above]);
        double share = Math.Log(height / from.Height) / Math.Log(to.Height / from.Height);
        return LifetimeDistribution.At(model, [double.Lerp(from.Coordinates[0], to.Coordinates[0], share)]);
    }
}
