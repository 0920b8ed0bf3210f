using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>One pass over a table's units. No row is dropped without a word: bad ones stop the pass at its end, or are counted.</summary>
internal sealed class RecordReader : IDisposable
{
    private const int MostWarnings = 8;

    private readonly ColumnChoice _columns;
    private readonly Table _table;
    private readonly LifetimeFileOptions _options;
    private readonly Action<string> _note;
    private readonly RecordSource _file;
    private readonly int[] _groups;
    private readonly BadRows _badRows;
    private readonly RunningTotals _totals = new();
    private readonly SummaryRows _summaries = new();
    private readonly HashSet<string> _doubtfulLabels = [];
    private Observation? _current;
    private char[] _joinedName = [];

    public RecordReader(RecordSource file)
    {
        (_columns, _table, _options, _note) = (file.Columns, file.Table, file.Table.Options, file.Notes.Add);
        _groups = _columns.All(Role.Group);
        _file = file;
        Parser = new RowParser(_columns, _note);
        _badRows = new BadRows(_columns, Parser.Events);
        Row = _table.OpenFile(_note);
    }

    public RowReader Row { get; }

    public RowParser Parser { get; }

    /// <summary>The current unit; null where its age is missing and that is allowed.</summary>
    public Observation? Current => _current;

    public ReadOnlySpan<char> Group => _groups is [var only] ? Row[only] : JoinedName();

    [MethodImpl(RowReader.EveryRow)]
    public bool MoveNext()
    {
        while (_table.MoveNext(Row))
        {
            if ((Row.Line & 0x3FFF) == 0)
                Advance();
            var fault = Parser.Parse(Row, out _current);
            if ((fault is null && !SummaryRows.HasLabel(Row)) || !SetsAside(fault))
            {
                _totals.Add(_current, HasGroup(), Parser.Details.IsRetired);
                return true;
            }
        }

        Finish();
        return false;
    }

    public void Dispose() => Row.Dispose();

    private void Advance()
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        _options.Progress?.Report(Row.Progress);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasGroup()
    {
        foreach (int column in _groups)
        {
            if (Row[column].IsEmpty)
                return false;
        }

        return true;
    }

    private ReadOnlySpan<char> JoinedName()
    {
        int length = 0;
        foreach (int column in _groups)
            length = GroupName.Append(Row[column], ref _joinedName, length);
        return _joinedName.AsSpan(0, Math.Max(length - 1, 0));
    }

    /// <summary>Notes a row that is no unit, or counts a bad one. Returns false for a good row after all.</summary>
    private bool SetsAside(RowFault? fault)
    {
        string? what = WhatElse(fault);
        if (what is not null)
            _note($"{_table.Name}, {_table.LineWord} {Row.Line}: this is {what}, and is not read as a unit.");
        else if (fault is not null)
            _badRows.Add(Row, fault);
        return what is not null || fault is not null;
    }

    /// <summary>Recognises the rows that spreadsheets hold besides their data.</summary>
    private string? WhatElse(RowFault? fault)
    {
        string[] cells = Row.ToArray();
        if (SummaryRows.HasLabel(Row))
        {
            string label = cells.First(cell => cell.Length > 0);

            // A label that earlier rows had as a unit's is a name, whatever this row holds.
            if (!_doubtfulLabels.Contains(label) && (fault is not null || _summaries.IsTotal(_current?.Lower ?? 0, _totals)))
                return "a row of totals";
            if (_doubtfulLabels.Add(label) && _doubtfulLabels.Count <= MostWarnings)
                _note(
                    $"warning: {_table.Name}, {_table.LineWord} {Row.Line}: {Words.Quote(label)} looks like a summary row, "
                        + "but is read as a unit. Delete the row if it is none."
                );
        }

        if (fault is not null && cells.SequenceEqual(_table.Columns, StringComparer.OrdinalIgnoreCase))
            return "the header again";
        return fault is not null && _totals.Rows + _badRows.Count == 0 && Array.TrueForAll(cells, ColumnNames.IsUnit)
            ? "a row of units"
            : null;
    }

    private void Finish()
    {
        if (_badRows.Count > 0 && !_options.SkipBadRows)
            throw _badRows.Refusal();
        Parser.Events?.CheckCoding();
        Parser.Conditions?.WarnOfSimilarLevels(_file.Notes);
        if (_badRows.Count > 0)
            _note(_badRows.ToString());
        if (_totals.Rows == 0)
            throw new LifetimeFileException($"{_table.Name} has no {(_badRows.Count > 0 ? "good " : "")}rows below its header.");

        bool isUnitNews = _columns[Role.Start] is not null || _options.Unit is not null;
        string reading = Parser.Events?.Reading is { } events ? $"; {events}" : "",
            unit = isUnitNews ? $"; ages in {Words.Spelled(_columns.Unit!.Value)}" : "";
        string found =
            _options.Purpose == ReadPurpose.Score ? Words.Count(_totals.Rows, "row")
            : _columns[Role.System] is not null ? Words.Count(_totals.Failures, "repair")
            : $"{Words.Count(_totals.Failures, "failure")} and {Words.Count(_totals.Running, "running unit")}";
        _note($"{_table.Name}: {_columns}{reading}{unit}; {found}.");
        _file.WarnOfRepairs(Parser.Events);
        if (_options.Purpose != ReadPurpose.Score && _columns[Role.System] is null)
            NoteOutcomes();
        if (Parser.EmptyEntries > 0 && _columns[Role.System] is null)
            _note($"The entry age is empty on {Words.Count(Parser.EmptyEntries, "row")}, and is taken as 0: watched from new.");
        if (_totals.RowsWithoutGroup > 0)
            _note(
                $"The group is empty on {Words.Count(_totals.RowsWithoutGroup, "row")}; they form one group with an empty name."
                    + (
                        2 * _totals.RowsWithoutGroup >= _totals.Rows
                            ? " If these cells were merged, read the workbook itself, or fill them in."
                            : ""
                    )
            );
    }

    private void NoteOutcomes()
    {
        if (_totals.Retired > 0 || _columns[Role.InService] is not null)
            _note(
                Invariant($"Of the running units, {_totals.Running - _totals.Retired:N0} in service and {_totals.Retired:N0} retired")
                    + (Parser.Today is { } today ? Invariant($" before {today:yyyy-MM-dd}") : "")
                    + ". A retired unit informs the fit, and is not forecast."
            );
        if (Parser.Modes is { RunningWithMode: > 0 and var labelled })
            _note($"The mode is ignored on {Words.Count(labelled, "row")} whose units had not failed.");
        if (Parser.Events is not null || _columns[Role.Time] is null)
            return;
        string option = _options.Spell(Role.Event);
        if (Parser.Modes is not null)
            _note($"There is no event column, so a row with a mode is a failure, and any other is still running. If not, name it with {option}.");
        else if (Parser.HasMarks)
            _note("An age such as 7+ or >7 is a unit still running, and one such as <7 a unit found failed.");
        else if (_options.Purpose == ReadPurpose.Fit)
            _note($"There is no event column, so every row counts as a failure. If some units are still running, name it with {option}.");
        else if (_columns[Role.InService] is null)
            _note($"There is no event column, so every row is in service. If some units have failed, name it with {option}.");
    }
}
