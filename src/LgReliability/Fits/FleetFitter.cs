using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Numerics;
using LgReliability.Regression;
using LgReliability.Shrinkage;
using LgReliability.Smoothing;

namespace LgReliability.Fits;

/// <summary>Spreads a fleet's groups over the cores.</summary>
internal static class FleetFitter
{
    public static FleetFit Fit(Fleet fleet, IDistributionModel[] models, FitOptions options, CancellationToken cancellationToken)
    {
        if (models is [AutoModel] && fleet.Count > 1 && AutoFitter.FitAlone(fleet.Pooled) is { HasEstimate: true } whole)
        {
            var auto = new AutoFitter(fleet, whole, options.MaximumThreads ?? -1, cancellationToken);
            var curves = ForEachGroup(fleet, options, index =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                return new(fleet.Names[index], [auto.FitGroup(fleet[index].Sample)], options.Criterion);
            });
            return new(models, options.Criterion, curves, new(new GroupFit(null, [whole], options.Criterion))) { Unit = fleet.Unit };
        }

        bool poolsPartially = options.Pooling == Pooling.Partial && fleet.Count > 1;
        GroupFit FitAll(int? group, CancellationToken token)
        {
            var (name, sample) = group is { } index && fleet[index] is var own ? (own.Name, own.Sample) : (null, fleet.Pooled);
            if (fleet.Table is { } table)
                return new(
                    name,
                    RegressionFitter.Fit(models, RegressionRows.Of(table, group), sample, options.L2Regularization, token),
                    options.Criterion
                );
            var fits = new SampleFit[models.Length];
            for (int m = 0; m < fits.Length; m++)
                fits[m] = FitOne(models[m], sample, options, token);
            return new GroupFit(name, fits, options.Criterion);
        }

        if (poolsPartially)
            return FitPartially(fleet, FitAll(null, cancellationToken), models, options, cancellationToken);

        var groups = ForEachGroup(fleet, options, group => FitAll(group, cancellationToken));

        // Many callers never ask for the pooled fit, which costs as much as all the groups.
        var pooled = new Deferred<GroupFit>(token =>
            groups is [var only] ? new(null, only.Results(), options.Criterion) : FitAll(null, token)
        );
        return new FleetFit(models, options.Criterion, groups, pooled) { Unit = fleet.Unit, Covariates = fleet.Covariates };
    }

    public static SampleFit FitOne(IDistributionModel model, LifetimeSample sample, FitOptions options, CancellationToken cancellationToken) =>
        model is AutoModel ? AutoFitter.FitAlone(sample) : Fitter.Fit(model, sample, options, cancellationToken);

    private static GroupFit[] ForEachGroup(Fleet fleet, FitOptions options, Func<int, GroupFit> fit)
    {
        var groups = new GroupFit[fleet.Count];

        // Batches keep the cost of sharing out small groups, and of reporting, out of sight.
        int batchSize = Math.Clamp(fleet.Count / 256, 1, 256),
            batches = (fleet.Count - 1) / batchSize + 1,
            done = 0;
        Workers.For(
            batches,
            batch =>
            {
                for (int i = batch * batchSize; i < Math.Min((batch + 1) * batchSize, groups.Length); i++)
                    groups[i] = fit(i);
                options.Progress?.Report((double)Interlocked.Increment(ref done) / batches);
            },
            options.MaximumThreads ?? -1
        );
        return groups;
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
