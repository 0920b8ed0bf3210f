using System.Globalization;

namespace LgReliability.Reports;

/// <summary>Ages and dates in words, with their unit where it is known.</summary>
internal static class Ages
{
    public static string UnitNote(TimeUnit? unit) => $"Ages are in {(unit is { } known ? Words.Spelled(known) : "the unit of the data")}.";

    public static string Length(double age, TimeUnit? unit, int digits = 6) =>
        Words.Number(age, digits) + (unit is { } known ? $" {(age == 1 ? Words.Spelled(known)[..^1] : Words.Spelled(known))}" : "");

    public static string Date(DateTime date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
