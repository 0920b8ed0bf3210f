namespace LgReliability.Cli;

/// <summary>The results of lgrel forecast. Outside programs depend on the names in JSON and CSV.</summary>
internal sealed class ForecastOutput(FleetForecast forecast, ForecastOptions options, bool hasSchedule)
{
    private string Interval => $"{Words.Percent(forecast.Level)} interval";

    public Record Json()
    {
        IEnumerable<Record> Modes(Func<FleetForecast, IReadOnlyList<PeriodForecast>> scheduleOf) =>
            from mode in forecast.Modes
            let schedule = scheduleOf(mode.Value)
            select WithSchedule(
                WithCount(new() { { "mode", mode.Key }, { "stock", schedule[^1].Stock } }, schedule[^1].Cumulative),
                schedule
            );
        Record WithModes(Record record, Func<FleetForecast, IReadOnlyList<PeriodForecast>> scheduleOf)
        {
            if (forecast.Modes.Count > 0)
                record.Add("modes", Modes(scheduleOf));
            return record;
        }

        var json = new Record
        {
            { "horizon", forecast.Horizon },
            { "level", forecast.Level },
            { "total", WithSchedule(With([], forecast.Total), forecast.Schedule) },
            {
                "groups",
                forecast.Groups.Select(
                    (group, i) =>
                        WithModes(WithSchedule(With(Named(group), group.Failures), group.Schedule), part => part.Groups[i].Schedule)
                )
            },
        };
        return WithModes(json, part => part.Schedule);
    }

    /// <summary>A row for each group, or for each group and period, and then the same for the total. Those of each mode follow.</summary>
    public List<Record> Rows(bool hasGroups) =>
        forecast.Modes.Count == 0
            ? RowsOf(forecast, hasGroups)
            :
            [
                .. RowsOf(forecast, hasGroups).Select(row => row.OfMode(null)),
                .. forecast.Modes.SelectMany(mode => RowsOf(mode.Value, hasGroups).Select(row => row.OfMode(mode.Key))),
            ];

    public void WriteTable(TextWriter writer)
    {
        var table = new TextTable("group", "model", "fit", ">running", ">expected", Interval, ">stock");
        foreach (var group in forecast.Groups)
            table.Add(
                group.Name ?? "",
                group.Fit.Model.Name,
                Words.Spelled(group.Source),
                $"{group.Failures.Running}",
                Words.Number(group.Failures.Expected),
                Range(group.Failures),
                hasSchedule ? $"{group.Schedule[^1].Stock}" : ""
            );
        table.WriteTo(writer);
        if (hasSchedule)
            WriteSchedule(writer);

        if (forecast.Modes.Count > 0)
            WriteModes(writer);
        var total = forecast.Total;
        string what = options.Renew ? "failures, with those of the replacements," : "to fail",
            warranty = options.Warranty is { } age ? $" and before the age of {WithUnit(age)}" : "";
        writer.WriteLine(
            $"\nOf {Words.Count(total.Running, "running unit")}, expect {Words.Number(total.Expected)} {what} within "
                + $"{WithUnit(forecast.Horizon)}{warranty} ({Interval}: {Range(total)})."
        );
    }

    private static string Range(FailureForecast failures) => $"{failures.Lower} to {failures.Upper}";

    private static string? Date(PeriodForecast period) => period.EndDate?.ToString("yyyy-MM-dd", null);

    private static Record Named(GroupForecast group) =>
        new()
        {
            { "group", group.Name },
            { "model", group.Fit.Model.Name },
            { "source", Words.Spelled(group.Source) },
        };

    public static Record With(Record record, FailureForecast failures)
    {
        record.Add("running", failures.Running);
        return WithCount(record, failures);
    }

    private static Record With(Record record, PeriodForecast period, int index)
    {
        record.Add("period", index + 1);
        record.Add("end", period.End);
        record.Add("date", Date(period));
        WithCount(record, period.Failures).Add("cumulative", WithCount([], period.Cumulative));
        record.Add("stock", period.Stock);
        return record;
    }

    private static Record WithCount(Record record, FailureForecast failures)
    {
        record.Add("expected", failures.Expected);
        record.Add("lower", failures.Lower);
        record.Add("upper", failures.Upper);
        return record;
    }

    private string WithUnit(double time) => TimeText.Of(time, forecast.Unit);

    private Record WithSchedule(Record record, IReadOnlyList<PeriodForecast> schedule)
    {
        if (hasSchedule)
            record.Add("schedule", schedule.Select((period, i) => With([], period, i)));
        return record;
    }

    private List<Record> RowsOf(FleetForecast part, bool hasGroups)
    {
        IEnumerable<Record> Of(Func<Record> name, IReadOnlyList<PeriodForecast> schedule) =>
            schedule.Select((period, i) => hasSchedule ? With(name(), period, i) : With(name(), period.Failures));
        return
        [
            .. part.Groups.SelectMany(group => Of(() => Named(group), group.Schedule)),
            .. hasGroups ? Of(() => new() { { "source", "total" } }, part.Schedule) : [],
        ];
    }

    private void WriteModes(TextWriter writer)
    {
        var table = new TextTable("mode", ">until", "date", ">expected", Interval, ">stock");
        foreach (var (name, part) in forecast.Modes.OrderByDescending(mode => mode.Value.Total.Expected))
        {
            foreach (var period in hasSchedule ? part.Schedule : [part.Schedule[^1]])
                table.Add(
                    name,
                    Words.Number(period.End),
                    Date(period) ?? "",
                    Words.Number(period.Cumulative.Expected, 3),
                    Range(period.Cumulative),
                    $"{period.Stock}"
                );
        }

        writer.WriteLine();
        table.WriteTo(writer);
    }

    private void WriteSchedule(TextWriter writer)
    {
        var table = new TextTable(">period", ">until", "date", ">expected", Interval, ">so far", Interval, ">stock");
        foreach (var (i, period) in forecast.Schedule.Index())
            table.Add(
                $"{i + 1}",
                Words.Number(period.End),
                Date(period) ?? "",
                Words.Number(period.Failures.Expected, 3),
                Range(period.Failures),
                Words.Number(period.Cumulative.Expected, 3),
                Range(period.Cumulative),
                $"{period.Stock}"
            );
        writer.WriteLine();
        table.WriteTo(writer);
    }
}
