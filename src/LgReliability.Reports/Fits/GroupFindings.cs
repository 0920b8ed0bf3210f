namespace LgReliability.Reports.Fits;

/// <summary>What one group's fits mean, in plain words.</summary>
internal static class GroupFindings
{
    private const int FewFailures = 10;

    public static string NoFit(GroupFit group) => $"No model could be fitted: {group.Fits[0].Message}.";

    public static IEnumerable<string> Findings(Evidence evidence, Criterion criterion, bool speaksOfAgeing = true)
    {
        if (evidence.Plausible.Count > 0)
        {
            yield return Lead(evidence, criterion);
            if (speaksOfAgeing)
                yield return Ageing.Finding(evidence);
        }
        else
        {
            var best = evidence.Best;
            yield return $"No model describes these data: {best.Model.Title}{(evidence.Group.Fits.Count > 1 ? " ranks first, but" : "")} "
                + $"fails the lack-of-fit test ({PValue(best.TestLackOfFit()!.PValue)}). So no conclusion is drawn from a model.";
        }

        if (evidence.Life(0.1) is { Estimate: { } age } life)
        {
            var (opening, basis) = evidence.Plausible.Count == 0 ? ($"By {evidence.CurveName}, a", "") : ("A", $" {evidence.Basis}");
            string interval = life.Range is { } range ? $" ({Words.Percent(evidence.Level)} interval{basis}: {range})" : "";
            string beyond = life.IsBeyondOldest ? ", which no unit has reached" : "";
            yield return double.IsFinite(age)
                ? $"{opening} tenth fail by age {Words.Number(age)}{interval}{beyond}."
                : $"By the fit, fewer than a tenth ever fail{(life.Range is null ? "" : $"; B10 could be {life.Range}")}.";
        }
    }

    public static IEnumerable<string> Cautions(Evidence evidence)
    {
        var best = evidence.Plausible.Count > 0 ? evidence.Plausible[0] : evidence.Best;
        if (best.Message is { } message)
            yield return $"{best.Model.Title}: {message}.";
        if (best.FailureCount < FewFailures && !best.IsPartiallyPooled)
            yield return $"The fit rests on only {Words.Count(best.FailureCount, "failure")}, so the findings and intervals are rough.";
        if (evidence.Sample is not { } sample)
            yield return "The fits were saved without their data, so nothing here is tested, or marked as beyond them.";
        else if (evidence.Plausible.Any(fit => fit.Distribution!.Median > sample.LongestTime))
            yield return $"No unit is older than {Words.Number(sample.LongestTime)}. Any figure for a greater age is a model's guess.";
        if (evidence is { FirstWatched: > 0, Plausible.Count: > 0 })
            yield return $"No unit was watched before age {Words.Number(evidence.FirstWatched)}. Earlier failures are a model's guess.";
        if (evidence.Sample is { IsRightTruncated: true })
            yield return "The plots show no data, since right-truncated rows give no curve without a model.";
        else if (evidence is { Sample: not null, IsFreeShape: false } && best.TestLackOfFit() is null)
            yield return "The data are too few to test whether any model fits.";
        if (evidence is { Plausible: [_], Group.Fits: [_], IsFreeShape: false })
            yield return "The intervals take the one model as true. Fit several to see how much that matters.";
        if (evidence.Plausible.Where(fit => !fit.HasIntervals).Select(fit => fit.Model.Title).ToList() is [_, ..] lacking)
            yield return $"The intervals leave out {string.Join(" and ", lacking)}: a boundary fit in a file of version 1 has none.";
        foreach (var broken in evidence.Group.Fits.Where(fit => fit.Status == FitStatus.Failed))
            yield return $"{broken.Model.Title} broke: {broken.Message}.";
    }

    public static string PValue(double p) => p < 0.001 ? "p < 0.001" : $"p = {Words.Number(p, 2)}";

    public static string Lead(Evidence evidence, Criterion criterion)
    {
        double? Score(LifetimeFit fit) => criterion == Criterion.Bic ? fit.Bic : fit.Aic;
        var (group, best) = (evidence.Group, evidence.Best);
        if (evidence.IsFreeShape)
            return "The hazard is of free shape: it follows the data, and no family of models is taken as true.";
        if (evidence.Plausible[0] != best)
        {
            return $"{best.Model.Title} ranks first, but fails the lack-of-fit test ({PValue(best.TestLackOfFit()!.PValue)}). "
                + $"{evidence.Plausible[0].Model.Title} is close behind, and is not rejected.";
        }

        var rival = evidence.Plausible.ElementAtOrDefault(1) ?? group.Fits.ElementAtOrDefault(1);
        if (rival is not { HasEstimate: true } || Score(rival) - Score(best) is not { } lead)
            return $"{best.Model.Title} is the only model {(group.Fits.Count == 1 ? "that was fitted" : "with an estimate")}.";
        var (first, next) = (best.Model.Title, rival.Model.Title);
        string margin = $"{Words.Fixed(lead, 1)} {criterion.ToString().ToUpperInvariant()} points behind";
        return evidence.Plausible.Count > 1 ? $"{first} fits best, but the data cannot tell it from {next}, which is {margin}."
            : Misfit.Fails(rival) ? $"{first} fits best: {next} is {margin}, and fails the lack-of-fit test."
            : $"{first} {(lead < 10 ? "" : "clearly ")}fits best: {next} is {margin}.";
    }
}
