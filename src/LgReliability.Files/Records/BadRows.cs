using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>
/// The rows that could not be read. Bad rows that are alike usually mean something, such as still running, so their pattern is named,
/// and skipping them is advised only where it would not plainly bend the fit.
/// </summary>
internal sealed partial class BadRows(ColumnChoice columns, EventColumn? events)
{
    private const int Shown = 8;
    private const string Skip = nameof(LifetimeFileOptions.SkipBadRows);

    private readonly Table _table = columns.Table;
    private readonly List<string> _faults = [];
    private (int Column, string? Text, string? Shape) _pattern;
    private long _running;
    private long _failed;
    private bool _hasMeaning;
    private bool _hasUnknownEvent;
    private DateTime? _latestDate;

    public long Count { get; private set; }

    private bool AreAlike => Count > 1 && _pattern is ( >= 0, _, not null);

    /// <summary>Whether the bad rows may well be the survivors, or another kind of unit, and not slips of the hand.</summary>
    private bool AreTelling => _hasMeaning || _latestDate is not null || (Count > 1 && _running == Count) || (AreAlike && _failed == 0);

    public void Add(RowReader row, RowFault fault)
    {
        string text = fault.Column < 0 ? "" : row[fault.Column].ToString(),
            shape = Numbers().Replace(text, "N");
        if (Count++ < Shown)
            _faults.Add(
                fault.Column < 0
                    ? $"{_table.Name}, {_table.LineWord} {row.Line}: {fault.Problem}."
                    : $"{_table.Place(row.Line, fault.Column)}: {Describe(text)} {fault.Problem}."
            );
        bool isSameColumn = Count == 1 || fault.Column == _pattern.Column;
        _pattern = (
            isSameColumn ? fault.Column : -1,
            Count == 1 || text == _pattern.Text ? text : null,
            Count == 1 || shape == _pattern.Shape ? shape : null
        );

        if (fault.LateDate is { } date && !(date < _latestDate))
            _latestDate = date;
        var outcome = events?.Read(row);
        (_running, _failed) = (_running + (outcome == Outcome.Running ? 1 : 0), _failed + (outcome > Outcome.Running ? 1 : 0));
        _hasUnknownEvent |= fault.Column == events?.Index && outcome is null && !CellText.IsMissing(text);
        _hasMeaning |=
            CouldBeNotation(fault.Column, shape, outcome)
            || (columns[Role.Count] is { } count && count != fault.Column && Sample.Number(row[count]) > 1);
    }

    public LifetimeFileException Refusal()
    {
        string skip = _table.Options.Spell(Skip, true),
            advice = _hasUnknownEvent ? events!.Advice
            : _latestDate is { } latest ? AdviceForLateRows(latest)
            : AreTelling ? $"Mend {(Count == 1 ? "the row" : "them")}: to leave {(Count == 1 ? "it" : "them")} out could bias the fit."
            : Count == 1 ? $"Mend the row, or pass {skip}."
            : _failed == Count ? $"Mend them. All are failures, so {skip} would make lives look longer."
            : $"Mend them, or pass {skip}.";
        return new(
            Count == 1
                ? $"{Faults()} {advice}"
                : $"{_table.Name} has {Words.Count(Count, "bad row")}{Pattern()}. {advice}{HowToMend()}\n{Faults()}",
            _hasUnknownEvent ? nameof(LifetimeFileOptions.FailureValues)
                : _latestDate is not null ? nameof(LifetimeFileOptions.AsOf)
                : AreTelling || (Count > 1 && _failed == Count) ? null
                : Skip
        );
    }

    /// <summary>The note for rows that were skipped.</summary>
    public override string ToString() =>
        $"Skipped {Words.Count(Count, "bad row")}{Pattern()}{(AreTelling ? "; warning: that could bias the fit" : "")}:\n{Faults()}";

    private static string Describe(string text) => text.Length == 0 ? "the empty cell" : Words.Quote(text);

    [GeneratedRegex("[0-9]+([.,][0-9]+)*")]
    private static partial Regex Numbers();

    /// <summary>Whether a bad cell could be some tool's way of saying what became of a unit, such as 7* or an end of "open".</summary>
    private bool CouldBeNotation(int column, string shape, Outcome? outcome) =>
        column == columns[Role.Time] ? outcome is null && shape is ([not '-', 'N'] or ['N', _] or [_, 'N', _] or ['N', ' ', _])
        : column == columns[Role.End] ? !shape.Contains('N', StringComparison.Ordinal)
        : Array.Exists([Role.Lower, Role.Upper, Role.Event, Role.InService], (Role role) => columns[role] == column);

    /// <summary>A unit that ended after the as-of date was running on it, so to skip such rows would drop survivors.</summary>
    private string AdviceForLateRows(DateTime latest) =>
        Invariant($"The records run until {latest:yyyy-MM-dd}, so give {_table.Options.Spell(nameof(LifetimeFileOptions.AsOf))} ")
        + "that date or a later one. To forecast from an earlier date, run a backtest with a cut there.";

    private string Faults() => string.Join('\n', _faults) + (Count > Shown ? Invariant($"\n... and {Count - Shown:N0} more.") : "");

    private string Pattern() =>
        (
            !AreAlike ? ""
            : _pattern.Text is { } text
                ? $", each with {(text == "" ? "an empty cell" : Words.Quote(text))} in {columns.Names(_pattern.Column)}"
            : _pattern.Shape == "N" ? $", each for its number in {columns.Names(_pattern.Column)}"
            : $", each with the form {Words.Quote(_pattern.Shape!)} in {columns.Names(_pattern.Column)}"
        ) + (Count > 1 && _running == Count ? ", and all still running" : "");

    private string HowToMend() =>
        !AreAlike || !AreTelling || _latestDate is not null ? ""
        : _pattern.Column == columns[Role.Upper] || _pattern.Column == columns[Role.End] ? " A unit that is still running has an empty end."
        : _pattern.Column == columns[Role.Time] ? " A unit that is still running needs its age, with a + after it or an event of 0."
        : "";
}
