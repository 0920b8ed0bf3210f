using LgReliability.Reports.Fits;
using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Regressions;

/// <summary>The report on fits with covariates.</summary>
internal sealed class RegressionTopic(FleetFit fits, ReportOptions options) : ITopic
{
    private const int CoefficientsInOverview = 3;

    public string Title => "Life against stress";

    public IReadOnlyList<string> GroupNames { get; } = [.. fits.Groups.Select(group => group.Name).OfType<string>()];

    public Overview? Overview
    {
        get
        {
            if (fits.Groups.Count == 1)
                return null;
            string[] names = [.. fits.Pooled.Best?.Regression!.Coefficients.Keys.Take(CoefficientsInOverview) ?? []];
            Column[] life = options.Use is null ? [] : [new("B10"), new("Lower"), new("Upper")];
            return new(
                "A positive coefficient means a longer life."
                    + (
                        options.Use is null
                            ? ""
                            : $" B10 is the age by which a tenth have failed in use, with its {Words.Percent(options.Level)} interval."
                    ),
                [
                    new("Units", IsMinor: true),
                    new("Failures", IsMinor: true),
                    new("Model", IsText: true, IsMinor: true),
                    .. names.Select(name => new Column(Words.Printable(name), IsMinor: options.Use is not null)),
                    .. life,
                ],
                SortedBy: "Failures",
                group => Cells(fits.Groups[group], names)
            );
        }
    }

    public double? Failures(int group) => fits.Groups[group].Best?.FailureCount;

    public Section OfGroup(int group) => Of(fits.Groups[group]);

    public Section OfFleet()
    {
        var together = Of(fits.Groups is [var only] ? only : fits.Pooled);
        string scope = $"{together.Scope}. {Ages.UnitNote(fits.Unit)}";
        if (fits.Groups.Count == 1)
            return together with { Scope = scope, Cautions = [.. fits.GetWarnings(), .. together.Cautions] };
        string[] barren = fits.Groups.Count(group => group.Best is null) is > 0 and var count
            ? [$"There is no estimate for {Words.Count(count, "group")}."]
            : [];
        return new(
            scope,
            [
                $"Each of the {Words.Count(fits.Groups.Count, "group")} has its own regression. All together: {together.Findings[0]}",
                .. together.Findings.Skip(1),
            ],
            [.. fits.GetWarnings(), .. barren, .. together.Cautions],
            () => $"<h2>All groups together</h2>{together.Tables()}",
            together.Figures
        );
    }

    private Section Of(GroupFit group)
    {
        string scope = $"{Words.Count(group.Fits[0].FailureCount, "failure")} in {Words.Count(group.Fits[0].UnitCount, "unit")}";
        if (group.Best is null)
            return new(scope, [GroupFindings.NoFit(group)], [], () => FitTables.Ranking(group), []);
        var evidence = new StressEvidence(group, options, fits.Groups.Count);
        return new(
            scope,
            [.. StressFindings.Findings(evidence, fits.Criterion)],
            [.. StressFindings.Cautions(evidence)],
            () => StressTables.Of(evidence),
            StressPlots.Of(evidence)
        );
    }

    private object?[] Cells(GroupFit group, string[] names)
    {
        var evidence = group.Best is null ? null : new StressEvidence(group, options, fits.Groups.Count);
        var coefficients = evidence?.Regression.Coefficients;
        var life = evidence?.Use is null ? null : evidence.Life(0.1);
        return
        [
            group.Fits[0].UnitCount,
            group.Fits[0].FailureCount,
            evidence?.Fit.Model.Name ?? Words.Spelled(group.Fits[0].Status),
            .. names.Select(object? (name) => coefficients?.ContainsKey(name) == true ? coefficients[name] : null),
            .. options.Use is null ? [] : (object?[])[life?.Estimate, life?.Interval?.Lower, life?.Interval?.Upper],
        ];
    }
}
