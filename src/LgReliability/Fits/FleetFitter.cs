using LgReliability.Fitting;
using LgReliability.Numerics;
using LgReliability.Shrinkage;

namespace LgReliability.Fits;

/// <summary>Spreads a fleet's groups over the cores.</summary>
internal static class FleetFitter
{
    public static FleetFit Fit(Fleet fleet, IDistributionModel[] models, FitOptions options, CancellationToken cancellationToken)
    {
        bool poolsPartially = options.Pooling == Pooling.Partial && fleet.Count > 1;
        var groups = new GroupFit[fleet.Count];
        GroupFit FitAll(string? name, LifetimeSample sample, CancellationToken token)
        {
            var fits = new SampleFit[models.Length];
            for (int m = 0; m < fits.Length; m++)
                fits[m] = Fitter.Fit(models[m], sample, options, token);
            return new GroupFit(name, fits, options.Criterion);
        }

        if (poolsPartially)
            return FitPartially(fleet, FitAll(null, fleet.Pooled, cancellationToken), models, options, cancellationToken);

        // Batches keep the cost of sharing out small groups, and of reporting, out of sight.
        int batchSize = Math.Clamp(fleet.Count / 256, 1, 256),
            batches = (fleet.Count - 1) / batchSize + 1,
            done = 0;
        Workers.For(
            batches,
            batch =>
            {
                for (int i = batch * batchSize; i < Math.Min((batch + 1) * batchSize, groups.Length); i++)
                {
                    var group = fleet[i];
                    groups[i] = FitAll(group.Name, group.Sample, cancellationToken);
                }

                options.Progress?.Report((double)Interlocked.Increment(ref done) / batches);
            },
            options.MaximumThreads ?? -1
        );

        // Many callers never ask for the pooled fit, which costs as much as all the groups.
        var pooled = new Lazy<GroupFit>(() =>
            groups is [var only] ? new(null, only.Results(), options.Criterion) : FitAll(null, fleet.Pooled, CancellationToken.None)
        );
        return new FleetFit(models, options.Criterion, groups, pooled) { Unit = fleet.Unit };
    }

    private static FleetFit FitPartially(
        Fleet fleet,
        GroupFit pooled,
        IDistributionModel[] models,
        FitOptions options,
        CancellationToken cancellationToken
    )
    {
        var byModel = new SampleFit[models.Length][];
        for (int m = 0; m < models.Length; m++)
        {
            int finished = m;
            void Report(double share) => options.Progress?.Report((finished + share) / models.Length);
            var start = pooled[models[m].Name].Result;
            byModel[m] = PartialPooling.Fit(fleet, start, options.MaximumThreads ?? -1, Report, cancellationToken);
            Report(1);
        }

        GroupFit[] groups =
        [
            .. fleet.Select((group, i) => new GroupFit(group.Name, Array.ConvertAll(byModel, fits => fits[i]), options.Criterion)),
        ];
        return new FleetFit(models, options.Criterion, groups, new(pooled)) { Unit = fleet.Unit };
    }
}
