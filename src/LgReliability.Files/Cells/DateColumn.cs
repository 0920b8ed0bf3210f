using System.Globalization;
using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>
/// Reads the dates of a table. Whether 01/02/2024 is in January or February is taken from the whole columns, or asked for.
/// </summary>
internal sealed partial class DateColumn(Table table, int[] columns)
{
    private const string Order = nameof(LifetimeFileOptions.DayFirst);
    private const DateTimeStyles AsUniversal = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;

    private bool? _isDayFirst = table.Options.DayFirst;

    public string Expectation =>
        _isDayFirst switch
        {
            true => "is not a date with the day first, like the others",
            false => "is not a date with the month first, like the others",
            null => "is not a date, such as 2024-03-31",
        };

    public static bool HasMonthName(string cell) =>
        cell.Length is >= 8 and < 40 && cell.Count(char.IsAsciiDigit) >= 3 && NamedMonth().IsMatch(cell);

    public static bool LooksLikeDate(string cell) =>
        ReadIso(cell) is not null
        || (
            cell.Length >= 6 && Sample.Number(cell) is null && (YearFirst().IsMatch(cell) || YearLast().IsMatch(cell) || HasMonthName(cell))
        );

    /// <summary>The usual cases, quickly: 2024-03-31 and 20240331.</summary>
    public static DateTime? ReadIso(ReadOnlySpan<char> text)
    {
        static int Whole(ReadOnlySpan<char> digits) => (int)CellText.ParsePlain(digits, CellText.NoMark);
        var (year, month, day) = text switch
        {
            [_, _, _, _, '-', _, _, '-', _, _] => (Whole(text[..4]), Whole(text[5..7]), Whole(text[8..])),
            { Length: 8 } => (Whole(text[..4]), Whole(text[4..6]), Whole(text[6..])),
            _ => default,
        };
        return year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc)
            : null;
    }

    /// <summary>A date in any notation, where the order of day and month is known.</summary>
    public static DateTime? Read(string text, bool isDayFirst) =>
        YearLast().Match(text) is { Success: true } match ? (isDayFirst ? BothWays(match).DayFirst : BothWays(match).MonthFirst)
        : ReadIso(text) ?? (YearFirst().IsMatch(text) || HasMonthName(text) ? Parse(September().Replace(text, "Sep")) : null);

    /// <param name="text">The cell.</param>
    /// <param name="place">Where it stands, for the question.</param>
    public DateTime? Read(string text, Func<string> place)
    {
        if (YearLast().Match(text) is not { Success: true } match)
            return Read(text, isDayFirst: true);

        var (dayFirst, monthFirst) = BothWays(match);
        if (_isDayFirst is null && dayFirst != monthFirst)
        {
            _isDayFirst = OrderShownBy(text)
                ?? table.Search(columns, OrderShownBy)
                ?? throw new LifetimeFileException(
                    Invariant($"{place()}: '{text}' could be {dayFirst:d MMMM yyyy} or {monthFirst:d MMMM yyyy}, ")
                        + $"and no other date shows which. Pass {table.Options.Spell(Order, true)} or {table.Options.Spell(Order, false)}.",
                    Order
                );
        }

        return _isDayFirst == true ? dayFirst : monthFirst;
    }

    /// <summary>Takes the other's order of day and month if it has none yet, and tells whether they are then the same.</summary>
    public bool Agrees(DateColumn next) => (_isDayFirst ??= next._isDayFirst) == (next._isDayFirst ?? _isDayFirst);

    private static bool? OrderShownBy(string text) =>
        YearLast().Match(text) is { Success: true } match
            ? BothWays(match) switch
            {
                (not null, null) => true,
                (null, not null) => false,
                _ => null,
            }
            : null;

    private static (DateTime? DayFirst, DateTime? MonthFirst) BothWays(Match match)
    {
        var (first, second, rest) = (match.Groups["first"].Value, match.Groups["second"].Value, match.Groups["rest"].Value);

        // The invariant culture reads month/day/year.
        return
            int.Parse(first, CultureInfo.InvariantCulture) is var one and <= 31
            && int.Parse(second, CultureInfo.InvariantCulture) is var two and <= 31
            ? (two <= 12 ? Parse($"{second}/{first}/{rest}") : null, one <= 12 ? Parse($"{first}/{second}/{rest}") : null)
            : (null, null);
    }

    private static DateTime? Parse(string text) =>
        DateTime.TryParse(text, CultureInfo.InvariantCulture, AsUniversal, out var date) ? date : null;

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[./-]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<rest>([0-9]{4}|[0-9]{2})(,? .*)?)$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"\bSept\b\.?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex September();

    [GeneratedRegex(@"^[0-9]{4}([./-])[0-9]{1,2}\1[0-9]{1,2}([ T].*)?$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^([0-9]{1,2}[ -][A-Za-z]{3,9}\.?[ -]|([A-Za-z]+, )?[A-Za-z]{3,9}\.? [0-9]{1,2},? )([0-9]{4}|[0-9]{2})( .*)?$")]
    private static partial Regex NamedMonth();
}
