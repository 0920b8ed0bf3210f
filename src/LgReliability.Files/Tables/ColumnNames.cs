namespace LgReliability.Files;

/// <summary>The names that engineers give their columns. Letter case, punctuation and a unit in brackets do not matter.</summary>
internal static class ColumnNames
{
    /// <summary>Event columns in which "yes" means that the unit is still running.</summary>
    private static readonly string[] Inverted =
    [
        "censored",
        "iscensored",
        "rightcensored",
        "suspended",
        "issuspended",
        "suspension",
        "running",
        "isrunning",
        "stillrunning",
        "survived",
        "alive",
    ];

    /// <summary>Event columns that different packages code in opposite ways.</summary>
    private static readonly string[] Unclear = ["cens", "censor", "censoring"];

    private static readonly string[] SurvivalHints =
    [
        "cens",
        "suspen",
        "running",
        "surviv",
        "alive",
        "working",
        "active",
        "operat",
        "service",
        "not ",
        "good",
        "pass",
    ];

    private static readonly string[] Durations =
    [
        "time",
        "duration",
        "age",
        "life",
        "lifetime",
        "ttf",
        "timetofailure",
        "timetoevent",
        "failuretime",
        "runtime",
        "servicetime",
        "operatingtime",
    ];

    private static readonly string[] Usage =
    [
        "hours",
        "days",
        "weeks",
        "months",
        "years",
        "minutes",
        "cycles",
        "miles",
        "mileage",
        "operatinghours",
        "runninghours",
        "poweronhours",
    ];

    private static readonly string[] Units =
    [
        .. Usage,
        "h",
        "hr",
        "hrs",
        "hour",
        "d",
        "day",
        "min",
        "mins",
        "s",
        "sec",
        "seconds",
        "yr",
        "yrs",
        "km",
    ];

    private static readonly (Role Role, string[] Names)[] Usual =
    [
        (Role.Time, [.. Durations, .. Usage]),
        (
            Role.Event,
            [
                "event",
                "status",
                "state",
                "failed",
                "failure",
                "fail",
                "isfailed",
                "hasfailed",
                "dead",
                "died",
                "fors",
                "fs",
                "statefors",
                .. Inverted,
                .. Unclear,
            ]
        ),
        (Role.Group, ["group"]),
        (Role.Count, ["count", "quantity", "qty", "frequency", "freq", "numberinstate"]),
        (Role.Entry, ["entry", "entryage", "entrytime", "ageatentry"]),
        (Role.Lower, ["lower", "left", "lowerbound"]),
        (Role.Upper, ["upper", "right", "upperbound"]),
        (Role.Start, ["start", "startdate", "started", "installed", "installdate", "installationdate", "inservicedate", "commissioned"]),
        (Role.End, ["end", "enddate", "ended", "faildate", "failuredate", "removed", "removaldate"]),
    ];

    /// <summary>The roles that give a unit's age. A header has at least one of them.</summary>
    public static bool GivesAge(Role role) => role is Role.Time or Role.Lower or Role.Start;

    public static Role? RoleOf(string name)
    {
        string key = Key(name);
        foreach (var (role, names) in Usual)
        {
            if (names.Contains(key))
                return role;
        }

        // Such as time_hours or AgeInDays.
        foreach (string duration in Durations)
        {
            if (
                key.StartsWith(duration, StringComparison.Ordinal)
                && key[duration.Length..] is var rest
                && (Units.Contains(rest) || (rest.StartsWith("in", StringComparison.Ordinal) && Units.Contains(rest[2..])))
            )
                return Role.Time;
        }

        return null;
    }

    public static bool IsInverted(string name) => Inverted.Contains(Key(name));

    /// <summary>
    /// Whether 1 or yes could mean either thing: the name carries a legend of its own, or hints at survival in a way that is not known.
    /// </summary>
    public static bool IsUnclear(string name) =>
        name.Contains('=', StringComparison.Ordinal)
        || Bracketed(name).Any(char.IsAsciiDigit)
        || (!IsInverted(name) && Array.Exists(SurvivalHints, hint => name.Contains(hint, StringComparison.OrdinalIgnoreCase)));

    /// <summary>What a name holds in brackets, such as its unit.</summary>
    public static string Bracketed(string name) =>
        name.AsSpan().IndexOfAny('(', '[') is > 0 and var at ? name[(at + 1)..].Trim(' ', ')', ']') : "";

    /// <summary>Whether a cell could stand in a row of units: a unit, something in brackets, a dash or nothing.</summary>
    public static bool IsUnit(string cell) => cell is "" or "-" or "–" or ['(' or '[', .., ')' or ']'] || Units.Contains(Key(cell));

    /// <summary>The unit of time that a name states, as Hours, time (h) and AgeInDays do.</summary>
    public static TimeUnit? TimeUnitOf(string name)
    {
        // What stands in brackets decides: Hours (1000s) are no hours.
        if (Bracketed(name) is { Length: > 0 } bracketed)
            return TimeUnitNamed(Key(bracketed));
        string key = Key(name);
        foreach (string prefix in (string[])["", "operating", "running", "poweron", .. Durations])
        {
            if (key.StartsWith(prefix, StringComparison.Ordinal) && key[prefix.Length..] is var rest and not "s")
            {
                if ((TimeUnitNamed(rest) ?? (rest is ['i', 'n', .. var tail] ? TimeUnitNamed(tail) : null)) is { } unit)
                    return unit;
            }
        }

        return null;
    }

    private static TimeUnit? TimeUnitNamed(string word) =>
        word switch
        {
            "s" or "sec" or "seconds" => TimeUnit.Seconds,
            "min" or "mins" or "minutes" => TimeUnit.Minutes,
            "h" or "hr" or "hrs" or "hour" or "hours" => TimeUnit.Hours,
            "d" or "day" or "days" => TimeUnit.Days,
            "week" or "weeks" => TimeUnit.Weeks,
            "month" or "months" => TimeUnit.Months,
            "yr" or "yrs" or "year" or "years" => TimeUnit.Years,
            _ => null,
        };

    public static string Key(string name)
    {
        int bracket = name.AsSpan().IndexOfAny('(', '[');
        Span<char> key = stackalloc char[40];
        int length = 0;
        foreach (char letter in bracket > 0 ? name[..bracket] : name)
        {
            if (char.IsLetterOrDigit(letter) && length < key.Length)
                key[length++] = char.ToLowerInvariant(letter);
        }

        return key[..length].ToString();
    }
}
