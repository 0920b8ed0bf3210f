using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>One pass over a table's units. No row is dropped without a word: bad ones stop the pass at its end, or are counted.</summary>
internal sealed class RecordReader : IDisposable
{
    private const int FaultsShown = 8;

    private readonly RecordSource _file;
    private readonly LifetimeFileOptions _options;
    private readonly Action<string> _note;
    private readonly int[] _groups;
    private readonly List<string> _faults = [];
    private readonly RunningTotals _totals = new();
    private readonly SummaryRows _summaries = new();
    private readonly HashSet<string> _doubtfulLabels = [];
    private Observation? _current;
    private char[] _joinedName = [];
    private long _badRows;

    public RecordReader(RecordSource file)
    {
        (_file, _options, _note, _groups) = (file, file.Table.Options, file.Notes.Add, file.Columns.All(Role.Group));
        Parser = new RowParser(file.Table, file.Columns, _note);
        Row = file.Table.OpenFile(_note);
    }

    public RowReader Row { get; }

    public RowParser Parser { get; }

    /// <summary>The current unit; null where its age is missing and that is allowed.</summary>
    public Observation? Current => _current;

    public ReadOnlySpan<char> Group => _groups is [var only] ? Row[only] : JoinedName();

    [MethodImpl(RowReader.EveryRow)]
    public bool MoveNext()
    {
        while (_file.Table.MoveNext(Row))
        {
            if ((Row.Line & 0x3FFF) == 0)
                Advance();
            var fault = Parser.Parse(Row, out _current);
            if ((fault is null && !SummaryRows.HasLabel(Row)) || !SetsAside(fault))
            {
                _totals.Add(_current, hasGroup: _groups.Length == 0 || !Group.IsEmpty, Parser.Details.IsRetired);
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
            bad = Words.Count(_badRows, "bad row"),
            skip = _options.Spell(nameof(_options.SkipBadRows), true);
        string faults = string.Join('\n', _faults) + (_badRows > FaultsShown ? Invariant($"\n... and {_badRows - FaultsShown:N0} more.") : "");
        if (_badRows > 0 && !_options.SkipBadRows)
            throw new LifetimeFileException(
                _badRows == 1
                    ? $"{faults} Mend the row, or pass {skip}."
                    : $"{name} has {bad}. Mend them, or pass {skip}.\n{faults}",
                nameof(_options.SkipBadRows)
            );
        Parser.Events?.CheckCoding();
        if (_badRows > 0)
            _note($"Skipped {bad}:\n{faults}");
        if (_totals.Rows == 0)
            throw new LifetimeFileException($"{name} has no {(_badRows > 0 ? "good " : "")}rows below its header.");

        string reading = Parser.Events?.Reading is { } events ? $"; {events}" : "",
            unit = _file.Columns.Unit is { } known && (_options.Unit is not null || _file.Columns[Role.Start] is not null) ? $"; ages in {Words.Spelled(known)}" : "";
        string found = _options.Purpose == ReadPurpose.Score
            ? Words.Count(_totals.Rows, "row")
            : $"{Words.Count(_totals.Failures, "failure")} and {Words.Count(_totals.Running, "running unit")}";
        _note($"{name}: {_file.Columns}{reading}{unit}; {found}.");
        if (_options.Purpose != ReadPurpose.Score && (_totals.Retired > 0 || _file.Columns[Role.InService] is not null))
            _note(
                Invariant($"Of the running units, {_totals.Running - _totals.Retired:N0} in service and {_totals.Retired:N0} retired")
                    + (Parser.Today is { } today ? Invariant($" before {today:yyyy-MM-dd}") : "")
                    + ". A retired unit informs the fit, and is not forecast."
            );
        bool lacksEvents = Parser.Events is null && _file.Columns[Role.Time] is not null;
        if (lacksEvents && _options.Purpose == ReadPurpose.Forecast && _file.Columns[Role.InService] is null)
            _note($"There is no event column, so every row is in service. If some units have failed, name it with {_options.Spell(Role.Event)}.");
        if (lacksEvents && _options.Purpose == ReadPurpose.Fit)
            _note(
                "There is no event column, so every row counts as a failure. "
                    + $"If some units are still running, name it with {_options.Spell(Role.Event)}."
            );
        if (Parser.EmptyEntries > 0)
            _note($"The entry age is empty on {Words.Count(Parser.EmptyEntries, "row")}, and is taken as 0: watched from new.");
        if (_totals.RowsWithoutGroup > 0)
            _note($"The group is empty on {Words.Count(_totals.RowsWithoutGroup, "row")}; they form one group with an empty name.");
    }
}
