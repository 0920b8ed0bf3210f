using LgReliability.Reports.Fits;
using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Regressions;

/// <summary>The numbers behind a regression's findings.</summary>
internal static class StressTables
{
    public static Html Of(StressEvidence evidence)
    {
        Html lives = evidence.Use is null
            ? Html.Empty
            : FitTables.Lives(evidence.Life, evidence.Level, $"{evidence.Basis}, at {evidence.UseInWords}");
        return $"""
            {lives}
            <h3>Models</h3>{FitTables.Ranking(evidence.Models.Group)}
            <p class="quiet">The parameters are those where every term is 0.</p>
            <h3>Effects under {evidence.Fit.Model.Title}</h3>{Coefficients(evidence)}{Terms(evidence)}
            {(evidence.Levels.Count > 0 ? Levels(evidence) : Html.Empty)}
            """;
    }

    private static string Range(ConfidenceInterval interval) => Words.Range(interval.Lower, interval.Upper);

    private static Html Coefficients(StressEvidence evidence)
    {
        var regression = evidence.Regression;
        var (errors, ratios) = (regression.CoefficientErrors, regression.HazardRatios);
        Column[] ratio = ratios.Count > 0 ? [new("Hazard ratio", IsMinor: true)] : [];
        return Column.Table(
            [
                new("Term", IsText: true),
                new("Coefficient"),
                new("Standard error", IsMinor: true),
                new($"{Words.Percent(evidence.Level)} interval"),
                .. ratio,
            ],
            regression.Coefficients.Select(
                string[] (pair) =>
                    [
                        pair.Key,
                        Words.Number(pair.Value),
                        errors.TryGetValue(pair.Key, out double error) ? Words.Number(error, 3) : "",
                        Range(regression.CoefficientInterval(pair.Key, evidence.Level)),
                        Words.Number(ratios.GetValueOrDefault(pair.Key)),
                    ]
            )
        );
    }

    private static Html Terms(StressEvidence evidence)
    {
        string tests = string.Join("; ", evidence.TermTests.Select(test => $"{test.Hypothesis}, {GroupFindings.PValue(test.PValue)}"));
        string sentence = tests == "" ? "" : $" Likelihood-ratio tests: {tests}.";
        return $"<p class=\"quiet\">A positive coefficient means a longer life.{sentence}</p>";
    }

    private static Html Levels(StressEvidence evidence)
    {
        string[] Row(StressLevel level)
        {
            var factor = evidence.Use is { } use
                ? evidence.Regression.AccelerationInterval(level.Conditions, use, evidence.Level)
                : (ConfidenceInterval?)null;
            return
            [
                level.Name,
                Words.Number(level.Sample.UnitCount),
                Words.Number(level.Sample.FailureCount),
                Words.Number(evidence.Fit.At([.. level.Conditions]).Distribution!.Quantile(0.1)),
                Words.Number(factor?.Estimate),
                factor is { } known ? Range(known) : "",
            ];
        }

        Column[] factors = evidence.Use is null
            ? []
            : [new("Acceleration"), new($"{Words.Percent(evidence.Level)} interval", IsMinor: true)];
        Html table = Column.Table(
            [new("Level", IsText: true), new("Units", IsMinor: true), new("Failures", IsMinor: true), new("Fitted B10"), .. factors],
            evidence.Levels.Select(Row)
        );
        string note =
            (evidence.Use is null ? "" : "Acceleration: how many hours of use one hour at that level stands for. ")
            + (
                evidence.Levels[0].IsBand
                    ? "The conditions hardly repeat, so units are sorted into bands, each shown at its middle unit."
                    : ""
            );
        return $"<h3>Levels of stress</h3>{table}<p class=\"quiet\">{note}</p>";
    }
}
