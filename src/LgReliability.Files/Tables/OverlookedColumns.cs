namespace LgReliability.Files;

/// <summary>
/// An unused column that looks like an event or a count is taken, or is a question. To pass over it would give wrong numbers.
/// </summary>
internal sealed class OverlookedColumns(ColumnChoice columns)
{
    private readonly Table _table = columns.Table;
    private readonly Sample _sample = columns.Sample;

    /// <summary>SurPyval's layout.</summary>
    private bool IsXcn => columns.Keys is ["x", "c", "n"];

    public static void Choose(ColumnChoice columns)
    {
        // Most files have no other column, and need not load the patterns.
        if (columns.Unused(_ => true).Length == 0)
            return;
        var overlooked = new OverlookedColumns(columns);
        columns.Choose(Role.InService, columns.Unused(overlooked.SaysInService));
        if (columns.IsOpen(Role.Event))
            overlooked.ChooseEvents();
        else if (columns[Role.Event] is not null)
            overlooked.CheckKinds();
        if (columns.IsOpen(Role.Count))
            overlooked.ChooseCounts();
    }

    /// <summary>Whether a column's name hints at events, or its first cells are all answers or words for an outcome.</summary>
    public static bool CouldBeEvents(ColumnChoice columns, int column) =>
        LikelyNames.Event.IsMatch(columns.Keys[column])
        || LikelyNames.HintOfEvent.IsMatch(columns.Keys[column])
        || (
            columns.Sample.Values(column) is [_, ..] values
            && values.All(value => EventCoding.IsKnown(value) || CellText.IsYes(value) is not null)
        );

    private bool SaysInService(int column) =>
        LikelyNames.InService.IsMatch(columns.Keys[column])
        && _sample.Widened(column).Values(column) is var values
        && 2 * values.Count(value => CellText.IsInService(value) is not null) > values.Length;

    private void ChooseEvents()
    {
        // Ages that say by themselves which units are running need no event column.
        if (columns[Role.Time] is { } time && _sample.Values(time).Any(cell => AgeText.Split(cell, out _) is not null))
            return;
        var ends = columns[Role.Lower] is { } lower ? (lower, columns[Role.Upper]!.Value) : ((int, int)?)null;
        bool isSettled = ends is var (_, upper)
            ? _table.Any(row => CellText.IsOpenUpperEnd(row[upper]))
            : columns[Role.LastSeen] is not null && columns[Role.End] is not null;
        List<int> sure = [],
            doubtful = [],
            flags = [];
        foreach (int column in columns.Unused(column => CouldBeEvents(columns, column) && !_sample.HasDates(column)))
        {
            string key = columns.Keys[column];
            bool isNamed = LikelyNames.Event.IsMatch(key) || (key == "e" && columns.Keys.Contains("t")),
                isHinted = isNamed || LikelyNames.HintOfEvent.IsMatch(key);
            if (!isHinted && _sample.Values(column).All(value => value != "F" && CellText.IsYes(value) is not null))
                flags.Add(column);
            else if (EventCoding.Of(_table, column, ends) != EventCodes.Plain)
                sure.Add(column);
            else if (!isSettled && Judge(column, isNamed, isHinted) is { } isSure)
                (isSure ? sure : doubtful).Add(column);
        }

        if (columns.Choose(Role.Event, [.. sure]) is not null || isSettled)
            return;
        if ((doubtful.Count > 0 ? [.. doubtful] : MarkingTheOldest(flags)) is [_, ..] suspects)
            throw columns.Options.Ask(Role.Event, option =>
                $"{_table.Name} has no event column of a usual name, but {columns.Names(suspects)} could say which units failed. "
                + $"Name it with {option}, or pass {columns.Options.Spell(Role.Event, "none")} if no column does."
            );
        if (columns.Options.Purpose == ReadPurpose.Fit && columns[Role.Time] is not null && columns[Role.InService] is { } inService)
            throw columns.Options.Ask(Role.Event, option =>
                $"{_table.Name} says in {columns.Names(inService)} which units are in service, but not which of the others failed. "
                + $"Name that column with {option}."
            );
    }

    /// <summary>True for an event column, false for one that may be, and null for one that is not.</summary>
    private bool? Judge(int column, bool isNamed, bool isHinted)
    {
        if (_table.Distinct(column) is not { Length: > 0 } values)
            return null;
        var outcomes = Array.ConvertAll(values, EventCoding.OutcomeOf);
        bool hasRunning = outcomes.Contains(Outcome.Running),
            hasFailed = outcomes.Contains(Outcome.Failed);
        if (!outcomes.Contains(null) && hasRunning && (hasFailed || isHinted))
            return isHinted || values.Any(value => value.Length > 1);
        if (values.All(value => CellText.IsYes(value) is not null))
            return isNamed ? true
                : values.Length > 1 ? false
                : null;

        // Such as codes 1 and 2, or failure modes with a word for the survivors.
        bool isCoded = values.Length > 1 && values.All(value => Sample.Number(value) is -1 or 0 or 1 or 2 or 3 or 4);
        bool namesCensoring =
            values.Length > 1
            && (
                columns.Keys[column].Contains("cens", StringComparison.Ordinal)
                || columns.Keys[column].EndsWith("status", StringComparison.Ordinal)
            );
        return
            isHinted
            && (isCoded || hasRunning || hasFailed && values.Length > 1 || namesCensoring)
            && !LikelyNames.Count.IsMatch(columns.Keys[column])
            ? false
            : null;
    }

    /// <summary>A study that ends leaves many units at its last age. A column of answers that they all share may be the event.</summary>
    private int[] MarkingTheOldest(List<int> flags)
    {
        if (flags.Count == 0 || columns[Role.Time] is not { } time)
            return [];
        var (oldest, ties, rows) = (double.NegativeInfinity, 0L, 0L);
        var (yes, yesAtOldest) = (new long[flags.Count], new long[flags.Count]);
        foreach (var row in _table.Rows())
        {
            double age = Sample.Number(row[time]) ?? 0;
            if (age > oldest)
                (oldest, ties, yesAtOldest) = (age, 0, new long[flags.Count]);
            (rows, ties) = (rows + 1, ties + (age == oldest ? 1 : 0));
            for (int i = 0; i < flags.Count; i++)
            {
                int answer = CellText.IsYes(row[flags[i]]) == true ? 1 : 0;
                (yes[i], yesAtOldest[i]) = (yes[i] + answer, yesAtOldest[i] + (age == oldest ? answer : 0));
            }
        }

        return ties < Math.Max(2, rows / 10)
            ? []
            : [.. flags.Where((_, i) => yes[i] > 0 && yes[i] < rows && (yesAtOldest[i] == 0 || yesAtOldest[i] == ties))];
    }

    /// <summary>Beside an event column, another may say that some of its failures were only found later.</summary>
    private void CheckKinds()
    {
        if (columns.Options.EventColumn is not null || columns[Role.Time] is null)
            return;
        int[] kinds = columns.Unused(column =>
            columns.Keys[column].Contains("cens", StringComparison.Ordinal) && EventCoding.Of(_table, column, null) != EventCodes.Plain
        );
        if (kinds.Length > 0)
            throw columns.AskWhich(Role.Event, [.. columns.All(Role.Event), .. kinds]);
    }

    private void ChooseCounts()
    {
        bool IsNamed(int column) => LikelyNames.Count.IsMatch(columns.Keys[column]) || IsXcn;
        int[] counts = columns.Unused(column =>
            (IsNamed(column) || LikelyNames.HintOfCount.IsMatch(columns.Keys[column])) && HoldsCounts(column)
        );
        if (counts is [var only] && IsNamed(only) && !_table.Any(row => row[only] is "0"))
            columns.Set(Role.Count, only);
        else if (counts.Length > 0)
            throw columns.Options.Ask(Role.Count, option =>
                $"{_table.Name}: {columns.Names(counts)} could be the number of units on each row, failed or running. "
                + $"If so, name it with {option}; if each row is one unit, pass {columns.Options.Spell(Role.Count, "none")}."
            );
    }

    /// <summary>Whole numbers, some above 1, that do not number the rows.</summary>
    private bool HoldsCounts(int column)
    {
        double[] numbers = _sample.Numbers(column);
        return numbers.Length > 0
            && numbers.All(number => number >= 0 && double.IsInteger(number))
            && !(
                columns.Keys[column] is "n" or "no" or "nr" or "num" or "number"
                && !IsXcn
                && AreSerial(numbers, columns.Keys[column] == "n")
            )
            && _table.Any(row => Sample.Number(row[column]) > 1 && !SummaryRows.HasLabel(row));
    }

    /// <summary>1, 2, 3 in order; or all different, and close together or too large to be usual counts.</summary>
    private static bool AreSerial(double[] numbers, bool canBeLarge) =>
        numbers.Length > 2
        && numbers.Distinct().Count() == numbers.Length
        && (
            numbers.Select((number, i) => number - i).All(first => first == 1)
            || (numbers.Length > 7 && numbers.Max() - numbers.Min() < 1.5 * numbers.Length)
            || (!canBeLarge && numbers.Min() >= 1000)
        );
}
