using LgReliability.Reports.Fits;

namespace LgReliability.Reports.Regressions;

/// <summary>What one group's regressions mean, in plain words.</summary>
internal static class StressFindings
{
    private const int MostEffects = 4;
    private const int FailuresForEachCoefficient = 10;

    public static IEnumerable<string> Findings(StressEvidence evidence, Criterion criterion)
    {
        bool fits = evidence.Models.Plausible.Count > 0;
        if (fits && evidence.Use is not null && evidence.Life(0.1) is { Estimate: < double.PositiveInfinity } life)
        {
            yield return $"At {evidence.UseInWords}, a tenth fail by age {Words.Number(life.Estimate)} "
                + $"({Words.Percent(evidence.Level)} interval {evidence.Basis}: {life.Range}).";
        }

        yield return fits
            ? GroupFindings.Lead(evidence.Models, criterion)
            : $"No model describes these data: {evidence.Fit.Model.Title} ranks first, but fails the lack-of-fit test "
                + $"({GroupFindings.PValue(evidence.Fit.TestLackOfFit()!.PValue)}). What follows is only what that model says.";
        foreach (string effect in Effects(evidence))
            yield return effect;

        // A shape that does differ is among the fits' warnings.
        if (evidence.Regression.TestCommonShape() is { PValue: >= Misfit.Level } shape)
            yield return $"The data do not speak against {shape.Hypothesis} ({GroupFindings.PValue(shape.PValue)}).";
    }

    public static IEnumerable<string> Cautions(StressEvidence evidence)
    {
        var (fit, regression) = (evidence.Fit, evidence.Regression);
        if (evidence.Refusal is { } refusal)
            yield return $"There is no life at the conditions of use. {refusal}";
        if (evidence.Extrapolations.Count > 0)
            yield return $"{string.Join("; ", evidence.Extrapolations)}. The intervals take the life-stress law as true out there.";
        else if (IsMilderThanAnyFailure(evidence))
            yield return "No unit failed under conditions as mild as those of use, so the life there rests on the life-stress law.";
        if (fit.Message is { } message)
            yield return $"{fit.Model.Title}: {message}.";
        if (fit.FailureCount < FailuresForEachCoefficient * regression.Coefficients.Count)
        {
            yield return $"The fit rests on only {Words.Count(fit.FailureCount, "failure")} for "
                + $"{Words.Count(regression.Coefficients.Count, "coefficient")}, so the findings and intervals are rough.";
        }

        if (evidence.Levels.Count == 0)
            yield return "The fits were saved without their data, so nothing here is tested or plotted.";
        else if (regression.TestCommonShape() is not { } shape)
            yield return "It could not be tested whether the shape is the same at every level of stress, as the regression assumes.";
        else if (shape.PValue < Misfit.Level)
            yield return $"The data speak against {shape.Hypothesis} ({GroupFindings.PValue(shape.PValue)}), which the regression assumes.";
        if (evidence.Models.Group.Fits.Count == 1)
            yield return "The intervals take the one model as true. Fit several to see how much that matters.";
    }

    private static bool IsMilderThanAnyFailure(StressEvidence evidence) =>
        evidence is { Use: { } use, Levels: [{ IsBand: false }, ..] }
        && evidence.Levels.All(level =>
            level.Sample.FailureCount == 0 || evidence.Regression.Speed([.. level.Conditions]) > evidence.Regression.Speed(use)
        );

    /// <summary>The clear effects, the surest first, and then one sentence for the others.</summary>
    private static IEnumerable<string> Effects(StressEvidence evidence)
    {
        var all = evidence
            .Regression.Coefficients.Keys.Select(name =>
                (Name: name, Interval: evidence.Regression.CoefficientInterval(name, evidence.Level))
            )
            .ToLookup(effect => effect.Interval.Lower > 0 || effect.Interval.Upper < 0);
        var clear = all[true]
            .OrderBy(effect => (effect.Interval.Upper - effect.Interval.Lower) / Math.Abs(effect.Interval.Estimate))
            .ToList();
        foreach (var (name, interval) in clear.Take(MostEffects))
            yield return InWords(name, interval, evidence.Regression.Covariates.FirstOrDefault(covariate => covariate.Name == name));
        if (clear.Count > MostEffects)
            yield return $"Life also depends on {Words.List(clear.Skip(MostEffects).Select(effect => effect.Name))}.";
        if (all[false].Any())
            yield return $"The data do not show an effect of {Words.List(all[false].Select(effect => effect.Name))}.";
    }

    private static string InWords(string name, ConfidenceInterval coefficient, Covariate? covariate)
    {
        string Shown(Func<double, double> scale, string unit = "") =>
            $"{Words.Number(scale(coefficient.Estimate), 3)}{unit} ({Words.Percent(coefficient.Level)} interval: "
            + $"{Words.Number(scale(coefficient.Lower), 3)} to {Words.Number(scale(coefficient.Upper), 3)})";

        // The step that changes life by a factor that is easy to read.
        double size = Math.Abs(coefficient.Estimate),
            step = size is > 0.01 and < 5 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(0.5 / size)));
        return covariate?.Kind switch
        {
            CovariateKind.Arrhenius => $"The activation energy, from {Words.Quote(covariate.Column)}, is {Shown(value => value, " eV")}.",
            CovariateKind.Log => $"Life goes as {Words.Quote(covariate.Column)} to the power {Shown(value => value)}.",
            CovariateKind.Number =>
                $"A rise of {Words.Number(step)} in {Words.Quote(name)} multiplies life by {Shown(value => Math.Exp(step * value))}.",
            _ => $"Against the first level, {Words.Quote(name)} multiplies life by {Shown(Math.Exp)}.",
        };
    }
}
