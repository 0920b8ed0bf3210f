using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>Reads what became of a unit. A coding that is not plain from the column itself needs the failure values.</summary>
internal sealed class EventColumn(Table table, int column, (int Lower, int Upper)? ends)
{
    private const int MostRemembered = 1000;
    private const string FailureOption = nameof(LifetimeFileOptions.FailureValues);

    private readonly IReadOnlyList<string> _failureValues = table.Options.FailureValues;
    private readonly IReadOnlyList<string> _leftValues = table.Options.LeftValues;
    private readonly Dictionary<string, Outcome?> _meanings = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool _isInverted = ColumnNames.IsInverted(table.Columns[column]);
    private readonly bool _isUnclear = ColumnNames.IsUnclear(table.Columns[column]);
    private readonly Outcome?[] _digits = new Outcome?[10];
    private EventCodes? _codes;

    public int Index => column;

    /// <summary>Whether the column names kinds of censoring, so that a row need not repeat its one age.</summary>
    public bool NamesKinds => _leftValues.Count > 0 || Codes != EventCodes.Plain;

    public string Expectation =>
        _isUnclear
            ? "could mean failed or still running in a column of this name"
            : "is no known event (1/0, true/false, yes/no, F/S, failed/suspended, left/interval/right)";

    /// <summary>How to state a coding, in words that leave no kind of row to be misread.</summary>
    public string Advice
    {
        get
        {
            string[] values = table.Distinct(column) ?? [.. _meanings.Keys];
            if (values.Length > 3 && values.All(value => Sample.Number(value) >= 0) && values.Any(value => Sample.Number(value) > 4))
                return $"The column '{table.Columns[column]}' seems to hold counts or ages. If it counts failures, put the running units "
                    + $"beside it in a column named suspensions; if it holds codes, "
                    + $"name those of failures with {table.Options.Spell(FailureOption)}.";
            return $"The column '{table.Columns[column]}' holds {Words.List(values)}. "
                + $"Name each value for a failure with {table.Options.Spell(FailureOption)}"
                + (
                    values.Length > 2 || values.Any(value => EventCoding.KindOf(value) == Outcome.Left)
                        ? ", and each for a unit that was found already failed (left-censored, 2 in R's Surv) with "
                            + table.Options.Spell(nameof(LifetimeFileOptions.LeftValues))
                        : ""
                )
                + "; all others then mean still running.";
        }
    }

    /// <summary>How the values were understood, where that is not obvious.</summary>
    public string? Reading =>
        _failureValues.Count > 0 || _leftValues.Count > 0 || _codes > EventCodes.Plain
            ? string.Join(", ", Enum.GetValues<Outcome>().Where(Has).Select(outcome => $"{Words.List(Seen(outcome))} {Meaning(outcome)}"))
        : _isInverted && !_isUnclear ? "yes means still running"
        : null;

    /// <summary>Finding this takes a pass, which only a doubtful cell asks for.</summary>
    private EventCodes Codes => _codes ??= EventCoding.Of(table, column, ends);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome? Read(RowReader row)
    {
        var text = row[column];
        return text is [>= '0' and <= '9'] ? _digits[text[0] - '0'] ??= Remembered(text) : Remembered(text);
    }

    public void Absorb(EventColumn next)
    {
        _codes ??= next._codes;
        foreach (var (word, outcome) in next._meanings)
        {
            if (_meanings.Count < MostRemembered)
                _meanings.TryAdd(word, outcome);
        }
    }

    /// <summary>Refuses a coding that was misunderstood as a whole, which skipping its odd rows would hide.</summary>
    public void CheckCoding()
    {
        bool hasFailures = _meanings.Values.Any(outcome => outcome > Outcome.Running);
        if (_failureValues.Count > 0 && !hasFailures && Seen(Outcome.Running).Count() > 1)
            throw table.Options.Ask(FailureOption, option =>
                $"{option} {Words.List(_failureValues)} does not occur in the column '{table.Columns[column]}', "
                + $"which holds {Words.List(Seen(Outcome.Running))}."
            );
        if (Seen(null).Any(value => !CellText.IsMissing(value)) && !(hasFailures && Has(Outcome.Running)))
            throw new LifetimeFileException($"{table.Name}: {Advice}", FailureOption);
    }

    private static string Meaning(Outcome outcome) =>
        outcome switch
        {
            Outcome.Running => "running",
            Outcome.Left => "found failed",
            Outcome.Interval => "failed within the interval",
            _ => "failed",
        };

    private static bool Holds(IReadOnlyList<string> values, string word) =>
        values.Any(value =>
            value.Trim().Equals(word, StringComparison.OrdinalIgnoreCase)
            || (Sample.Number(value) is { } number && number == Sample.Number(word))
        );

    private bool Has(Outcome outcome) => _meanings.ContainsValue(outcome);

    private IEnumerable<string> Seen(Outcome? meaning) => _meanings.Where(pair => pair.Value == meaning).Select(pair => pair.Key);

    private Outcome? Remembered(ReadOnlySpan<char> text)
    {
        if (_meanings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known))
            return known;
        string word = text.ToString();
        return _meanings.Count < MostRemembered ? _meanings[word] = OutcomeOf(word) : OutcomeOf(word);
    }

    private Outcome? OutcomeOf(string word)
    {
        if (Holds(_leftValues, word))
            return Outcome.Left;
        if (EventCoding.KindOf(word) is { } kind && Codes == EventCodes.Kinds)
            return kind;
        if (_failureValues.Count > 0)
            return Holds(_failureValues, word) ? Outcome.Failed
                : CellText.IsMissing(word) || word.StartsWith('#') ? null
                : Outcome.Running;
        if (ends is not null && word is [>= '0' and <= '3'] && (word[0] > '1' || _isUnclear || _isInverted) && Codes == EventCodes.Surv)
            return ((Outcome[])[Outcome.Running, Outcome.Exact, Outcome.Left, Outcome.Interval])[word[0] - '0'];

        if (table.Options.SystemColumn is not null && CellText.IsOneOf(word, "repair", "repaired", "replacement", "replaced", "end"))
            return CellText.IsOneOf(word, "end") ? Outcome.Running : Outcome.Failed;

        // F is "false" beside T, and "failed" otherwise.
        bool? IsBoolean(string other) =>
            CellText.IsOneOf(other, "t", "true") ? true
            : CellText.IsOneOf(other, "s", "c") ? false
            : null;
        if (EventCoding.OutcomeOf(word) is { } outcome && !(word is "F" or "f" && table.Search([column], IsBoolean) == true))
            return outcome;
        return _isUnclear || CellText.IsYes(word) is not { } isYes ? null
            : isYes ^ _isInverted ? Outcome.Failed
            : Outcome.Running;
    }
}
