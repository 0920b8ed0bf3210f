using LgReliability.Extensibility;

namespace LgReliability;

/// <summary>
/// Empirical Bayes for one model. The groups' coordinates are taken to be normal across the fleet. EM finds that normal's
/// centre and spread, with each group's posterior replaced by its mode and curvature; a group's estimate is its posterior mode.
/// </summary>
internal static class PartialPooling
{
    private const int MaximumRounds = 200;

    /// <summary>The spread is estimated from at most this many groups, evenly spaced: more would not change it.</summary>
    private const int MostTeachers = 2000;

    public static LifetimeFit[] Fit(Fleet fleet, LifetimeFit pooled, int threads, Action<double> report, CancellationToken cancellationToken)
    {
        var model = pooled.Model;
        LifetimeSample[] samples = [.. fleet.Select(group => group.Sample)];
        if (!pooled.HasEstimate)
            return Array.ConvertAll(samples, sample => new LifetimeFit(model, sample, pooled.Status, $"partial pooling needs a fit to the whole fleet, but {pooled.Message}"));

        var fits = new LifetimeFit[samples.Length];
        void Each(IReadOnlyList<int> groups, FleetPrior prior) => Workers.For(
            groups.Count,
            i =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                fits[groups[i]] = FitGroup(model, samples[groups[i]], prior, fits[groups[i]]);
            },
            threads);

        int count = Math.Min(samples.Length, MostTeachers);
        int[] teachers = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * samples.Length / count))];
        var prior = FleetPrior.Around(pooled);
        for (int round = 0; round < MaximumRounds; round++)
        {
            Each(teachers, prior);
            var previous = prior;
            prior = prior.Learn([.. teachers.Where(i => fits[i].HasEstimate).Select(i => fits[i].Estimate)]);
            report(0.9 * round / MaximumRounds);
            if (prior.IsCloseTo(previous))
                break;
        }

        Each([.. Enumerable.Range(0, samples.Length)], prior);
        return fits;
    }

    private static LifetimeFit FitGroup(IDistributionModel model, LifetimeSample sample, FleetPrior prior, LifetimeFit? previous)
    {
        try
        {
            using var likelihood = Likelihoods.For(model, sample);
            using var posterior = new Posterior(likelihood, prior);
            var mode = Newton.Climb(posterior, previous is { HasEstimate: true } ? previous.Estimate.Coordinates : prior.Centre);
            return mode.Ending == Ending.Maximum
                ? new(model, sample, FitStatus.Converged, null, mode with { Height = likelihood.Evaluate(mode.Coordinates, [], []) }) { IsPartiallyPooled = true }
                : new(model, sample, FitStatus.NoEstimate, "the posterior has no maximum, even with the fleet's help");
        }
        catch (Exception failure) when (Fitter.IsModelFailure(failure))
        {
            return new(model, sample, FitStatus.Failed, Fitter.Describe(model, failure));
        }
    }

    private sealed class Posterior(ILogLikelihood likelihood, FleetPrior prior) : ILogLikelihood
    {
        public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian) =>
            likelihood.Evaluate(coordinates, gradient, hessian) + prior.AddTo(coordinates, gradient, hessian);

        public void Dispose()
        {
        }
    }
}
