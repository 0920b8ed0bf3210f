using LgReliability.Data;

namespace LgReliability.ML;

/// <summary>
/// Turns a group, conditions and an age into scores. The transformer and its saved form both use it, which keeps them identical to the bit.
/// </summary>
internal sealed class Scorer
{
    private static readonly Speaker Nobody = new((null, FitSource.None));

    private readonly GroupNames _groups = new();
    private readonly Speaker[] _speakers;
    private readonly Speaker? _ungrouped;
    private readonly Speaker? _unseen;

    // How many of the fits' units of time make one of the time column's. Ages are converted, since not every model has a scale to convert.
    private readonly double _scale;

    public Scorer(FleetFit fits, ScoringLayout layout)
    {
        (Fits, Layout) = (fits, layout);
        Conditions = new(layout.FeatureColumn, fits.Covariates);
        _scale = layout.Unit?.Length() / fits.Unit?.Length() ?? 1;
        foreach (var group in fits.Groups)
        {
            if (group.Name is { } name && GroupReader.FindMissingKey(name, layout.Groups) is null)
                _groups.IndexOf(name);
        }

        _speakers = Array.ConvertAll(_groups.ToArray(), name => new Speaker(fits.Resolve(name)));
        _ungrouped = fits.Find(null) is null ? null : new(fits.Resolve(null));
        _unseen = layout.UnseenGroup switch
        {
            UnseenGroupPolicy.Pooled => fits.Pooled.Best is { } pooled ? new((pooled, FitSource.Pooled)) : Nobody,
            UnseenGroupPolicy.NaN => Nobody,
            _ => null,
        };
    }

    public FleetFit Fits { get; }

    public ScoringLayout Layout { get; }

    public ConditionColumns Conditions { get; }

    /// <summary>The rule that a time breaks for this score, or null. Most scores have a limit at infinity.</summary>
    public static string? FindFault(OutputKind kind, double time) =>
        time < 0 ? "A time must not be negative."
        : kind is >= OutputKind.FailureProbability and < OutputKind.MedianLife && double.IsInfinity(time)
            ? "A remaining life or a failure probability needs a finite age."
        : null;

    /// <exception cref="ArgumentException">The conditions cannot be scored.</exception>
    public Subject Find(ReadOnlySpan<char> group, CovariateValue[]? conditions) =>
        conditions is null ? new(SpeakerOf(group), _scale, null) : Under(SpeakerOf(group), conditions);

    /// <summary>Both at once. A missing time, or a missing fit, gives NaN.</summary>
    public static (double Survival, double Hazard) SurvivalAndHazard(in Subject subject, double time)
    {
        if (subject.Speaker.Life is not { } life || double.IsNaN(time))
            return (double.NaN, double.NaN);
        var (survival, hazard) = life.SurvivalAndHazard(time * subject.Speed);
        return double.IsNaN(survival + hazard) ? throw NotANumber(life, time) : (survival, hazard * subject.Speed);
    }

    public double Score(OutputKind kind, in Subject subject, double time)
    {
        if (kind is >= OutputKind.SurvivalLower and <= OutputKind.HazardUpper)
            return Bounds(kind >= OutputKind.HazardLower, subject, time).Of(kind);
        if (subject.Speaker.Life is not { } life || (double.IsNaN(time) && kind != OutputKind.MedianLife))
            return double.NaN;
        var (speed, age) = (subject.Speed, time * subject.Speed);
        double score = kind switch
        {
            OutputKind.Survival => SurvivalAndHazard(subject, time).Survival,
            OutputKind.Hazard => SurvivalAndHazard(subject, time).Hazard,
            OutputKind.CumulativeHazard => life.CumulativeHazard(age),
            OutputKind.Density => life.Density(age) * speed,
            OutputKind.FailureProbability => life.FailureProbability(age, Layout.Horizon * speed),
            OutputKind.MeanRemainingLife => life.MeanResidualLife(age) / speed,
            OutputKind.MedianRemainingLife => life.MedianResidualLife(age) / speed,
            _ => subject.Speaker.Median / speed,
        };
        return double.IsNaN(score) ? throw NotANumber(life, time) : score;
    }

    public BoundPair Bounds(bool ofHazard, in Subject subject, double time)
    {
        if (subject.Speaker.Fit is not { HasIntervals: true } whole || double.IsNaN(time))
            return new(double.NaN, double.NaN);
        var (fit, age, scale) = (whole.At(subject.Conditions), time * _scale, ofHazard ? _scale : 1);
        var bounds = ofHazard ? fit.HazardInterval(age, Layout.Level, IntervalMethod.Ridge) : fit.SurvivalInterval(age, Layout.Level, IntervalMethod.Ridge);
        return double.IsNaN(bounds.Lower + bounds.Upper) ? throw NotANumber(fit.Distribution!, time) : new(bounds.Lower * scale, bounds.Upper * scale);
    }

    private Speaker SpeakerOf(ReadOnlySpan<char> group) =>
        _ungrouped ?? (_groups.Find(group) is >= 0 and var index ? _speakers[index] : _unseen ?? throw Unseen(group));

    private Subject Under(Speaker speaker, CovariateValue[] conditions)
    {
        try
        {
            return new(speaker, _scale * speaker.Fit?.Regression!.Speed(conditions) ?? 1, conditions);
        }
        catch (ArgumentException) when (Layout.UnseenGroup == UnseenGroupPolicy.NaN)
        {
            return new(Nobody, 1, null);
        }
    }

    private InvalidOperationException Unseen(ReadOnlySpan<char> group) =>
        new(
            GroupReader.FindMissingKey(group, Layout.Groups) is { } key
                ? $"The group column '{key.Name}' has a missing key: its value was blank, or was not in the training data."
                : $"The group '{group}' was not in the training data."
        );

    private static InvalidOperationException NotANumber(LifetimeDistribution life, double time) =>
        new(FormattableString.Invariant($"{life} returned NaN at {time}."));
}

internal readonly record struct BoundPair(double Lower, double Upper)
{
    public double Of(OutputKind kind) => kind is OutputKind.SurvivalLower or OutputKind.HazardLower ? Lower : Upper;
}

/// <summary>One row's unit.</summary>
/// <param name="Speaker">Its fit.</param>
/// <param name="Speed">How much it ages on the clock of <see cref="Speaker.Life"/> in one unit of the time column.</param>
/// <param name="Conditions">Its conditions, which are good until the next row.</param>
internal readonly record struct Subject(Speaker Speaker, double Speed, CovariateValue[]? Conditions);

/// <summary>The fit that speaks for a group, with its texts made once.</summary>
internal sealed class Speaker((LifetimeFit? Fit, FitSource Source) resolved)
{
    private static readonly string[] SourceNames = Array.ConvertAll(Enum.GetNames<FitSource>(), name => name.ToLowerInvariant());

    private double _median = double.NaN;

    public LifetimeFit? Fit { get; } = resolved.Fit;

    public LifetimeDistribution? Life { get; } = resolved.Fit?.Regression?.AtMean ?? resolved.Fit?.Distribution;

    public double Median => double.IsNaN(_median) ? _median = Life!.Median : _median;

    public string Source { get; } = SourceNames[(int)resolved.Source];

    public string Model { get; } = resolved.Fit?.Model.Name ?? "";
}
