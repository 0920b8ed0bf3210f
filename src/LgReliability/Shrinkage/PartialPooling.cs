using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Shrinkage;

/// <summary>Empirical Bayes for one model: EM finds how the groups' coordinates vary across the fleet, and each group is then fitted in that light.</summary>
internal static class PartialPooling
{
    private const int MaximumRounds = 100;

    /// <summary>How often a group's posterior is updated under the final prior, so that its grid has settled.</summary>
    private const int SettlingRounds = 4;

    /// <summary>The spread is estimated from at most this many groups, evenly spaced: more would hardly change it.</summary>
    private const int MostTeachers = 1000;

    public static SampleFit[] Fit(
        Fleet fleet,
        SampleFit pooled,
        int threads,
        Action<double> report,
        CancellationToken cancellationToken
    )
    {
        var model = pooled.Model;
        if (!pooled.HasEstimate)
            return
            [
                .. fleet.Select(group => new SampleFit(
                    model,
                    group.Sample,
                    pooled.Status,
                    $"partial pooling needs a fit to the whole fleet, but {pooled.Message}"
                )),
            ];

        void ForEach(int count, Action<int> body) =>
            Workers.For(
                count,
                i =>
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    body(i);
                },
                threads
            );

        int teacherCount = Math.Min(fleet.Count, MostTeachers);
        var teachers = Enumerable
            .Range(0, teacherCount)
            .Select(i => (int)((long)i * fleet.Count / teacherCount))
            .ToDictionary(i => i, i => new GroupPosterior(model, fleet[i].Sample, cancellationToken));
        GroupPosterior[] posteriors = [.. teachers.Values];
        var prior = FleetPrior.Around(pooled);
        for (int round = 0; round < MaximumRounds; round++)
        {
            ForEach(posteriors.Length, i => posteriors[i].Update(prior));
            var previous = prior;
            prior = prior.Learn([.. posteriors.Where(posterior => posterior.Refusal is null).Select(posterior => posterior.Cloud!)]);
            report(0.9 * round / MaximumRounds);
            if (prior.IsCloseTo(previous))
                break;
        }

        var fits = new SampleFit[fleet.Count];
        ForEach(fits.Length, i =>
        {
            var posterior = teachers.GetValueOrDefault(i) ?? new GroupPosterior(model, fleet[i].Sample, cancellationToken);
            for (int round = 0; round < SettlingRounds; round++)
                posterior.Update(prior);
            fits[i] = posterior.ToFit(prior);
        });
        return fits;
    }
}
