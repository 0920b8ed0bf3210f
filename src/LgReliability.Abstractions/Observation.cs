using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace LgReliability;

/// <summary>What is known about the life of one unit, or of several alike: it ended between two ages.</summary>
public readonly record struct Observation
{
    /// <summary>The largest count on one row. It leaves room to add up a fleet exactly.</summary>
    internal const long MaximumCount = 1_000_000_000_000;

    /// <summary>Describes any kind of observation. The static methods are shorthands for the usual kinds.</summary>
    /// <param name="lower">The last age at which the unit was known to work; 0 if left-censored.</param>
    /// <param name="upper">The first age at which it was known to have failed: <paramref name="lower"/> if exact, ∞ if still running.</param>
    /// <param name="count">How many units the row stands for.</param>
    /// <param name="entry">The age at which observation began (left truncation).</param>
    /// <exception cref="ArgumentException">A value is missing, negative, or out of order. <see cref="ArgumentException.ParamName"/> tells which.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Observation(double lower, double upper, long count = 1, double entry = 0)
    {
        if (!(lower >= 0 && lower < double.PositiveInfinity && upper >= lower && count is >= 0 and <= MaximumCount && entry == 0))
            lower = Check(lower, upper, count, entry);

        // Adding 0 turns −0 into 0.
        (Lower, Upper, Count, Entry) = (lower + 0.0, upper + 0.0, count, entry + 0.0);
    }

    /// <summary>The last age at which the unit was known to work, and at least <see cref="Entry"/>.</summary>
    public double Lower { get; }

    /// <summary>The first age at which the unit was known to have failed, or ∞.</summary>
    public double Upper { get; }

    /// <summary>How many units the row stands for.</summary>
    public long Count { get; }

    /// <summary>The age at which observation began.</summary>
    public double Entry { get; }

    /// <summary>Whether the unit had not failed when last seen.</summary>
    public bool IsRunning => double.IsPositiveInfinity(Upper);

    /// <summary>Whether the age at failure is known exactly.</summary>
    public bool IsExact => Lower == Upper;

    /// <summary>A failure at a known age.</summary>
    public static Observation Failed(double time, long count = 1, double entry = 0) => new(time, time, count, entry);

    /// <summary>A unit that still worked at this age (right-censored).</summary>
    public static Observation Running(double time, long count = 1, double entry = 0) => new(time, double.PositiveInfinity, count, entry);

    /// <summary>A unit found failed at this age (left-censored).</summary>
    public static Observation FailedBefore(double time, long count = 1, double entry = 0) => new(0, time, count, entry);

    /// <summary>Returns the lower end, which for a left-censored unit is its entry age.</summary>
    private static double Check(double lower, double upper, long count, double entry)
    {
        if (!(lower >= 0 && double.IsFinite(lower)))
            throw new ArgumentException(Invariant($"A time must be finite and not negative, but it is {lower}."), nameof(lower));
        if (!(upper >= lower))
            throw new ArgumentException(Invariant($"The upper end, {upper}, must not be below the lower end, {lower}."), nameof(upper));
        if (count is < 0 or > MaximumCount)
            throw new ArgumentException(Invariant($"A count must be from 0 to {MaximumCount}, but it is {count}."), nameof(count));
        if (!(entry >= 0 && double.IsFinite(entry)))
            throw new ArgumentException(Invariant($"An entry age must be finite and not negative, but it is {entry}."), nameof(entry));
        if (entry >= upper)
            throw new ArgumentException(Invariant($"The entry age, {entry}, must be before the failure at {upper}."), nameof(entry));

        bool isLeftCensored = lower == 0 && double.IsFinite(upper);
        return entry <= lower || isLeftCensored
            ? Math.Max(lower, entry)
            : throw new ArgumentException(
                Invariant($"The entry age, {entry}, is after the age last seen working, {lower}."),
                nameof(entry)
            );
    }
}
