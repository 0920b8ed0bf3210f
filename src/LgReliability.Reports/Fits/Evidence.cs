namespace LgReliability.Reports.Fits;

/// <summary>What may be said of one group that has an estimate: by its plausible models, or by its data alone if there is none.</summary>
internal sealed class Evidence(GroupFit group, double level, int groupCount)
{
    /// <summary>Past either, the profiles of boundary fits would take longer than all the fits, and the ridge stands in for them.</summary>
    private const int MostRowsForProfile = 20_000;
    private const int MostGroupsForProfile = 200;

    public GroupFit Group => group;

    public double Level => level;

    public LifetimeFit Best { get; } = group.Best!;

    public IReadOnlyList<LifetimeFit> Plausible { get; } = group.GetPlausibleFits();

    /// <summary>
    /// Whether the fit follows the data without a formula, as <c>auto</c> does. There is then no family to rank or to test.
    /// </summary>
    public bool IsFreeShape => Best.Model.Parameters.Count == 0;

    /// <summary>Null for fits that were saved and loaded.</summary>
    public LifetimeSample? Sample => Best.Sample;

    public SurvivalCurve? Curve => field ??= Sample is null or { IsRightTruncated: true } ? null : SurvivalCurve.Estimate(Sample, level);

    public string CurveName => Curve is { IsTurnbull: true } ? "Turnbull" : "Kaplan–Meier";

    /// <summary>The age of the oldest unit. Without the data, the age by which the fit has as many failures as they had.</summary>
    public double Reach => Sample?.LongestTime ?? Best.Distribution!.Quantile(Math.Max(Best.FailureCount, 0.5) / (Best.UnitCount + 1));

    /// <summary>If every unit entered late, the data speak only of survival from the earliest entry on.</summary>
    public double FirstWatched =>
        Sample is { Entries.Length: > 0 } && Sample.Entries.Counts.ToArray().Sum() == Sample.UnitCount
            ? Sample.Entries.Times.ToArray().Min()
            : 0;

    /// <summary>Whose uncertainty an interval holds, to follow "interval" or "band".</summary>
    public string Basis =>
        IsFreeShape ? "for a hazard of free shape"
        : Plausible is [var only] ? $"under {only.Model.Title}"
        : $"across {Words.Count(Plausible.Count, "plausible model")}";

    /// <summary>Either is Wald's for a converged fit.</summary>
    private IntervalMethod Method =>
        groupCount <= MostGroupsForProfile
            && Sample?.Failures.Length + Sample?.Running.Length + Sample?.Intervals.Length <= MostRowsForProfile
            ? IntervalMethod.Wald
            : IntervalMethod.Ridge;

    public ConfidenceInterval? Across(Func<LifetimeFit, double, IntervalMethod, ConfidenceInterval> interval) =>
        group.AcrossModels(fit => fit.HasIntervals ? interval(fit, level, Method) : null);

    public BLife Life(double share)
    {
        if (Plausible.Count == 0)
            return ObservedLife(share);
        var across = Across((fit, level, method) => fit.QuantileInterval(share, level, method));
        double estimate = across?.Estimate ?? Plausible[0].Distribution!.Quantile(share);
        return new(share, estimate, across is { } known ? (known.Lower, known.Upper) : null, estimate > Sample?.LongestTime);
    }

    /// <summary>Where all units entered late, the data do not say what share failed before.</summary>
    private BLife ObservedLife(double share)
    {
        if (Curve is not { } curve || FirstWatched > 0)
            return new(share, null, null, IsBeyondOldest: false);
        var seen = curve.Quantile(share);
        (double, double)? range = seen.Lower is { } lower ? (lower, seen.Upper ?? double.PositiveInfinity) : null;
        return new(share, seen.Estimate, range, IsBeyondOldest: seen.Estimate is null);
    }
}

/// <summary>The age by which a share has failed, as far as it is known.</summary>
internal sealed record BLife(double Share, double? Estimate, (double Lower, double Upper)? Interval, bool IsBeyondOldest)
{
    public string Name => $"B{Words.Number(100 * Share)}";

    public string? Range =>
        Interval is not ( < double.PositiveInfinity and var lower, var upper) ? null
        : double.IsFinite(upper) ? Words.Range(lower, upper)
        : $"{Words.Number(lower)} or more";
}
