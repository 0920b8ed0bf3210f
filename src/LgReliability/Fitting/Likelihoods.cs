using LgReliability.Extensibility;

namespace LgReliability.Fitting;

/// <summary>Makes the log-likelihood of a sample: the model's own if it has one, else from the required members alone.</summary>
internal static class Likelihoods
{
    public static ILogLikelihood For(IDistributionModel model, LifetimeSample sample) =>
        sample.RowCount > ChunkedLikelihood.ChunkRows ? new ChunkedLikelihood(model, sample) : ForOneThread(model, sample);

    public static ILogLikelihood ForOneThread(IDistributionModel model, LifetimeSample sample) =>
        (model as ITunedLikelihood)?.CreateLikelihood(sample) ?? Generic(model, sample);

    public static ILogLikelihood Generic(IDistributionModel model, LifetimeSample sample) =>
        new NumericDerivatives(coordinates => Sum(LifetimeDistribution.At(model, coordinates), sample), model.Parameters.Count);

    public static double Sum(LifetimeDistribution life, LifetimeSample sample)
    {
        double sum = SumOf(life.LogDensity, sample.Failures) + SumOf(life.LogSurvival, sample.Running);
        try
        {
            foreach (var interval in sample.Intervals)
                sum += interval.Count * life.LogProbabilityBetween(interval.Lower, interval.Upper);
        }
        catch (ArithmeticException)
        {
            // A search may try values so wild that the model is NaN; it then steps back.
            return double.NaN;
        }

        if (sample.Entries.Length == 0 || !double.IsFinite(sum))
            return sum;

        // Where survival to entry is astronomically unlikely, the difference below is nothing but rounding.
        double entered = SumOf(life.LogSurvival, sample.Entries);
        return entered > -1e5 * (sample.UnitCount + Math.Abs(sum - entered) / 1e3) ? sum - entered : double.NegativeInfinity;
    }

    /// <summary>Whether the units entered so deep in the tail, at S below e⁻¹⁰⁰⁰, that only its limiting form is fitted.</summary>
    public static bool IsFarTail(LifetimeDistribution life, LifetimeSample sample) =>
        SumOf(life.LogSurvival, sample.Entries) < -1e3 * sample.UnitCount;

    private static double SumOf(Func<double, double> term, CountedTimes rows)
    {
        ReadOnlySpan<double> times = rows.Times,
            counts = rows.Counts;
        double sum = 0;
        for (int i = 0; i < times.Length; i++)
            sum += counts[i] * term(times[i]);
        return sum;
    }
}
