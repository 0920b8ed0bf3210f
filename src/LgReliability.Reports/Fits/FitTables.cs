namespace LgReliability.Reports.Fits;

/// <summary>The numbers behind a group's findings.</summary>
internal static class FitTables
{
    public static Html Ranking(GroupFit group)
    {
        var plausible = group.GetPlausibleFits();
        Html Row(LifetimeFit fit)
        {
            if (!fit.HasEstimate)
            {
                string reason = $"{Words.Spelled(fit.Status)}: {fit.Message}";
                return $"<tr><th>{fit.Model.Title}</th><td colspan=\"6\" class=\"text quiet\">{reason}</td></tr>";
            }

            string weight = Words.Fixed(100 * group.AkaikeWeight(fit.Model.Name), 0);
            string edge = fit.Status == FitStatus.Boundary ? " (boundary)" : "";
            string intercept = fit.Regression?.Intercept is { } own ? $" with the intercept {Words.Number(own)}" : "";
            return $"""
                <tr class="{(plausible.Contains(fit) ? "plausible" : "")}"><th>{fit.Model.Title}</th><td>{weight}%</td>
                <td>{LackOfFit(fit)}</td><td class="minor">{Words.Fixed(fit.Aic, 1)}</td>
                <td class="minor">{Words.Fixed(fit.Bic, 1)}</td><td class="minor">{Words.Fixed(-2 * fit.LogLikelihood, 1)}</td>
                <td class="text">{Estimates(fit)}{intercept}{edge}</td></tr>
                """;
        }

        return $"""
            <div class="scroll"><table class="ranking"><thead><tr><th>Model</th><th>Akaike weight</th><th>Lack of fit, p</th>
            <th class="minor">AIC</th><th class="minor">BIC</th><th class="minor">−2 ln L</th>
            <th class="text minor">Estimate ± standard error</th></tr></thead>
            <tbody>{Html.Each(group.Fits, Row)}</tbody></table></div>
            <p class="quiet">Bold: the plausible models, which are within 4 points of the first and do not fail the test at 5%.</p>
            """;
    }

    public static Html Lives(Evidence evidence) =>
        Lives(
            evidence.Life,
            evidence.Level,
            evidence.Plausible.Count == 0 ? $"from {evidence.CurveName}, without a model" : evidence.Basis
        );

    /// <param name="lifeAt">The life by which a share has failed.</param>
    /// <param name="level">The level of its interval.</param>
    /// <param name="basis">Whose uncertainty that holds.</param>
    public static Html Lives(Func<double, BLife> lifeAt, double level, string basis)
    {
        Html Entry(BLife life) =>
            $"""
                <div><dt>{life.Name} life: {Words.Percent(life.Share)} failed</dt>
                <dd><b>{(life.Estimate is null ? "unknown" : Words.Number(life.Estimate))}</b> <span class="quiet">{life.Range}</span>
                {Html.If(life.IsBeyondOldest, $"<span class=\"beyond\">beyond the oldest unit</span>")}</dd></div>
                """;
        BLife[] lives = [lifeAt(0.01), lifeAt(0.1), lifeAt(0.5)];
        string note = Array.Exists(lives, life => life.Range is not null) ? $"With {Words.Percent(level)} intervals {basis}." : "";
        return $"<dl class=\"lives\">{Html.Each(lives, Entry)}</dl><p class=\"quiet\">{note}</p>";
    }

    private static Html LackOfFit(LifetimeFit fit)
    {
        if (fit.TestLackOfFit() is not { } test)
            return $"<span class=\"quiet\">untested</span>";
        string p = test.PValue < 0.001 ? "< 0.001" : Words.Number(test.PValue, 2),
            detail = $"χ² = {Words.Fixed(test.Statistic, 1)} on {Words.Number(test.DegreesOfFreedom)} degrees of freedom";
        return $"<span class=\"{(Misfit.Fails(fit) ? "fails" : "")}\" title=\"{detail}\">{p}</span>";
    }

    /// <summary>A line may break between parameters, but not inside a number.</summary>
    private static Html Estimates(LifetimeFit fit) =>
        Html.Each(fit.Parameters.Index(), Html (part) =>
        {
            var (name, value) = part.Item;
            string error = fit.StandardErrors.TryGetValue(name, out double known) ? $" ± {Words.Number(known, 3)}" : "";
            return $"<span>{name} {Words.Number(value)}{error}{(part.Index < fit.Parameters.Count - 1 ? "," : "")}</span> ";
        });
}
