using System.Globalization;

namespace LgReliability.Files;

/// <summary>The columns in which a shipment was watched, and whether it has lived on unwatched since.</summary>
internal sealed record Watch(Shipment Shipment, int First, int Periods, bool IsCutOff)
{
    public IEnumerable<long?> Counts => Shipment.Returns.Skip(First).Take(Periods);
}

/// <summary>Writes a chart's shipments as a table of intervals, which keeps the columns that hold no returns.</summary>
internal sealed class ChartIntervals(Table table, ChartCells cells, ChartCalendar calendar)
{
    private ChartHeader Chart => table.Header.Chart!;

    private TimeUnit? Unit => calendar.Unit ?? table.Options.Unit;

    /// <param name="watches">One for each shipment.</param>
    /// <param name="now">The date on which the chart ends, if it has dates.</param>
    public Table ToTable(Watch[] watches, DateTime? now)
    {
        int[] kept = [.. Enumerable.Range(0, table.Columns.Length).Where(i => i < Chart.First || i >= Chart.First + Chart.Count)];
        var rows = watches.SelectMany(watch => Rows(watch, kept).Select(row => (watch.Shipment.Line, Cells: row))).ToList();
        string[] Renumbered(IReadOnlyList<string> names) =>
            [
                .. names.Select(name =>
                    int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number > Chart.First
                        ? $"{number - Chart.Count}"
                        : name
                ),
            ];
        string[] names = [.. kept.Select(column => table.Columns[column]), "Lower", "Upper", "Count", "InService"];
        return table with
        {
            Options = table.Options with
            {
                StartColumn = null,
                EventColumn = "none",
                GroupColumns = Renumbered(table.Options.GroupColumns),
                DayFirst = null,
                Unit = Unit,
            },
            Header = table.Header with { Names = names, Below = [.. rows.Take(Sample.Length).Select(row => row.Cells)], Chart = null },
            OpenFile = _ => new ListRows(rows),
            Roles = new()
            {
                [Role.List] =
                [
                    Array.IndexOf(kept, cells.UnitsColumn),
                    .. cells.PeriodColumn is { } column ? [Array.IndexOf(kept, column)] : (int[])[],
                ],
                [Role.Lower] = [kept.Length],
                [Role.Upper] = [kept.Length + 1],
                [Role.Count] = [kept.Length + 2],
                [Role.InService] = [kept.Length + 3],
            },
            StartOfLine = Starts(watches, now).GetValueOrDefault,
        };
    }

    private IEnumerable<string[]> Rows(Watch watch, int[] kept)
    {
        string[] Row(long lower, long? upper, long count) =>
            [
                .. kept.Select(column => Sample.Cell(watch.Shipment.Cells, column)),
                .. ((long?[])[lower, upper, count, upper is null && !watch.IsCutOff ? 1 : 0]).Select(number =>
                    number?.ToString(CultureInfo.InvariantCulture) ?? ""
                ),
            ];
        foreach (var (period, count) in watch.Counts.Index().Where(cell => cell.Item > 0))
            yield return Row(period * calendar.Step, (period + 1) * calendar.Step, count!.Value);
        if (watch.Shipment.Units - watch.Counts.Sum() is > 0 and var survivors)
            yield return Row(watch.Periods * calendar.Step, null, survivors);
    }

    /// <summary>Months differ in length, so a start is counted back from the chart's end, on which all rows then agree.</summary>
    private Dictionary<long, DateTime?> Starts(Watch[] watches, DateTime? now)
    {
        Dictionary<long, DateTime?> starts = [];
        var (positions, step) = (calendar.Positions, calendar.Step);
        int newest = Array.IndexOf(positions ?? [], positions?.Max());
        foreach (var (watch, position) in watches.Zip(positions ?? []))
        {
            int age = watch.IsCutOff ? positions![newest] - position + watches[newest].Periods * step : watch.Periods * step;
            starts[watch.Shipment.Line] = now?.Year > 1000 && age < 10_000 ? now - Unit?.Length() * age : null;
        }

        return starts;
    }
}
