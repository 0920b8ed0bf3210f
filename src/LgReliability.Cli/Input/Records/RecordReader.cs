using System.Runtime.CompilerServices;

namespace LgReliability.Cli;

/// <summary>One pass over a table's units. No row is dropped without a word: bad ones stop the pass at its end, or are counted.</summary>
internal sealed class RecordReader : IDisposable
{
    private const int FaultsShown = 8;

    private readonly RecordFile _file;
    private readonly Terminal _terminal;
    private readonly Action<string> _note;
    private readonly int? _group;
    private readonly List<string> _faults = [];
    private readonly RunningTotals _totals = new();
    private readonly SummaryRows _summaries = new();
    private readonly HashSet<string> _doubtfulLabels = [];
    private Observation? _current;
    private long _badRows;

    /// <param name="file">The file.</param>
    /// <param name="terminal">For progress, and to stop.</param>
    /// <param name="note">Takes the notes; a second pass drops them.</param>
    public RecordReader(RecordFile file, Terminal terminal, Action<string> note)
    {
        (_file, _terminal, _note, _group) = (file, terminal, note, file.Columns[Role.Group]);
        Parser = new RowParser(file.Table, file.Columns, file.Options, note);
        Row = file.Table.OpenFile(note);
    }

    public RowReader Row { get; }

    public RowParser Parser { get; }

    /// <summary>The current unit; null where its age is missing and that is allowed.</summary>
    public Observation? Current => _current;

    public ReadOnlySpan<char> Group => _group is { } column ? Row[column] : default;

    [MethodImpl(RowReader.EveryRow)]
    public bool MoveNext()
    {
        while (_file.Table.MoveNext(Row))
        {
            if ((Row.Line & 0x3FFF) == 0)
                _terminal.Advance("reading", Row.Progress);
            var fault = Parser.Parse(Row, out _current);
            if ((fault is null && !SummaryRows.HasLabel(Row)) || !SetsAside(fault))
            {
                _totals.Add(_current, hasGroup: _group is null || !Group.IsEmpty);
                return true;
            }
        }

        Finish();
        return false;
    }

    public void Dispose() => Row.Dispose();

    /// <summary>Notes a row that is no unit, or counts a bad one. Returns false for a good row after all.</summary>
    private bool SetsAside(RowFault? fault)
    {
        string? what = WhatElse(fault);
        if (what is not null)
            _note($"{_file.Table.Name}, {_file.Table.LineWord} {Row.Line}: this is {what}, and is not read as a unit.");
        else if (fault is not null && _badRows++ < FaultsShown)
            _faults.Add(Describe(fault));
        return what is not null || fault is not null;
    }

    private string Describe(RowFault fault) =>
        fault.Column < 0
            ? $"{_file.Table.Name}, {_file.Table.LineWord} {Row.Line}: {fault.Problem}."
            : $"{_file.Table.Place(Row.Line, fault.Column)}: {(Row[fault.Column].IsEmpty ? "the empty cell" : Words.Quote(Row[fault.Column].ToString()))} {fault.Problem}.";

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
            if (_doubtfulLabels.Add(label) && _doubtfulLabels.Count <= FaultsShown)
                _note(
                    $"warning: {_file.Table.Name}, {_file.Table.LineWord} {Row.Line}: {Words.Quote(label)} looks like a summary row, but is read as a unit. Delete the row if it is none."
                );
        }

        if (fault is not null && cells.SequenceEqual(_file.Table.Columns, StringComparer.OrdinalIgnoreCase))
            return "the header again";
        return fault is not null && _totals.Rows + _badRows == 0 && Array.TrueForAll(cells, ColumnNames.IsUnit) ? "a row of units" : null;
    }

    private void Finish()
    {
        string name = _file.Table.Name,
            bad = Words.Count(_badRows, "bad row");
        string faults = string.Join('\n', _faults) + (_badRows > FaultsShown ? $"\n... and {_badRows - FaultsShown:N0} more." : "");
        if (_badRows > 0 && !_file.Options.SkipsBadRows)
            throw new UserException(
                _badRows == 1
                    ? $"{faults} Mend the row, or pass --skip-bad-rows."
                    : $"{name} has {bad}. Mend them, or pass --skip-bad-rows.\n{faults}"
            );
        Parser.Events?.CheckCoding();
        if (_badRows > 0)
            _note($"Skipped {bad}:\n{faults}");
        if (_totals.Rows == 0)
            throw new UserException($"{name} has no {(_badRows > 0 ? "good " : "")}rows below its header.");

        string reading = Parser.Events?.Reading is { } events ? $"; {events}" : "",
            unit = Parser.Unit is null ? "" : $"; ages in {Parser.Unit}";
        string found = _file.Options.NeedsOnlyAges
            ? Words.Count(_totals.Rows, "row")
            : $"{Words.Count(_totals.Failures, "failure")} and {Words.Count(_totals.Running, "running unit")}";
        _note($"{name}: {_file.Columns}{reading}{unit}; {found}.");
        if (Parser.Events is null && _file.Columns[Role.Time] is not null && !_file.Options.NeedsOnlyAges)
            _note("There is no event column, so every row counts as a failure. If some units are still running, name it with --event.");
        if (Parser.EmptyEntries > 0)
            _note($"The entry age is empty on {Words.Count(Parser.EmptyEntries, "row")}, and is taken as 0: watched from new.");
        if (_totals.RowsWithoutGroup > 0)
            _note($"The group is empty on {Words.Count(_totals.RowsWithoutGroup, "row")}; they form one group with an empty name.");
    }
}
