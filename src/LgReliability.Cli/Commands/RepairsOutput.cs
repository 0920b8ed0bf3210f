namespace LgReliability.Cli;

/// <summary>The results of lgrel repairs. Outside programs depend on the names in JSON and CSV.</summary>
internal sealed class RepairsOutput(RepairAnalysis analysis, bool hasSteps, TimeUnit? unit)
{
    private string Interval => $"{Words.Percent(analysis.Level)} interval";

    private IEnumerable<Record> Steps =>
        (hasSteps ? analysis.Groups : [])
            .InBatches(16)
            .Select(group => (group.Name, group.Steps))
            .AsEnumerable()
            .SelectMany(group => group.Steps.Select(step => Of(group.Name, step)));

    public Record Json()
    {
        var json = new Record
        {
            { "level", analysis.Level },
            { "steps", Steps },
            { "fits", FitRecords.Of(analysis.Rates) },
            { "trends", analysis.Groups.SelectMany(group => group.Trends.Select(test => Of(group.Name, test))) },
            { "groups", analysis.Groups.Select(Of) },
        };
        if (analysis.Forecast is { } total)
        {
            json.Add("horizon", analysis.Horizon);
            json.Add("total", ForecastOutput.With([], total));
        }

        return json;
    }

    public void WriteCsv(Stream stream) =>
        CsvOutput.Write(stream, hasSteps ? Steps : analysis.Groups.Select(Of), hasSteps ? [Of(null, default(MeanCountStep))] : null);

    public void WriteTable(TextWriter writer)
    {
        foreach (var (i, group) in analysis.Groups.Index())
        {
            string name = group.Name is null ? "" : $"{Words.Printable(group.Name)}: ";
            writer.WriteLine(
                $"{(i > 0 ? "\n" : "")}{name}{Words.Count(group.Systems.Count, "system")}, {Words.Count(group.RepairCount, "repair")}"
            );
            if (hasSteps && group.RepairCount > 0)
                WriteSteps(writer, group);
            if (group.RepairCount > 0)
                WriteRates(writer, analysis.Rates.Groups[i]);
            writer.WriteLine(group.Finding);
            if (group.Forecast is { } forecast)
                writer.WriteLine(Expectation(forecast));
        }

        if (analysis is { Groups.Count: > 1, Forecast: { } total })
            writer.WriteLine($"\nAll groups together: {Expectation(total)}");
    }

    private static Record Of(string? group, MeanCountStep step) =>
        new()
        {
            { "group", group },
            { "time", step.Time },
            { "atRisk", step.AtRisk },
            { "repairs", step.Repairs },
            { "meanCount", step.MeanCount },
            { "standardError", step.StandardError },
            { "lower", step.Lower },
            { "upper", step.Upper },
            { "meanCost", step.MeanCost },
            { "costStandardError", step.CostStandardError },
            { "costLower", step.CostLower },
            { "costUpper", step.CostUpper },
        };

    private static Record Of(string? group, TrendTest test) =>
        Record.Of(["group", "test", "statistic", "pValue"], [group, test.Name, test.Statistic, test.PValue]);

    private static Record Of(RepairGroup group)
    {
        var record = new Record
        {
            { "group", group.Name },
            { "systems", group.Systems.Count },
            { "repairs", group.RepairCount },
            { "trend", Words.Spelled(group.Trend) },
            { "spread", group.Spread },
        };
        if (group.Forecast is { } forecast)
            ForecastOutput.With(record, forecast);
        record.Add("finding", group.Finding);
        record.Add("warnings", group.Warnings);
        return record;
    }

    private static void WriteRates(TextWriter writer, GroupFit rates)
    {
        var table = new TextTable("rate of repairs", ">-2lnL", ">AIC", ">BIC", ">weight", "estimate ± standard error");
        foreach (var fit in rates.Fits.Where(fit => fit.HasEstimate))
            table.Add(
                fit.Model.Name,
                Words.Fixed(-2 * fit.LogLikelihood, 2),
                Words.Fixed(fit.Aic, 2),
                Words.Fixed(fit.Bic, 2),
                Words.Fixed(rates.AkaikeWeight(fit.Model.Name), 3),
                string.Join(", ", FitTable.Estimates(fit))
            );
        table.WriteTo(writer);
        foreach (
            var alike in rates.Fits.Where(fit => fit.Message is not null).GroupBy(fit => $"{Words.Spelled(fit.Status)}: {fit.Message}")
        )
            writer.WriteLine(Words.Printable($"  {string.Join(", ", alike.Select(fit => fit.Model.Name))} ({alike.Key})"));
        writer.WriteLine();
    }

    private void WriteSteps(TextWriter writer, RepairGroup group)
    {
        static string Text(double? number) => number is null ? "" : Words.Number(number);
        static string Band(double? lower, double? upper) => lower is null ? "" : Words.Range(lower.Value, upper!.Value);
        var table = new TextTable(">age", ">at risk", ">repairs", ">mean count", ">error", Interval, ">mean cost", ">error", Interval);
        foreach (var step in group.Steps)
            table.Add(
                Words.Number(step.Time, 7),
                $"{step.AtRisk}",
                $"{step.Repairs}",
                Text(step.MeanCount),
                Text(step.StandardError),
                Band(step.Lower, step.Upper),
                Text(step.MeanCost),
                Text(step.CostStandardError),
                Band(step.CostLower, step.CostUpper)
            );
        table.WriteTo(writer);
        writer.WriteLine();
    }

    private string Expectation(FailureForecast forecast) =>
        $"Of {Words.Count(forecast.Running, "system")} in service, expect {Words.Number(forecast.Expected)} "
        + $"repairs within {TimeText.Of(analysis.Horizon!.Value, unit)} "
        + $"({Interval}: {forecast.Lower} to {forecast.Upper}).";
}
