using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using LgReliability.Fitting;
using LgReliability.Numerics;
using LgReliability.Regression;
using static System.FormattableString;

namespace LgReliability.Forecasting;

/// <summary>Counts the failures to come in each group of a fleet, and in all together.</summary>
internal sealed class Forecaster(double horizon, ForecastOptions options, CancellationToken cancellationToken)
{
    private const int MostPeriods = 120;

    private readonly Windows _windows = new(horizon, options.Periods);

    /// <summary>Each group's split by mode, which serves the total and then each mode; at −1, that of the whole fleet.</summary>
    private readonly ConcurrentDictionary<int, ModeSplit> _splits = [];

    public static void Check(double horizon, ForecastOptions options)
    {
        if (!(horizon > 0 && double.IsFinite(horizon)))
            throw new ArgumentOutOfRangeException(nameof(horizon), Invariant($"The horizon must be finite and above 0, but it is {horizon}."));
        if (options.Periods is < 1 or > MostPeriods)
            throw new ArgumentOutOfRangeException(nameof(options), Invariant($"There can be 1 to {MostPeriods} periods, not {options.Periods}."));
        if (options.Warranty is not (null or > 0))
            throw new ArgumentOutOfRangeException(nameof(options), Invariant($"The warranty must end at an age above 0, not {options.Warranty}."));
        _ = Confidence.NormalQuantileFor(options.Level);
    }

    /// <param name="fleet">The units.</param>
    /// <param name="speakers">The fit that speaks for each group.</param>
    /// <param name="pooled">The fit to all rows, if any group rests on it.</param>
    /// <param name="mode">The one failure mode to count, by its place among the fits' parts.</param>
    public (PeriodForecast[] Total, GroupCounts[] Groups) Run(Fleet fleet, SampleFit[] speakers, SampleFit? pooled, int? mode)
    {
        int[] seeds = Seeds.From(options.Seed, fleet.Count);
        var groups = new GroupCounts[fleet.Count];
        bool sharesFleetError = pooled is not (null or RegressionFit) && Array.Exists(speakers, fit => fit.IsPartiallyPooled);
        var borrowing = new Borrowing(fleet, pooled, sharesFleetError ? Foresee(pooled!, fleet, -1, mode).Outlooks : null);
        int done = 0;
        var sums = Futures.ForEach(fleet.Count, _windows.Count, (i, futures, totals) =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (fit, inService) = (speakers[i], fleet[i].InService);
            var (own, beyondData, borrowed) = Foresee(fit, fleet, i, mode);
            var (outlooks, ofFleet) = borrowing.AddTo(own, i, fit, _windows.Whole);
            var counted = mode is { } part ? ((CombinedFit)fit).Parts[part].Fit : fit;
            futures.Shuffle(seeds[i], Math.Max(Math.Max(borrowed, ofFleet), BiasShare(counted)));
            groups[i] = new(
                Schedule((long)inService.Summarize().Units, window => (outlooks[window].Moments.Mean, futures.Draw(outlooks[window], totals[window]))),
                beyondData
            );
            options.Progress?.Report((double)Interlocked.Increment(ref done) / groups.Length);
        });

        return (groups is [var only] ? only.Schedule : Total(groups, sums), groups);
    }

    /// <summary>
    /// The small-sample bias is of the order of a standard error over the root of the failures. Groups share that part of their errors,
    /// so a total does not average it out.
    /// </summary>
    private static double BiasShare(SampleFit fit) => 0.7 / Math.Sqrt(1 + fit.FailureCount);

    /// <summary>Only an error is read off these, so ages that agree in their first seven bits are merged.</summary>
    private static CountedTimes AllInService(Fleet fleet)
    {
        Dictionary<long, (double TotalAge, double Units)> bins = [];
        foreach (var rows in fleet.Select(group => group.InService))
        {
            for (int i = 0; i < rows.Length; i++)
            {
                long leadingBits = BitConverter.DoubleToInt64Bits(rows.Times[i]) >> 45;
                ref var bin = ref CollectionsMarshal.GetValueRefOrAddDefault(bins, leadingBits, out _);
                bin = (bin.TotalAge + rows.Counts[i] * rows.Times[i], bin.Units + rows.Counts[i]);
            }
        }

        return new(bins.Values.Select(bin => bin.TotalAge / bin.Units).ToArray(), bins.Values.Select(bin => bin.Units).ToArray());
    }

    /// <summary>The counts of a group, or at −1 of all; the part of them past the data; and the share that rests on a mode's pooled fit.</summary>
    private (CountOutlook[] Outlooks, double? BeyondData, double Borrowed) Foresee(SampleFit fit, Fleet fleet, int group, int? mode)
    {
        Demand Plain() => Demand.Of(fit.RequireDistribution(), group < 0 ? AllInService(fleet) : fleet[group].InService, _windows, options);
        if (fit is CombinedFit whole)
        {
            var split = _splits.GetOrAdd(group, _ => new(whole, Plain(), cancellationToken));
            return (split.Outlooks(mode), split.BeyondData(mode), split.BorrowedShare(mode));
        }

        var demand = fit is RegressionFit regression ? Strata.DemandOf(regression, fleet.Table!, group, _windows, options) : Plain();
        return (ForecastErrors.Outlooks((fit as RegressionFit)?.Joint ?? fit, demand, cancellationToken), BeyondData(fit, demand.First), 0);
    }

    private double? BeyondData(SampleFit fit, FirstFailures first)
    {
        if ((fit.Sample?.LongestTime ?? (fit as RegressionFit)?.OldestAtCentre) is not { } oldest)
            return null;
        var (cohorts, life, expected) = (first.Cohorts, first.Life, 0.0);
        for (int cohort = cohorts.Ages.Length - 1; cohort >= 0; cohort--)
        {
            if (oldest / cohorts.Speed(cohort) - cohorts.Ages[cohort] is var seen && seen < _windows.Horizon)
                expected +=
                    cohorts.Units[cohort] * (cohorts.Risk(life, cohort, _windows.Horizon) - cohorts.Risk(life, cohort, Math.Max(seen, 0)));
        }

        return expected;
    }

    private PeriodForecast[] Total(GroupCounts[] groups, Futures.Total[] sums) =>
        Schedule(groups.Sum(group => group.Schedule[0].Failures.Running), window =>
        {
            var (from, to) = _windows.Span(window);
            double expected = groups.Sum(group => (from == 0 ? group.Schedule[to - 1].Cumulative : group.Schedule[from].Failures).Expected);
            return (expected, sums[window].CentredOn(expected));
        });

    private PeriodForecast[] Schedule(long running, Func<int, (double Expected, long[] Counts)> draw)
    {
        var read = new (FailureForecast Failures, long Stock)[_windows.Count];
        int tail = (int)((1 - options.Level) / 2 * Futures.Length);
        for (int window = 0; window < read.Length; window++)
        {
            var (expected, counts) = draw(window);
            Futures.Sort(counts);
            long FromTop(int rank) => Math.Clamp(counts[^(rank + 1)], 0, options.Renew ? long.MaxValue : running);
            read[window] = (new(running, expected, FromTop(Futures.Length - 1 - tail), FromTop(tail)), FromTop((int)((1 - options.Level) * Futures.Length)));

            // Each window is drawn by itself, but a cumulative count cannot fall.
            if (window > 0 && window <= _windows.Whole && (read[window - 1], read[window]) is var (before, now))
            {
                long lower = Math.Max(before.Failures.Lower, now.Failures.Lower),
                    upper = Math.Max(before.Failures.Upper, now.Failures.Upper);
                read[window] = (new(running, expected, lower, upper), Math.Max(before.Stock, now.Stock));
            }
        }

        return
        [
            .. Enumerable
                .Range(0, _windows.Periods)
                .Select(period => new PeriodForecast(read[_windows.OfPeriod(period)].Failures, read[period].Failures, read[period].Stock)),
        ];
    }
}

/// <summary>One group's schedule, and how many of its first failures lie past the oldest age in the data of its fit.</summary>
internal sealed record GroupCounts(PeriodForecast[] Schedule, double? BeyondData);
