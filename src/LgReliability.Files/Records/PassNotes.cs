namespace LgReliability.Files;

/// <summary>What a user is told at the end of a pass: the columns that were taken, what they held, and what was assumed.</summary>
internal sealed class PassNotes(RecordSource file, RowParser parser, RunningTotals totals)
{
    private ColumnChoice Columns => file.Columns;

    private LifetimeFileOptions Options => file.Table.Options;

    public void Give()
    {
        bool isUnitNews = Columns[Role.Start] is not null || Options.Unit is not null;
        string reading = parser.Events?.Reading is { } events ? $"; {events}" : "",
            unit = isUnitNews ? $"; ages in {Words.Spelled(Columns.Unit!.Value)}" : "";
        string found =
            Options.Purpose == ReadPurpose.Score ? Words.Count(totals.Rows, "row")
            : Columns[Role.System] is not null ? Words.Count(totals.Failures, "repair")
            : $"{Words.Count(totals.Failures, "failure")} and {Words.Count(totals.Running, "running unit")}";
        Note($"{file.Table.Name}: {Columns}{reading}{unit}; {found}.");
        file.WarnOfRepairs(parser.Events);
        if (Options.Purpose != ReadPurpose.Score && Columns[Role.System] is null)
            NoteOutcomes();
        if (parser.EmptyEntries > 0 && Columns[Role.System] is null)
            Note($"The entry age is empty on {Words.Count(parser.EmptyEntries, "row")}, and is taken as 0: watched from new.");
        if (totals.RowsWithoutGroup > 0)
            Note(
                $"The group is empty on {Words.Count(totals.RowsWithoutGroup, "row")}; they form one group with an empty name."
                    + (
                        2 * totals.RowsWithoutGroup >= totals.Rows
                            ? " If these cells were merged, read the workbook itself, or fill them in."
                            : ""
                    )
            );
    }

    private void NoteOutcomes()
    {
        if (totals.Retired > 0 || Columns[Role.InService] is not null)
            Note(
                Invariant($"Of the running units, {totals.Running - totals.Retired:N0} in service and {totals.Retired:N0} retired")
                    + (parser.Today is { } today ? Invariant($" before {today:yyyy-MM-dd}") : "")
                    + ". A retired unit informs the fit, and is not forecast."
            );
        if (parser.Modes is { RunningWithMode: > 0 and var labelled })
            Note($"The mode is ignored on {Words.Count(labelled, "row")} whose units had not failed.");
        if (parser.Events is not null || Columns[Role.Time] is null)
            return;
        string option = Options.Spell(Role.Event);
        if (parser.Modes is not null)
            Note(
                "There is no event column, so a row with a mode is a failure, and any other is still running. "
                    + $"If not, name it with {option}."
            );
        else if (parser.HasMarks)
            Note("An age such as 7+ or >7 is a unit still running, and one such as <7 a unit found failed.");
        else if (Options.Purpose == ReadPurpose.Fit)
            Note($"There is no event column, so every row counts as a failure. If some units are still running, name it with {option}.");
        else if (Columns[Role.InService] is null)
            Note($"There is no event column, so every row is in service. If some units have failed, name it with {option}.");
    }

    private void Note(string text) => file.Notes.Add(text);
}
