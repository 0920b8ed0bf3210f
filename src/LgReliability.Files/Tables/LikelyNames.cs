using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>
/// Names that other tools give their columns. Unlike the usual <see cref="ColumnNames"/>, one counts only where no column has a usual name
/// for the role, and only if the column's content fits. Each pattern is for a <see cref="ColumnNames.Key"/>.
/// </summary>
internal static partial class LikelyNames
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
        Time().IsMatch(key) || Lower().IsMatch(key) || Start().IsMatch(key) || SpanStart().IsMatch(key) || RunningList().IsMatch(key);

    [GeneratedRegex(
        $"^((state)?endtime|(event|fu|surv|survival|followup|observed|exit|test|elapsed|operation|running)time"
            + "|followup|tenure|timeto(fors|death)"
            + $"|timefailed|failuretimes|{Usage}(tofail(ure)?|inservice|ofservice|ofuse|run)?)$"
    )]
    public static partial Regex Time();

    /// <summary>What could be the lifetime beside a person's age.</summary>
    [GeneratedRegex("time|dur|surv|follow|life|tenure|week|month|year|day|hour|cycle|^(t[0-9]?|stop|exit|fu|tte|os|pfs|dfs|rfs|los)$")]
    public static partial Regex RivalOfAge();

    [GeneratedRegex(
        $"^({Age}?(lower|left|low|lo|l|from)|(lower|left|l){Age}|(lower|left)(end|limit|endpoint)"
            + $"|xl|interval(start|begin)|last(inspect(ed|ion)|good|ok){Age}?)$"
    )]
    public static partial Regex Lower();

    [GeneratedRegex(
        $"^({Age}?(upper|right|high|hi|u|r|to)|(upper|right|u|r){Age}|(upper|right)(end|limit|endpoint)"
            + $"|xr|intervalend|first(bad|failed){Age}?)$"
    )]
    public static partial Regex Upper();

    /// <summary>
    /// With <see cref="SpanEnd"/>, a pair of numbers that tools use for an interval, for the time watched, and for the calendar.
    /// </summary>
    [GeneratedRegex($"^(t?(start|begin){Age}?|time1)$")]
    public static partial Regex SpanStart();

    [GeneratedRegex($"^(t?(end|stop){Age}?|time2)$")]
    public static partial Regex SpanEnd();

    [GeneratedRegex(
        "^(firstseen(date|on)?|(first|min|deploy|deployment)date|(date)?(installed|deployed|inservice)(on|at|since)?"
            + "|start(time|edon|edat))$"
    )]
    public static partial Regex Start();

    [GeneratedRegex("^(fail(ed|ure)?(on|at|date|time)?|date(of)?fail(ed|ure))$")]
    public static partial Regex FailureDate();

    [GeneratedRegex("^(endtime|(ended|removed|retired)(on|at|date)?|date(removed|retired))$")]
    public static partial Regex End();

    [GeneratedRegex("^((date)?last(seen|observed|reported|contact|checked|active)(date|on|at)?|(last|max)date|lastreport)$")]
    public static partial Regex LastSeen();

    [GeneratedRegex("^(is|still)?inservice$")]
    public static partial Regex InService();

    /// <summary>Event columns in which 1 means failed.</summary>
    [GeneratedRegex("^((event)?observed|fustat|delta|death|(event|fail(ure|ed)?)(flag|indicator|occurred))$")]
    public static partial Regex Event();

    [GeneratedRegex(
        "event|fail|cens|stat(us|e)|dead|death|died|suspen|surviv|alive|running|working|outcome|result|condition|indicator|broke|defect"
            + "|fault|relaps|recur|arrest|churn|return|replaced|removed|ausfall|panne|falla|^[cde]$"
    )]
    public static partial Regex HintOfEvent();

    [GeneratedRegex($"^({HowMany}(of|in)?{Things}|{Things}(count|qty|quantity|freq|frequency)|counts|numberingroup|multiplicity)$")]
    public static partial Regex Count();

    [GeneratedRegex(
        $"^({HowMany}|(case|freq|frequency)?(weights?|wts?)|w|units|cases|failures|deaths|events|anzahl|{Failed}{HowMany}"
            + $"|{HowMany}(of)?({Failed}|(part|sample|device|subject|patient|system|component|specimen)s))$"
    )]
    public static partial Regex HintOfCount();

    [GeneratedRegex($"^({Failed}({Age}|data)?|{Age}(to|of|at)?{Failed}|ttf)$")]
    public static partial Regex FailureList();

    [GeneratedRegex($"^({Running}({Age}|data)?|{Age}(to|of|at)?{Running})$")]
    public static partial Regex RunningList();

    [GeneratedRegex($"^(leftcensored({Age}|data)?)$")]
    public static partial Regex LeftList();

    [GeneratedRegex($"^({HowMany}(of)?{Failed}|{Failed}({HowMany}|units)?)$")]
    public static partial Regex FailureCount();

    [GeneratedRegex($"^({HowMany}(of)?{Running}|{Running}({HowMany}|units)?)$")]
    public static partial Regex RunningCount();

    [GeneratedRegex($"^({HowMany}(of)?leftcensored|leftcensored{HowMany})$")]
    public static partial Regex LeftCount();

    /// <summary>A count beside a list; a spreadsheet's reader numbers the second one of a name.</summary>
    [GeneratedRegex($"^{HowMany}[0-9]?$")]
    public static partial Regex BareCount();
}
