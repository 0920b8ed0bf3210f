using System.Globalization;
using System.Text.RegularExpressions;

namespace LgReliability.Files;

internal enum PeriodKind
{
    /// <summary>A running number, or a year.</summary>
    Number,

    /// <summary>A month without its year, from 0.</summary>
    MonthName,

    /// <summary>Months since the year 0.</summary>
    Month,
}

/// <summary>What heads a row or a column of a Nevada chart.</summary>
/// <param name="Kind">How it is given.</param>
/// <param name="Index">Its place in the calendar of that kind.</param>
/// <param name="Date">The day, if a whole date was given.</param>
internal readonly record struct Period(PeriodKind Kind, int Index, DateTime? Date = null)
{
    private const string Counted = "(m|mo|mon|months?|mis|mos|mop|w|wk|weeks?|years?|p|periods?|age)";

    private static Regex Returns =>
        field ??= new("^(returns?|returned|failures|claims)([ _]in)?[ ._:-]*|[ _](returns|failures|claims)$", RegexOptions.IgnoreCase);

    private static Regex Numbered =>
        field ??= new($@"^({Counted}[ ._#-]*)?(?<n>[0-9]{{1,4}})(\.0)?( ?{Counted}( in service)?)?$", RegexOptions.IgnoreCase);

    private static Regex YearAndMonth =>
        field ??= new(@"^((?<y>(19|20)[0-9]{2})([-/.M]?(?<m>[0-9]{2})|[-/M](?<m>[0-9]))|(?<m>[0-9]{1,2})[-/.](?<y>(19|20)[0-9]{2}))$");

    private static Regex Named =>
        field ??= new(@"^((?<y>[0-9]{4}|[0-9]{2})[ /-]*)?(?<m>[A-Za-z]{3,9})\.?([ /,'’-]*(?<y>[0-9]{4}|[0-9]{2}))?$");

    private static Regex Quarter =>
        field ??= new("^((?<y>[0-9]{4})[ /-]?Q(?<q>[1-4])|Q(?<q>[1-4])[ /-]?(?<y>[0-9]{4}))$", RegexOptions.IgnoreCase);

    public static Period? Parse(string cell, bool isDayFirst)
    {
        if (cell.Length is 0 or > 40)
            return null;
        cell = Returns.Replace(cell, "");
        if (Numbered.Match(cell) is { Success: true } numbered)
            return new(PeriodKind.Number, Whole(numbered, "n"));
        if (YearAndMonth.Match(cell) is { Success: true } digits)
            return Whole(digits, "m") is >= 1 and <= 12 and var number ? InYear(digits, number - 1) : null;
        if (Quarter.Match(cell) is { Success: true } quarter)
            return InYear(quarter, 3 * Whole(quarter, "q") - 3);
        if (Named.Match(cell) is { Success: true } named && MonthOf(named.Groups["m"].Value) is >= 0 and var month)
            return named.Groups["y"].Success ? InYear(named, month) : new(PeriodKind.MonthName, month);
        return DateColumn.Read(cell, isDayFirst) is { } date ? new(PeriodKind.Month, 12 * date.Year + date.Month - 1, date.Date) : null;
    }

    /// <summary>The periods from one to another. Between bare names of months, it is the shorter way round.</summary>
    public static int Between(Period from, Period to) =>
        from.Kind == PeriodKind.MonthName || to.Kind == PeriodKind.MonthName
            ? ((to.Index - from.Index) % 12 + 17) % 12 - 5
            : to.Index - from.Index;

    private static int Whole(Match match, string group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    private static Period InYear(Match match, int month) =>
        new(PeriodKind.Month, 12 * CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Whole(match, "y")) + month);

    private static int MonthOf(string name) =>
        Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));
}
