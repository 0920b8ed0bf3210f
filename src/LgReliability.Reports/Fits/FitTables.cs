namespace LgReliability.Reports.Fits;

/// <summary>The numbers behind a group's findings.</summary>
internal static class FitTables
{
    public static Html Ranking(GroupFit group)
    {
        Html Row(LifetimeFit fit)
        {
            if (!fit.HasEstimate)
            {
                string reason = $"{Words.Spelled(fit.Status)}: {fit.Message}";
                return $"<tr><th>{fit.Model.Title}</th><td colspan=\"5\" class=\"text quiet\">{reason}</td></tr>";
            }

            string weight = Words.Fixed(100 * group.AkaikeWeight(fit.Model.Name), 0);
            string edge = fit.Status == FitStatus.Boundary ? " (boundary)" : "";
            return $"""
                <tr><th>{fit.Model.Title}</th><td>{weight}%</td><td>{Words.Fixed(fit.Aic, 1)}</td>
                <td class="minor">{Words.Fixed(fit.Bic, 1)}</td><td class="minor">{Words.Fixed(-2 * fit.LogLikelihood, 1)}</td>
                <td class="text">{Estimates(fit)}{edge}</td></tr>
                """;
        }

        return $"""
            <div class="scroll"><table class="ranking"><thead><tr><th>Model</th><th>Akaike weight</th><th>AIC</th><th class="minor">BIC</th>
            <th class="minor">−2 ln L</th><th class="text minor">Estimate ± standard error</th></tr></thead>
            <tbody>{Html.Each(group.Fits, Row)}</tbody></table></div>
            """;
    }

    public static Html Lives(GroupFit group, double level)
    {
        if (group.Best is not { Distribution: { } life } best)
            return Html.Empty;
        Html BLife(double share)
        {
            string range =
                FitPlots.HasIntervals(best) && best.QuantileInterval(share, level) is var interval
                    ? $"{Words.Range(interval.Lower, interval.Upper)} ({Words.Percent(level)})"
                    : "";
            return $"""
                <div><dt>B{Words.Number(100 * share)} life: {Words.Percent(share)} failed</dt>
                <dd><b>{Words.Number(life.Quantile(share))}</b> <span class="quiet">{range}</span></dd></div>
                """;
        }

        return $"<dl class=\"lives\">{Html.Each([0.01, 0.1, 0.5], BLife)}</dl>";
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
