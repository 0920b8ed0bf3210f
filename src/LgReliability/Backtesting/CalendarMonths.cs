namespace LgReliability.Backtesting;

/// <summary>Counts time in the months of the calendar, from the first of one.</summary>
internal static class CalendarMonths
{
    /// <summary>A chart's starts are counted back from its end in months of the mean length, which stray less than this.</summary>
    private const double GreatestDriftInDays = 4;

    public static bool IsNearFirst(DateTime date) => Math.Abs((date - NearestFirst(date)).TotalDays) < GreatestDriftInDays;

    public static DateTime NearestFirst(DateTime date) => First(date).AddMonths(date is { Day: > 15, Year: < 9999 } ? 1 : 0);

    public static double Between(DateTime first, DateTime date) =>
        12 * (date.Year - first.Year) + date.Month - first.Month + (date - First(date)).TotalDays / Days(date);

    /// <summary>To the second, so that a date comes back as it was given.</summary>
    public static DateTime After(DateTime first, double months)
    {
        var month = first.AddMonths((int)Math.Floor(months));
        return month.AddSeconds(Math.Round((months - Math.Floor(months)) * Days(month) * TimeSpan.SecondsPerDay));
    }

    private static DateTime First(DateTime date) => date.Date.AddDays(1 - date.Day);

    private static int Days(DateTime date) => DateTime.DaysInMonth(date.Year, date.Month);
}
