using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>
/// Names that other tools give their columns. Unlike the usual <see cref="ColumnNames"/>, one counts only where no column has a usual name
/// for the role, and only if the column's content fits. Each pattern is for a <see cref="ColumnNames.Key"/>.
/// </summary>
/// <remarks>The patterns are interpreted, since generated code would take longer to compile than a short run lasts.</remarks>
internal static class LikelyNames
{
    private const string Usage = "(hours|hrs|days|weeks|months|years|minutes|seconds|cycles|kilocycles|miles|km|kilometers|kilometres)";
    private const string Age = $"(times?|ages?|{Usage})";
    private const string HowMany = "(n|no|nr|num|number|count|qty|quantity|freq|frequency|total)";
    private const string Things = "(unit|event|item|case|obs|observation|record)s?";
    private const string Failed = "(fail(ure|ed)?s?|deaths?|dead|died|events?)";
    private const string Running =
        "(suspen(sion|ded)s?|(right)?censor(ed|ing)?s?|survivors?|survived|(still)?running|unfailed|nonfailures?)";

    /// <summary>Whether a header with this name is likely to have an age.</summary>
    public static bool GivesAge(string key) =>
        Time.IsMatch(key) || Lower.IsMatch(key) || Start.IsMatch(key) || SpanStart.IsMatch(key) || RunningList.IsMatch(key);

    public static Regex Time =>
        field ??= new(
            $"^((state)?endtime|(event|fu|surv|survival|followup|observed|exit|test|elapsed|operation|running)time"
                + "|followup|tenure|timeto(fors|death)"
                + $"|timefailed|failuretimes|{Usage}(tofail(ure)?|inservice|ofservice|ofuse|run)?)$"
        );

    /// <summary>What could be the lifetime beside a person's age.</summary>
    public static Regex RivalOfAge =>
        field ??= new(
            "time|dur|surv|follow|life|tenure|week|month|year|day|hour|cycle|^(t[0-9]?|stop|exit|fu|tte|os|pfs|dfs|rfs|los)$"
        );

    public static Regex Lower =>
        field ??= new(
            $"^({Age}?(lower|left|low|lo|l|from)|(lower|left|l){Age}|(lower|left)(bound|end|limit|endpoint)"
                + $"|xl|interval(start|begin)|last(inspect(ed|ion)|good|ok){Age}?)$"
        );

    public static Regex Upper =>
        field ??= new(
            $"^({Age}?(upper|right|high|hi|u|r|to)|(upper|right|u|r){Age}|(upper|right)(bound|end|limit|endpoint)"
                + $"|xr|intervalend|first(bad|failed){Age}?)$"
        );

    /// <summary>
    /// With <see cref="SpanEnd"/>, a pair of numbers that tools use for an interval, for the time watched, and for the calendar.
    /// </summary>
    public static Regex SpanStart => field ??= new($"^(t?(start|begin){Age}?|time1)$");

    public static Regex SpanEnd => field ??= new($"^(t?(end|stop){Age}?|time2)$");

    public static Regex Start =>
        field ??= new(
            "^(firstseen(date|on)?|(first|min|deploy|deployment)date|(date)?(installed|deployed|inservice)(on|at|since)?"
                + "|start(time|edon|edat))$"
        );

    public static Regex FailureDate => field ??= new("^(fail(ed|ure)?(on|at|date|time)?|date(of)?fail(ed|ure))$");

    public static Regex End => field ??= new("^(endtime|(ended|removed|retired)(on|at|date)?|date(removed|retired))$");

    public static Regex LastSeen =>
        field ??= new(
            "^((date)?last(seen|observed|reported|contact|checked|active)(date|on|at)?|(last|max)date|lastreport)$"
        );

    public static Regex InService => field ??= new("^(is|still)?inservice$");

    /// <summary>Event columns in which 1 means failed.</summary>
    public static Regex Event => field ??= new("^((event)?observed|fustat|delta|death|(event|fail(ure|ed)?)(flag|indicator|occurred))$");

    public static Regex HintOfEvent =>
        field ??= new(
            "event|fail|cens|stat(us|e)|dead|death|died|suspen|surviv|alive|running|working|outcome|result|condition|indicator|broke|defect"
                + "|fault|relaps|recur|arrest|churn|return|replaced|removed|ausfall|panne|falla|^[cde]$"
        );

    public static Regex Count =>
        field ??= new(
            $"^({HowMany}(of|in)?{Things}|{Things}(count|qty|quantity|freq|frequency)|counts|numberingroup|multiplicity)$"
        );

    public static Regex HintOfCount =>
        field ??= new(
            $"^({HowMany}|(case|freq|frequency)?(weights?|wts?)|w|units|cases|failures|deaths|events|anzahl|{Failed}{HowMany}"
                + $"|{HowMany}(of)?({Failed}|(part|sample|device|subject|patient|system|component|specimen)s))$"
        );

    public static Regex FailureList => field ??= new($"^({Failed}({Age}|data)?|{Age}(to|of|at)?{Failed}|ttf)$");

    public static Regex RunningList => field ??= new($"^({Running}({Age}|data)?|{Age}(to|of|at)?{Running})$");

    public static Regex LeftList => field ??= new($"^(leftcensored({Age}|data)?)$");

    public static Regex FailureCount => field ??= new($"^({HowMany}(of)?{Failed}|{Failed}({HowMany}|units)?)$");

    public static Regex RunningCount => field ??= new($"^({HowMany}(of)?{Running}|{Running}({HowMany}|units)?)$");

    public static Regex LeftCount => field ??= new($"^({HowMany}(of)?leftcensored|leftcensored{HowMany})$");

    /// <summary>A count beside a list; a spreadsheet's reader numbers the second one of a name.</summary>
    public static Regex BareCount => field ??= new($"^{HowMany}[0-9]?$");
}
