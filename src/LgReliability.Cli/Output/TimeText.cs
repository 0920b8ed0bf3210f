namespace LgReliability.Cli;

internal static class TimeText
{
    /// <summary>A length of time with its unit, where that is known: 1 day, 30 days.</summary>
    public static string Of(double time, TimeUnit? unit) =>
        unit is { } known ? $"{time} {Words.Spelled(known)[..^(time == 1 ? 1 : 0)]}" : $"{time}";
}
