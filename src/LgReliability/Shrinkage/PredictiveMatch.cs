using LgReliability.Fitting;

namespace LgReliability.Shrinkage;

/// <summary>
/// The model's distribution that is closest to a posterior's average prediction: the maximum likelihood fit to an ideal life table
/// from that prediction, for units watched up to twice as long as the group's oldest.
/// </summary>
internal static class PredictiveMatch
{
    private const int EvenSteps = 12;

    public static double[] Find(IDistributionModel model, LifetimeSample sample, Cloud posterior, double[] start, FleetPrior prior)
    {
        var typical = LifetimeDistribution.At(model, start);
        double horizon = sample.LongestTime > 0 ? 2 * sample.LongestTime : typical.Median;
        var even = Enumerable.Range(1, EvenSteps).Select(i => horizon * i / EvenSteps);
        var quantiles = ((double[])[0.03, 0.2, 0.5, 0.8, 0.97]).Select(typical.Quantile).Where(age => age < horizon);
        double[] ages = [.. even.Concat(quantiles).Concat([0, horizon / 300, horizon / 50]).Distinct().Order()];

        double[] failing = new double[ages.Length],
            surviving = new double[ages.Length];
        foreach (var (point, weight) in posterior.Points.Zip(posterior.Weights).Where(node => node.Second > 1e-7))
        {
            var life = LifetimeDistribution.At(model, point);
            double before = 0;
            for (int j = 1; j < ages.Length; j++)
            {
                double logSurvival = life.LogSurvival(ages[j]),
                    watched = weight * (1 - ages[j - 1] / horizon);
                if (double.IsNaN(logSurvival) || before < -700)
                    break;
                failing[j] -= watched * Math.Exp(before) * LogMath.ExpM1(logSurvival - before);
                surviving[j] += watched * Math.Exp(before = logSurvival);
            }
        }

        // The table weighs as much as many failures, so the prior only decides what the table leaves open.
        double scale = 100.0 * (1 + sample.FailureCount) / failing.Sum();
        double LogLikelihood(ReadOnlySpan<double> coordinates)
        {
            var life = LifetimeDistribution.At(model, coordinates);
            double sum = 0,
                before = 0;
            for (int j = 1; j < ages.Length && failing[j] + surviving[j] > 0; j++)
            {
                double now = life.LogSurvival(ages[j]),
                    step = Math.Min(now - before, -1e-300);
                (sum, before) = (sum + failing[j] * LogMath.Log1MinusExp(step) + surviving[j] * step, now);
            }

            return scale * sum;
        }

        using var table = new NumericDerivatives(LogLikelihood, start.Length);
        return prior.FindMode(table, start).Coordinates;
    }
}
