namespace LgReliability.ML;

/// <summary>Turns a group and an age into scores. The transformer and its saved form both use it, which keeps them identical to the bit.</summary>
internal sealed class Scorer
{
    private static readonly Speaker Nobody = new((null, FitSource.None));

    private readonly Dictionary<string, Speaker>.AlternateLookup<ReadOnlySpan<char>> _byGroup;
    private readonly Speaker? _ungrouped;
    private readonly Speaker? _unseen;

    // How many of the fits' units of time make one of the time column's. Ages are converted, since not every model has a scale to convert.
    private readonly double _scale;

    public Scorer(FleetFit fits, ScoringLayout layout)
    {
        (Fits, Layout) = (fits, layout);
        _scale = layout.Unit?.Length() / fits.Unit?.Length() ?? 1;
        _byGroup = fits
            .Groups.Select(group => group.Name)
            .OfType<string>()
            .Where(name => GroupReader.FindMissingKey(name, layout.Groups) is null)
            .ToDictionary(name => name, name => new Speaker(fits.Resolve(name)), StringComparer.Ordinal)
            .GetAlternateLookup<ReadOnlySpan<char>>();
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

    /// <summary>The rule that a time breaks for this score, or null. Most scores have a limit at infinity.</summary>
    public static string? FindFault(OutputKind kind, double time) =>
        time < 0 ? "A time must not be negative."
        : kind >= OutputKind.FailureProbability && double.IsInfinity(time) ? "A remaining life or a failure probability needs a finite age."
        : null;

    public Speaker Find(ReadOnlySpan<char> group) =>
        _ungrouped ?? (_byGroup.TryGetValue(group, out var speaker) ? speaker : _unseen ?? throw Unseen(group));

    /// <summary>Both at once. A missing time, or a missing fit, gives NaN.</summary>
    public (double Survival, double Hazard) SurvivalAndHazard(Speaker speaker, double time)
    {
        if (speaker.Life is not { } life || double.IsNaN(time))
            return (double.NaN, double.NaN);
        var (survival, hazard) = life.SurvivalAndHazard(time * _scale);
        return double.IsNaN(survival + hazard) ? throw NotANumber(life, time) : (survival, hazard * _scale);
    }

    public double Score(OutputKind kind, Speaker speaker, double time)
    {
        if (speaker is not { Fit: { } fit, Life: { } life } || double.IsNaN(time))
            return double.NaN;
        if (kind is >= OutputKind.SurvivalLower and <= OutputKind.HazardUpper && !fit.HasIntervals)
            return double.NaN;
        double age = time * _scale;
        double score = kind switch
        {
            OutputKind.Survival => SurvivalAndHazard(speaker, time).Survival,
            OutputKind.Hazard => SurvivalAndHazard(speaker, time).Hazard,
            OutputKind.CumulativeHazard => life.CumulativeHazard(age),
            OutputKind.Density => life.Density(age) * _scale,
            OutputKind.SurvivalLower => fit.SurvivalInterval(age, Layout.Level, IntervalMethod.Ridge).Lower,
            OutputKind.SurvivalUpper => fit.SurvivalInterval(age, Layout.Level, IntervalMethod.Ridge).Upper,
            OutputKind.HazardLower => fit.HazardInterval(age, Layout.Level, IntervalMethod.Ridge).Lower * _scale,
            OutputKind.HazardUpper => fit.HazardInterval(age, Layout.Level, IntervalMethod.Ridge).Upper * _scale,
            OutputKind.FailureProbability => life.FailureProbability(age, Layout.Horizon * _scale),
            OutputKind.MeanRemainingLife => life.MeanResidualLife(age) / _scale,
            _ => life.MedianResidualLife(age) / _scale,
        };
        return double.IsNaN(score) ? throw NotANumber(life, time) : score;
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

/// <summary>The fit that speaks for a group, with its texts made once.</summary>
internal sealed class Speaker((LifetimeFit? Fit, FitSource Source) resolved)
{
    private static readonly string[] SourceNames = Array.ConvertAll(Enum.GetNames<FitSource>(), name => name.ToLowerInvariant());

    public LifetimeFit? Fit { get; } = resolved.Fit;

    public LifetimeDistribution? Life { get; } = resolved.Fit?.Distribution;

    public string Source { get; } = SourceNames[(int)resolved.Source];

    public string Model { get; } = resolved.Fit?.Model.Name ?? "";
}
