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
    private readonly CancellationTokenSource? _doubt;
    private Observation? _current;
    private char[] _joinedName = [];

    public RecordReader(RecordSource file)
        : this(file, file.Table.OpenFile, file.Notes.Add) { }

    /// <summary>
    /// Reads a part of the table. It stops, and stops the other parts, at the first row of which there is anything to say.
    /// </summary>
    public RecordReader(RecordSource file, Func<Action<string>?, RowReader> openPart, CancellationTokenSource doubt)
        : this(file, openPart, _ => doubt.Cancel()) => _doubt = doubt;

    private RecordReader(RecordSource file, Func<Action<string>?, RowReader> open, Action<string> note)
    {
        (_file, _columns, _table, _options, _note) = (file, file.Columns, file.Table, file.Table.Options, note);
        _groups = _columns.All(Role.Group);
        Parser = new RowParser(_columns, note);
        _badRows = new BadRows(_columns, Parser.Events);
        Row = open(note);
    }

    /// <summary>Whether this pass is the one that tells the user how far the reading is.</summary>
    public bool ReportsProgress { get; init; } = true;

    public RowReader Row { get; }

    public RowParser Parser { get; }

    /// <summary>The current unit; null where its age is missing and that is allowed.</summary>
    public Observation? Current => _current;

    public ReadOnlySpan<char> Group
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _groups is [var only] ? Row[only] : JoinedName();
    }

    [MethodImpl(RowReader.EveryRow)]
    public bool MoveNext()
    {
        while (_doubt?.IsCancellationRequested != true && _table.MoveNext(Row))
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

        if (_doubt is null)
            Finish();
        return false;
    }

    /// <summary>Adds all the units to a builder of their own.</summary>
    [MethodImpl(RowReader.EveryRow)]
    public FleetBuilder Collect()
    {
        var builder = new FleetBuilder { Unit = _columns.Unit, Covariates = _columns.Covariates };
        while (MoveNext())
        {
            if (_current is not { } unit)
                continue;
            if (_groups.Length > 0)
                builder.Add(Group, unit, Parser.Details);
            else
                builder.Add(unit, Parser.Details);
        }

        return builder;
    }

    /// <summary>Takes on what the reader of the next part has seen. Returns false if one pass could have read either differently.</summary>
    public bool Absorb(RecordReader next)
    {
        bool hasPassedHeader = _totals.Rows > 0;
        _totals.Add(next._totals);
        return hasPassedHeader && Parser.Absorb(next.Parser);
    }

    /// <summary>Refuses bad rows, and says what was read.</summary>
    public void Finish()
    {
        if (_badRows.Count > 0 && !_options.SkipBadRows)
            throw _badRows.Refusal();
        Parser.Events?.CheckCoding();
        Parser.Conditions?.WarnOfSimilarLevels(_file.Notes);
        if (_badRows.Count > 0)
            _note(_badRows.ToString());
        if (_totals.Rows == 0)
            throw new LifetimeFileException($"{_table.Name} has no {(_badRows.Count > 0 ? "good " : "")}rows below its header.");
        new PassNotes(_file, Parser, _totals).Give();
    }

    public void Dispose() => Row.Dispose();

    private void Advance()
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        if (ReportsProgress)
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
        _doubt?.Cancel();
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
            ? "a row of measurement units"
            : null;
    }
}
