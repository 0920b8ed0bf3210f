using LgReliability.Extensibility;
using LgReliability.Formulas;

namespace LgReliability.Fitting;

/// <summary>Makes a log-likelihood: the model's own if it has one, else from its formulas, else from the required members alone.</summary>
internal static class Likelihoods
{
    public static ILogLikelihood For(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken) =>
        sample.RowCount > ChunkedLikelihood.ChunkRows
            ? InChunks(model, sample, cancellationToken)
            : ForOneThread(model, sample, cancellationToken);

    /// <summary>The log-likelihood of any terms, on one thread. <see cref="ChunkedLikelihood"/> spreads many over all.</summary>
    public static ILogLikelihood For(IDistributionModel model, List<RowSet> sets, CancellationToken cancellationToken) =>
        ModelTapes.Of(model) is { } tapes
            ? new FormulaLikelihood(model, tapes, sets, cancellationToken)
            : Numerical(model, sets, cancellationToken);

    public static ILogLikelihood Numerical(IDistributionModel model, List<RowSet> sets, CancellationToken cancellationToken) =>
        new NumericDerivatives(point => Sum(LifetimeDistribution.At(model, point), sets, cancellationToken), model.Parameters.Count);

    public static double Sum(LifetimeDistribution life, LifetimeSample sample, CancellationToken cancellationToken = default) =>
        Sum(life, RowSet.Of(sample), cancellationToken);

    /// <summary>The log-likelihood of what was seen, given the conditions for seeing it.</summary>
    public static double Conditional(double seen, double given, List<RowSet> sets)
    {
        if (given > -1e5 || !double.IsFinite(seen))
            return double.IsFinite(seen) ? seen - given : seen;

        // Where meeting the conditions is astronomically unlikely, the difference is nothing but rounding.
        double units = 0;
        foreach (var set in sets)
            units += set.IsCondition ? 0 : set.Rows.Summarize().Units;
        return given > -1e5 * (units + Math.Abs(seen - given) / 1e3) ? seen - given : double.NegativeInfinity;
    }

    /// <summary>Whether the units entered so deep in the tail, at S below e⁻¹⁰⁰⁰, that only its limiting form is fitted.</summary>
    /// <remarks>A system that is watched from new gets that deep by its repairs, and so determines the whole way there.</remarks>
    public static bool IsFarTail(LifetimeDistribution life, LifetimeSample sample, CancellationToken cancellationToken)
    {
        double depth = -new RowSet(RowKind.Survival, sample.Entries).Sum(life, cancellationToken) / sample.UnitCount;
        return depth > 1e3 && !(depth < sample.FailureCount && sample.Entries.Summarize().Units < sample.UnitCount);
    }

    private static ChunkedLikelihood InChunks(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken) =>
        new(sample.RowCount, share => ForOneThread(model, share.Of(sample), cancellationToken), model.Parameters.Count, cancellationToken);

    private static ILogLikelihood ForOneThread(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken) =>
        (sample.IsRightTruncated ? null : (model as ITunedLikelihood)?.CreateLikelihood(sample))
        ?? For(model, RowSet.Of(sample), cancellationToken);

    private static double Sum(LifetimeDistribution life, List<RowSet> sets, CancellationToken cancellationToken)
    {
        double seen = 0,
            given = 0;
        for (int s = 0; s < sets.Count && double.IsFinite(seen); s++)
        {
            double sum = sets[s].Sum(life, cancellationToken);
            (seen, given) = sets[s].IsCondition ? (seen, given + sum) : (seen + sum, given);
        }

        return Conditional(seen, given, sets);
    }
}
