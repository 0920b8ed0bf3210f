namespace LgReliability;

/// <summary>The unit of a fleet's ages, where they are times and it is known.</summary>
public enum TimeUnit
{
    /// <summary>Seconds.</summary>
    Seconds,

    /// <summary>Minutes.</summary>
    Minutes,

    /// <summary>Hours.</summary>
    Hours,

    /// <summary>Days.</summary>
    Days,

    /// <summary>Weeks.</summary>
    Weeks,

    /// <summary>Twelfths of a year.</summary>
    Months,

    /// <summary>Years of 365.25 days.</summary>
    Years,
}

/// <summary>Converts between units of time.</summary>
public static class TimeUnitExtensions
{
    /// <summary>How long one unit lasts. An age in one unit is turned into another by the ratio of their lengths.</summary>
    public static TimeSpan Length(this TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Seconds => TimeSpan.FromSeconds(1),
            TimeUnit.Minutes => TimeSpan.FromMinutes(1),
            TimeUnit.Hours => TimeSpan.FromHours(1),
            TimeUnit.Days => TimeSpan.FromDays(1),
            TimeUnit.Weeks => TimeSpan.FromDays(7),
            TimeUnit.Months => TimeSpan.FromDays(365.25) / 12,
            TimeUnit.Years => TimeSpan.FromDays(365.25),
            _ => throw new ArgumentOutOfRangeException(nameof(unit), $"{unit} is no unit of time."),
        };
}
