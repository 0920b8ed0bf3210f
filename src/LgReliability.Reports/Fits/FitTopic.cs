using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Fits;

/// <summary>The report on a fleet's fits.</summary>
internal sealed class FitTopic(FleetFit fits, double level) : ITopic
{
    public string Title => "Lifetimes";

    public IReadOnlyList<string> GroupNames { get; } = [.. fits.Groups.Select(group => group.Name).OfType<string>()];

    public Overview? Overview =>
        fits.Groups.Count == 1 ? null : new(
            $"B10 is the age by which a tenth have failed, with its {Words.Percent(level)} interval across the plausible models.",
            [
                new("Units", IsMinor: true),
                new("Failures", IsMinor: true),
                new("Plausible models", IsText: true, IsMinor: true),
                new("B10"),
                new("Lower"),
                new("Upper"),
                new("Note", IsText: true),
            ],
            SortedBy: "Failures",
            group => Cells(fits.Groups[group])
        );

    public double? Failures(int group) => fits.Groups[group].Best?.FailureCount;

    public Section OfGroup(int group) => Of(fits.Groups[group], EvidenceOf(fits.Groups[group]));

    public Section OfFleet()
    {
        // The warnings test every group on all cores, and the findings then find those tests made.
        var warnings = fits.GetWarnings();
        var all = fits.Groups is [var only] ? only : fits.Pooled;
        var evidence = EvidenceOf(all);
        var together = Of(all, evidence);
        var (units, failures) = (fits.Groups.Sum(group => group.Fits[0].UnitCount), fits.Groups.Sum(group => group.Fits[0].FailureCount));
        string groups = fits.Groups.Count > 1 ? $" in {Words.Count(fits.Groups.Count, "group")}" : "",
            scope = $"{Words.Count(units, "unit")}{groups}, with {Words.Count(failures, "failure")}. {Ages.UnitNote(fits.Unit)}";
        return fits.Groups.Count == 1
            ? together with { Scope = scope, Cautions = [.. warnings, .. together.Cautions] }
            : new(
                scope,
                [.. FleetFindings.Findings(fits, evidence)],
                [.. warnings, .. FleetFindings.Cautions(fits), .. together.Cautions],
                () => $"<h2>All groups together</h2>{together.Tables()}",
                together.Figures
            );
    }

    private Evidence? EvidenceOf(GroupFit group) => group.Best is null ? null : new(group, level, fits.Groups.Count);

    private Section Of(GroupFit group, Evidence? evidence)
    {
        string scope = $"{Words.Count(group.Fits[0].FailureCount, "failure")} in {Words.Count(group.Fits[0].UnitCount, "unit")}";
        if (evidence is null)
            return new(scope, [GroupFindings.NoFit(group)], [], () => FitTables.Ranking(group), []);
        return new(
            scope,
            [.. GroupFindings.Findings(evidence, fits.Criterion)],
            [.. GroupFindings.Cautions(evidence)],
            () => $"{(evidence.IsFreeShape ? Html.Empty : FitTables.Ranking(group))}{FitTables.Lives(evidence)}",
            FitPlots.Of(evidence)
        );
    }

    private object?[] Cells(GroupFit group)
    {
        var first = group.Fits[0];
        if (EvidenceOf(group) is not { } evidence)
            return [first.UnitCount, first.FailureCount, null, null, null, null, Words.Spelled(first.Status)];
        var life = evidence.Life(0.1);
        string models = evidence.Plausible switch
        {
            [] => "none",
            [var only] => only.Model.Name,
            var several => $"{several[0].Model.Name} +{Words.Number(several.Count - 1)}",
        };
        string? note = life.IsBeyondOldest ? "beyond the oldest" : evidence.Plausible.Count == 0 ? "data alone" : null;
        return [first.UnitCount, first.FailureCount, models, life.Estimate, life.Interval?.Lower, life.Interval?.Upper, note];
    }
}
