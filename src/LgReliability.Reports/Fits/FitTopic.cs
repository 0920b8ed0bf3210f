using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Fits;

/// <summary>The report on a fleet's fits.</summary>
internal sealed class FitTopic(FleetFit fits, double level) : ITopic
{
    private readonly double _level = level is > 0 and < 1
        ? level
        : throw new ArgumentException($"A level must be between 0 and 1, such as 0.95, but it is {Words.Number(level)}.");

    public string Title => "Lifetimes";

    public IReadOnlyList<string> GroupNames { get; } = [.. fits.Groups.Select(group => group.Name).OfType<string>()];

    public Overview Overview =>
        new(
            "B10 is the age by which a tenth have failed.",
            [
                new("Units", IsMinor: true),
                new("Failures"),
                new("Best model", IsText: true, IsMinor: true),
                new("B10"),
                new("Lower", IsMinor: true),
                new("Upper", IsMinor: true),
            ],
            SortedBy: "Failures",
            group => Cells(fits.Groups[group])
        );

    public double? Failures(int group) => fits.Groups[group].Best?.FailureCount;

    public Section OfGroup(int group) => Of(fits.Groups[group]);

    public Section OfFleet()
    {
        var together = Of(fits.Groups is [var only] ? only : fits.Pooled);
        var (units, failures) = (fits.Groups.Sum(group => group.Fits[0].UnitCount), fits.Groups.Sum(group => group.Fits[0].FailureCount));
        string groups = fits.Groups.Count > 1 ? $" in {Words.Count(fits.Groups.Count, "group")}" : "",
            scope = $"{Words.Count(units, "unit")}{groups}, with {Words.Count(failures, "failure")}. Ages are in the unit of the data.";
        return fits.Groups.Count == 1
            ? together with { Scope = scope }
            : new(
                scope,
                [.. FitFindings.OfFleet(fits), $"All groups together: {together.Findings[0]}", .. together.Findings.Skip(1)],
                [.. FitFindings.FleetWarnings(fits), .. together.Cautions],
                () => $"<h2>All groups together</h2>{together.Tables()}",
                together.Figures
            );
    }

    private Section Of(GroupFit group) =>
        new(
            $"{Words.Count(group.Fits[0].FailureCount, "failure")} in {Words.Count(group.Fits[0].UnitCount, "unit")}",
            [.. FitFindings.OfGroup(group, fits.Criterion)],
            [.. FitFindings.Warnings(group)],
            () => $"{FitTables.Ranking(group)}{FitTables.Lives(group, _level)}",
            FitPlots.Of(group, _level)
        );

    private object?[] Cells(GroupFit group)
    {
        var fit = group.Fits[0];
        ConfidenceInterval? b10 = fit.Status == FitStatus.Converged ? fit.QuantileInterval(0.1, _level) : null;
        string model =
            fit.Status == FitStatus.Converged ? fit.Model.Name
            : fit.HasEstimate ? $"{fit.Model.Name} (boundary)"
            : Words.Spelled(fit.Status);
        return [fit.UnitCount, fit.FailureCount, model, fit.Distribution?.Quantile(0.1), b10?.Lower, b10?.Upper];
    }
}
