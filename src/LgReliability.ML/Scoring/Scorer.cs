namespace LgReliability.ML;

/// <summary>Turns a group and an age into scores. The transformer and its saved form both use it, which keeps them identical to the bit.</summary>
internal sealed class Scorer
{
    private static readonly Speaker Nobody = new((null, FitSource.None));

    private readonly Dictionary<string, Speaker>.AlternateLookup<ReadOnlySpan<char>> _byGroup;
    private readonly Speaker? _ungrouped;
    private readonly Speaker? _unseen;

    public Scorer(FleetFit fits, ScoringLayout layout)
    {
        (Fits, Layout) = (fits, layout);
        _byGroup = fits
            .Groups.Select(group => group.Name)
            .OfType<string>()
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

    public Speaker Find(ReadOnlySpan<char> group) =>
        _ungrouped ?? (_byGroup.TryGetValue(group, out var speaker) ? speaker : _unseen ?? throw Unseen(group));

    /// <summary>Both at once. A missing time, or a missing fit, gives NaN.</summary>
    public static (double Survival, double Hazard) SurvivalAndHazard(Speaker speaker, double time)
    {
        if (speaker.Life is not { } life || double.IsNaN(time))
            return (double.NaN, double.NaN);
        var scores = life.SurvivalAndHazard(time);
        return double.IsNaN(scores.Survival + scores.Hazard) ? throw NotANumber(life, time) : scores;
    }

    public double Score(OutputKind kind, Speaker speaker, double time)
    {
        if (speaker is not { Fit: { } fit, Life: { } life } || double.IsNaN(time))
            return double.NaN;
        if (kind is >= OutputKind.SurvivalLower and <= OutputKind.HazardUpper && fit.Status != FitStatus.Converged)
            return double.NaN;
        double score = kind switch
        {
            OutputKind.Survival => SurvivalAndHazard(speaker, time).Survival,
            OutputKind.Hazard => SurvivalAndHazard(speaker, time).Hazard,
            OutputKind.CumulativeHazard => life.CumulativeHazard(time),
            OutputKind.Density => life.Density(time),
            OutputKind.SurvivalLower => fit.SurvivalInterval(time, Layout.Level).Lower,
            OutputKind.SurvivalUpper => fit.SurvivalInterval(time, Layout.Level).Upper,
            OutputKind.HazardLower => fit.HazardInterval(time, Layout.Level).Lower,
            OutputKind.HazardUpper => fit.HazardInterval(time, Layout.Level).Upper,
            OutputKind.FailureProbability => life.FailureProbability(time, Layout.Horizon),
            OutputKind.MeanRemainingLife => life.MeanResidualLife(time),
            _ => life.MedianResidualLife(time),
        };
        return double.IsNaN(score) ? throw NotANumber(life, time) : score;
    }

    private static InvalidOperationException Unseen(ReadOnlySpan<char> group) => new($"The group '{group}' was not in the training data.");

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
