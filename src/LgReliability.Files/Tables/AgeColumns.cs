using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>Chooses where the ages come from: one time, the two ends of an interval, or dates.</summary>
internal sealed class AgeColumns(ColumnChoice columns)
{
    private readonly Sample _sample = columns.Sample;
    private readonly LifetimeFileOptions _options = columns.Options;

    public static void Choose(ColumnChoice columns)
    {
        var ages = new AgeColumns(columns);
        if (!ages.ChooseAsStated())
            ages.ChooseByNames();
        if (columns[Role.Start] is not null)
            DateColumns.ChooseEnds(columns);
        else if (columns[Role.Time] is { } time && columns[Role.List] is null)
            ages.AddOtherEnd(time);
    }

    private bool ChooseAsStated()
    {
        bool hasInterval = (columns[Role.Lower] ?? columns[Role.Upper]) is not null,
            hasDates =
                (columns[Role.Start] ?? columns[Role.End] ?? columns[Role.LastSeen]) is not null
                || _options is not { AsOf: null, AsOfText: null };
        int? time = columns[Role.Time];
        if (
            (hasDates && (hasInterval || time is not null))
            || (time, columns[Role.Lower], columns[Role.Upper]) is (not null, not null, not null)
        )
            throw new LifetimeFileException(
                $"Give ages in one way only: {_options.Spell(Role.Time)}, "
                    + $"or {_options.Spell(Role.Lower)} with {_options.Spell(Role.Upper)}, "
                    + $"or {_options.Spell(Role.Start)} with {_options.Spell(Role.End)} and {_options.Spell(nameof(_options.AsOf))}."
            );
        if (hasDates)
            _ = columns.Choose(Role.Start)
                ?? columns.Choose(Role.Start, DateColumns.Named(columns, LikelyNames.Start))
                ?? throw Missing(Role.Start);
        else if (hasInterval && time is not null)
            SetInterval(columns[Role.Lower] ?? time.Value, columns[Role.Upper] ?? time.Value);
        else if (hasInterval)
            ChooseInterval();
        return hasDates || hasInterval || time is not null;
    }

    private void ChooseByNames()
    {
        bool hasInterval = columns.Usual(Role.Lower).Length > 0 && columns.Usual(Role.Upper).Length > 0;
        if (columns.Usual(Role.Time).Length > 0 && !hasInterval)
        {
            CheckAge(columns.Choose(Role.Time) ?? throw Missing(Role.Time));
        }
        else if (columns.Usual(Role.Time).Length > 0)
        {
            throw TimeOrInterval();
        }
        else if (hasInterval || (!columns.Usual(Role.Start).Any(_sample.HasDates) && HasLikelyInterval()))
        {
            ChooseInterval();
        }
        else if (columns.Usual(Role.Start) is not [_, ..] starts || !starts.Any(_sample.HasDates))
        {
            ChooseByLikelyNames();
        }
        else
        {
            _ = columns.Choose(Role.Start) ?? throw Missing(Role.Start);
        }
    }

    private void ChooseByLikelyNames()
    {
        if ((AgesNamed(LikelyNames.SpanStart), AgesNamed(LikelyNames.SpanEnd)) is ([var start], [var end]) && !IsCalendar(start))
            new NumberPair(columns, start, end).Choose();
        else if (columns.Choose(Role.Start) is null && columns.Choose(Role.Time, Times()) is null)
            _ = columns.Choose(Role.Start, DateColumns.Named(columns, LikelyNames.Start)) ?? throw Missing(Role.Time);
    }

    private void ChooseInterval()
    {
        _ = columns.Choose(Role.Lower) ?? columns.Choose(Role.Lower, AgesNamed(LikelyNames.Lower)) ?? throw Missing(Role.Lower);
        _ = columns.Choose(Role.Upper)
            ?? columns.Choose(Role.Upper, AgesNamed(LikelyNames.Upper))
            ?? columns.Choose(Role.Upper, columns.EndsAtUpper ? [.. columns.Usual(Role.Time), .. Times()] : [])
            ?? throw Missing(Role.Upper);
    }

    private bool HasLikelyInterval() =>
        (AgesNamed(LikelyNames.Lower), AgesNamed(LikelyNames.Upper)) is ([var lower], [var upper]) && _sample.IsOrdered(lower, upper);

    /// <summary>A lone column is the time whatever its name. lifelines writes T beside E, and SurPyval x beside c.</summary>
    private int[] Times() =>
        columns.Unused(column =>
            (columns.Keys.Length == 1 && ColumnNames.RoleOf(columns.Table.Columns[0]) is null)
            || (columns.Keys[column] == "t" && columns.Keys.Contains("e"))
            || (columns.Keys[column] == "x" && columns.Keys.Contains("c"))
            || (LikelyNames.Time.IsMatch(columns.Keys[column]) && _sample.HasAges(column))
        );

    /// <summary>In studies of people, age is a covariate.</summary>
    private void CheckAge(int age)
    {
        if (!columns.Keys[age].StartsWith("age", StringComparison.Ordinal))
            return;
        bool isInYears = columns.Keys[age] == "age" && ColumnNames.Bracketed(columns.Table.Columns[age]) == "";
        if (!isInYears && ColumnNames.TimeUnitOf(columns.Table.Columns[age]) != TimeUnit.Years)
            return;
        int[] rivals = columns.Unused(column =>
            LikelyNames.RivalOfAge.IsMatch(columns.Keys[column])
            && ColumnNames.RoleOf(columns.Table.Columns[column]) is null
            && _sample.HasAmounts(column)
            && !_sample.Numbers(column).All(number => number is >= 1800 and <= 2200)
        );
        if (rivals.Length > 0)
            throw columns.AskWhich(Role.Time, [.. rivals.Append(age).Order()]);
        if (
            (columns.Usual(Role.Start), columns.Usual(Role.End)) is ([var start], [var end])
            && !DateColumns.CouldGive(columns, start, end, age)
        )
            throw _options.Ask(Role.Time, option =>
                $"{columns.Table.Name}: {columns.Names(age)} is not the time from {columns.Names(start)} to {columns.Names(end)}. "
                + $"Choose the lifetime with {option}, or with {_options.Spell(Role.Start)} and {_options.Spell(Role.End)}."
            );
    }

    /// <summary>An unused column that looks like an interval's other end is taken, or is a question.</summary>
    private void AddOtherEnd(int time)
    {
        bool CouldBeEnd(string key) => key == "time2" || LikelyNames.Lower.IsMatch(key) || LikelyNames.Upper.IsMatch(key);
        if (columns.Unused(column => CouldBeEnd(columns.Keys[column])).Length == 0)
            return;
        int[] lowers = columns.IsOpen(Role.Lower) ? AgesNamed(LikelyNames.Lower) : [],
            uppers = columns.IsOpen(Role.Upper) ? AgesNamed(LikelyNames.Upper) : [];
        bool Fits(int lower, int upper, int added) => _sample.HasAmounts(added) && _sample.IsOrdered(lower, upper);
        if (lowers is [var inspected] && columns.Keys[inspected] == "lastinspected")
        {
            SetInterval(inspected, time);
        }
        else if (lowers.Length > 0 && uppers.Length > 0)
        {
            if (_options.TimeColumn is null && Fits(lowers[0], uppers[0], uppers[0]))
                throw TimeOrInterval();
        }
        else if (columns.IsOpen(Role.Upper) && columns.Unused(column => columns.Keys[column] == "time2") is [var second])
        {
            if (new NumberPair(columns, time, second) is var pair && (pair.HasKinds || Fits(time, second, second)))
                pair.Choose();
        }
        else if (Array.FindAll(lowers, lower => Fits(lower, time, lower)) is [var lower, ..])
        {
            throw AskAboutEnd(Role.Lower, lower, time);
        }
        else if (Array.FindAll(uppers, upper => Fits(time, upper, upper)) is [var upper, ..])
        {
            throw AskAboutEnd(Role.Upper, upper, time);
        }
    }

    private void SetInterval(int lower, int upper)
    {
        columns.Set(Role.Time, null);
        columns.Set(Role.Lower, lower);
        columns.Set(Role.Upper, upper);
    }

    /// <summary>Years, or a spreadsheet's day numbers.</summary>
    private bool IsCalendar(int column) =>
        _sample.Numbers(column) is [_, ..] numbers
        && (numbers.All(number => number is >= 1800 and <= 2200) || numbers.All(number => number is >= 20_000 and <= 60_000))
        && !_sample.Rows.Any(row => row.Contains("*"));

    private int[] AgesNamed(Regex name) => columns.Unused(column => name.IsMatch(columns.Keys[column]) && _sample.HasAgesOrNothing(column));

    private LifetimeFileException AskAboutEnd(Role role, int end, int time) =>
        _options.Ask(role, _ =>
            $"{columns.Table.Name}: {columns.Names(end)} looks like one end of an interval whose other is {columns.Names(time)}. "
            + $"If it is, pass {columns.Spell(role, end)} and {columns.Spell(role == Role.Lower ? Role.Upper : Role.Lower, time)}; "
            + $"if not, {_options.Spell(role, "none")}."
        );

    private LifetimeFileException TimeOrInterval() =>
        _options.Ask(Role.Time, option =>
            $"{columns.Table.Name} has both a time column and interval columns. "
            + $"Choose with {option}, or with {_options.Spell(Role.Lower)} and {_options.Spell(Role.Upper)}."
        );

    private LifetimeFileException Missing(Role role) =>
        _options.Ask(role, option =>
            $"{columns.Table.Name} has no {role.Word()} column among {Words.List(columns.Table.Columns)}. Name it with {option}."
        );
}
