using System.Globalization;
using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>Reads whether a unit failed. A coding that is not plain from the words themselves needs the failure values.</summary>
internal sealed class EventColumn(Table table, int column)
{
    private const int MostRemembered = 1000;
    private const string Coding = nameof(LifetimeFileOptions.FailureValues);

    private readonly string[] _failureValues = [.. table.Options.FailureValues];
    private readonly Dictionary<string, bool?> _meanings = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool _isInverted = ColumnNames.IsInverted(table.Columns[column]);
    private readonly bool?[] _digits = new bool?[10];

    public int Index => column;

    public string Expectation =>
        ColumnNames.IsUnclear(table.Columns[column])
            ? $"could mean failed or still running in a column of this name; name the value for a failure with {table.Options.Spell(Coding)}"
            : $"is no known event (1/0, true/false, yes/no, F/S, failed/suspended); for another coding, name the value for a failure with {table.Options.Spell(Coding)}";

    /// <summary>How the values were understood, where that is not obvious.</summary>
    public string? Reading =>
        _failureValues.Length > 0 ? $"{Words.List(Seen(true))} failed, {Words.List(Seen(false))} running"
        : _isInverted && !ColumnNames.IsUnclear(table.Columns[column]) ? "yes means still running"
        : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool? Read(RowReader row)
    {
        var text = row[column];
        return text is [>= '0' and <= '9'] ? _digits[text[0] - '0'] ??= Remembered(text) : Remembered(text);
    }

    /// <summary>Refuses a coding that was misunderstood as a whole, which skipping its odd rows would hide.</summary>
    public void CheckCoding()
    {
        if (_failureValues.Length > 0 && !Seen(true).Any() && Seen(false).Count() > 1)
            throw table.Options.Ask(Coding, option =>
                $"{option} {Words.List(_failureValues)} does not occur in the column '{table.Columns[column]}', which holds {Words.List(Seen(false))}."
            );
        if (Seen(null).Any(value => !CellText.IsMissing(value)) && !(Seen(true).Any() && Seen(false).Any()))
            throw table.Options.Ask(Coding, option =>
                $"{table.Name}: the column '{table.Columns[column]}' holds {Words.List(_meanings.Keys)}. Name the value for a failure with {option}."
            );
    }

    private static double? AsNumber(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    private IEnumerable<string> Seen(bool? meaning) => _meanings.Where(pair => pair.Value == meaning).Select(pair => pair.Key);

    private bool? Remembered(ReadOnlySpan<char> text)
    {
        if (_meanings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out bool? known))
            return known;
        string word = text.ToString();
        return _meanings.Count < MostRemembered ? _meanings[word] = Meaning(word) : Meaning(word);
    }

    private bool? Meaning(string word)
    {
        if (_failureValues.Length > 0)
        {
            bool IsWord(string value) =>
                value.Trim().Equals(word, StringComparison.OrdinalIgnoreCase)
                || (AsNumber(value) is { } number && number == AsNumber(word));
            return Array.Exists(_failureValues, IsWord) ? true
                : CellText.IsMissing(word) || word.StartsWith('#') ? null
                : false;
        }

        if (CellText.IsOneOf(word, "failed", "failure", "fail", "dead", "died", "broken", "uncensored"))
            return true;
        if (
            CellText.IsOneOf(
                word,
                "s",
                "c",
                "suspended",
                "suspension",
                "censored",
                "right censored",
                "running",
                "survived",
                "alive",
                "working",
                "in service",
                "active",
                "operating",
                "ok"
            )
        )
            return false;

        // F is "false" beside T, and "failed" otherwise.
        if (word is "F" or "f" && table.Search<bool>([column], other => CellText.IsOneOf(other, "t", "true") ? true
                : CellText.IsOneOf(other, "s", "c") ? false
                : null) != true)
            return true;
        bool? isYes =
            AsNumber(word) == 1 || CellText.IsOneOf(word, "true", "t", "yes", "y") ? true
            : AsNumber(word) == 0 || CellText.IsOneOf(word, "false", "f", "no", "n") ? false
            : null;
        return ColumnNames.IsUnclear(table.Columns[column]) ? null : isYes ^ _isInverted;
    }
}
