using LgReliability.Data;
using LgReliability.Forecasting;
using LgReliability.Numerics;

namespace LgReliability.Repairs;

/// <summary>Puts the curves, tests, fits and forecasts of a log's groups together.</summary>
internal static class RepairAnalyst
{
    public static RepairAnalysis Run(
        RepairLog log,
        IEnumerable<IDistributionModel> models,
        RepairOptions options,
        CancellationToken cancellationToken
    )
    {
        Forecaster.Check(options.Horizon ?? 1, new() { Level = options.Level });
        SystemHistory[][] members = [.. log.Systems.GroupBy(system => system.Group).Select(group => group.ToArray())];
        var rates = Runs(members, log.Unit).Fit(models, options.Fitting, cancellationToken);
        var pooled = new Deferred<RepairOutlook>(token => PooledOutlook(rates.GetPooled(token), [.. log.Systems], token));
        var groups = new RepairGroup[members.Length];
        var outlooks = new (CountOutlook, MinorRate?)[members.Length];
        Workers.For(
            groups.Length,
            i =>
            {
                var (systems, fits) = (members[i], rates.Groups[i]);
                cancellationToken.ThrowIfCancellationRequested();
                MeanCountStep[] Steps() => MeanCumulative.Steps(systems, log.HasCosts, options.Level);
                var group = groups[i] = new(systems, Steps, TrendTests.Of(systems));
                var scatter = fits.Best?.Distribution is { } rate ? new Scatter(systems, rate) : null;
                group.Spread = scatter?.Heterogeneity is { } heterogeneity ? Math.Sqrt(heterogeneity) : null;
                group.Warnings = [.. RepairWords.Warnings(group, fits, scatter, options.Horizon)];
                if (options.Horizon is { } horizon)
                {
                    var outlook = scatter is null ? pooled.Get(cancellationToken) : new(fits, systems, scatter, cancellationToken);
                    outlooks[i] = outlook.For(Array.FindAll(systems, system => !system.IsRetired), horizon, options.Level);
                }
            },
            options.Fitting.MaximumThreads ?? -1
        );
        return new(groups, rates, options, options.Horizon is null ? null : Forecast(groups, rates, outlooks, options, cancellationToken));
    }

    /// <summary>
    /// After a repair a system runs on as a unit that enters at that age. The entries cancel the survival in each repair's density, which
    /// leaves Σ ln h(repair) − Σ H(end). So every model and every way of fitting one serves as it is.
    /// </summary>
    private static Fleet Runs(SystemHistory[][] groups, TimeUnit? unit)
    {
        List<int> slots = [];
        List<double> ages = [],
            counts = [];
        void Add(int group, RowKind kind, double age, long count)
        {
            if (kind == RowKind.Entry && age == 0)
                return;
            slots.Add(RowBlock.Slot(group, kind));
            ages.Add(age);
            counts.Add(count);
        }

        foreach (var (group, system) in groups.SelectMany((systems, group) => systems.Select(system => (group, system))))
        {
            Add(group, RowKind.Entry, system.Entry, 1);
            Add(group, system.IsRetired ? RowKind.Retired : RowKind.Running, system.End, 1);
            foreach (var (age, count, _) in system.Repairs)
            {
                Add(group, RowKind.Failure, age, count);
                Add(group, RowKind.Entry, age, count);
            }
        }

        var rows = new SortedRows([new(slots.ToArray(), ages.ToArray(), counts.ToArray())], groups.Length);
        return new(Array.ConvertAll(groups, systems => systems[0].Group), rows) { Unit = unit, IsOfRepairs = true };
    }

    private static RepairOutlook PooledOutlook(GroupFit fits, SystemHistory[] systems, CancellationToken cancellationToken) =>
        fits.Best?.Distribution is { } rate
            ? new(fits, systems, new(systems, rate), cancellationToken)
            : throw new ArgumentException($"There is no rate to forecast from: {RepairWords.NoFit(fits)}.");

    private static FailureForecast Forecast(
        RepairGroup[] groups,
        FleetFit rates,
        (CountOutlook Outlook, MinorRate? Widest)[] outlooks,
        RepairOptions options,
        CancellationToken cancellationToken
    )
    {
        FailureForecast Read(long running, double expected, long[] counts)
        {
            int tail = (int)((1 - options.Level) / 2 * Futures.Length);
            Futures.Sort(counts);
            return new(running, expected, Math.Max(counts[tail], 0), Math.Max(counts[^(tail + 1)], 0));
        }

        int[] seeds = Seeds.From(options.Seed, groups.Length);
        void Draw(int i, Futures futures, Futures.Total[] totals)
        {
            var (group, total, unused) = (groups[i], totals[0], totals[1]);
            cancellationToken.ThrowIfCancellationRequested();

            // The error of a borrowed rate is common to the groups, and so is the bias of a small sample.
            futures.Shuffle(seeds[i], commonShare: rates.Groups[i].Best is null ? 1 : 0.7 / Math.Sqrt(1 + group.RepairCount));
            var (outlook, widest) = outlooks[i];
            group.Forecast = Read(group.Systems.Count(system => !system.IsRetired), outlook.Moments.Mean, futures.Draw(outlook, total));
            if (widest is not null
                && RepairWords.OfMinorRate(widest, group.Forecast.Value, Read(0, 0, futures.Draw(widest.Without, unused))) is { } warning)
                group.Warnings = [.. group.Warnings, warning];
            if (group.Forecast.Value.Upper > RepairOutlook.MostRepairs / 4)
                group.Warnings = [.. group.Warnings, RepairWords.Unbounded];
        }

        var totals = Futures.ForEach(groups.Length, windows: 2, Draw, options.Fitting.MaximumThreads ?? -1);
        double sum = outlooks.Sum(one => one.Outlook.Moments.Mean);
        return groups is [{ Forecast: { } only }]
            ? only
            : Read(groups.Sum(group => group.Forecast!.Value.Running), sum, totals[0].CentredOn(sum));
    }
}
