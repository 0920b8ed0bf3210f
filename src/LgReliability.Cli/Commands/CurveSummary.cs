namespace LgReliability.Cli;

/// <summary>What is read off each group's curve, and the test between the groups.</summary>
internal sealed class CurveSummary(
    Fleet fleet,
    List<(string? Name, SurvivalCurve Curve)> curves,
    double[] probabilities,
    double[] ages,
    double? horizon,
    Terminal terminal
)
{
    public static readonly string[] Columns = ["group", "quantity", "at", "estimate", "standardError", "lower", "upper", "atRisk"];

    private enum Quantity
    {
        Quantile,
        RestrictedMean,
        Survival,
    }

    /// <summary>One row for each group and quantity. "at" is a quantile's probability, or else an age.</summary>
    public IEnumerable<object?[]> Rows() =>
        Readings()
            .Select(
                object?[] (row) =>
                    [
                        row.Group,
                        Words.Spelled(row.Quantity),
                        row.At,
                        row.Value.Estimate,
                        row.Value.StandardError,
                        row.Value.Lower,
                        row.Value.Upper,
                        row.AtRisk,
                    ]
            );

    public Record AddTo(Record json)
    {
        json.Add("summary", Rows().Select(row => Record.Of(Columns, row)));
        json.Add("logRank", Test() is { } test ? Of(test) : null);
        return json;
    }

    public void WriteTo(TextWriter writer, double level)
    {
        var table = new TextTable("group", "quantity", ">estimate", $"{Words.Percent(level)} interval", ">at risk");
        foreach (var (group, quantity, at, value, atRisk) in Readings())
        {
            string unknown = quantity == Quantity.Quantile ? "not reached" : "past the data";
            table.Add(
                group ?? "",
                quantity switch
                {
                    Quantity.Quantile => at == 0.5 ? "median" : $"{Words.Percent(at)} failed",
                    Quantity.RestrictedMean => $"mean life up to {Words.Number(at, 6)}",
                    _ => $"survival at {Words.Number(at, 6)}",
                },
                value.Estimate is null ? unknown : Words.Number(value.Estimate),
                (value.Lower, value.Upper) switch
                {
                    ({ } lower, { } upper) => Words.Range(lower, upper),
                    ({ } lower, null) => $"{Words.Number(lower)} or more",
                    _ => "",
                },
                atRisk is null ? "" : Words.Number(atRisk, 6)
            );
        }

        table.WriteTo(writer);
        if (Test() is not { } test)
            return;
        writer.WriteLine(
            test.PValue is null
                ? $"\nThe groups are not compared: {test.Message}."
                : $"\nLog-rank test of one curve for all groups: chi-square {Words.Number(test.Statistic)} on {test.DegreesOfFreedom} df, "
                    + $"p = {Words.Number(test.PValue, 3)}{(test.Message is null ? "" : $"; {test.Message}")}."
        );
    }

    private static Record Of(LogRankTest test) =>
        new()
        {
            { "statistic", test.Statistic },
            { "degreesOfFreedom", test.DegreesOfFreedom },
            { "pValue", test.PValue },
            { "message", test.Message },
            {
                "groups",
                test.Groups.Select(group => Record.Of(["group", "observed", "expected"], [group.Name, group.Observed, group.Expected]))
            },
        };

    private LogRankTest? Test() => fleet.Count > 1 ? LogRankTest.Compare(fleet, terminal.Stopping) : null;

    private IEnumerable<(string? Group, Quantity Quantity, double At, CurveEstimate Value, double? AtRisk)> Readings()
    {
        foreach (var (name, curve) in curves)
        {
            foreach (double probability in probabilities.Append(0.5).Distinct().Order())
                yield return (name, Quantity.Quantile, probability, curve.Quantile(probability), null);
            yield return (name, Quantity.RestrictedMean, horizon ?? curve.LastAge, curve.RestrictedMean(horizon ?? curve.LastAge), null);
            foreach (double age in ages)
                yield return (name, Quantity.Survival, age, curve.SurvivalInterval(age), curve.AtRisk(age));
        }
    }
}
