using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>The two ends of a life, from ages that are numbers or durations.</summary>
internal sealed class NumberedLives(ColumnChoice columns, NumberColumns numbers, EventColumn? events, Action<string> note)
{
    private const double Open = double.PositiveInfinity;

    private readonly int _lower = columns[Role.Lower] ?? -1;
    private readonly int _upper = columns[Role.Upper] ?? -1;
    private readonly bool _endsAtUpper = columns.EndsAtUpper;
    private readonly Outcome _unstated = columns.Options.Purpose == ReadPurpose.Forecast ? Outcome.Running : Outcome.Failed;

    /// <summary>Set where the ages are durations.</summary>
    private readonly double? _secondsPerUnit = columns.Ages.Any(columns.Sample.HasDurations) ? columns.Unit?.Length().TotalSeconds : null;
    private bool _hasNotedMinutes;

    public bool HasMarks { get; set; }

    public double? Duration(ReadOnlySpan<char> text) => AgeText.Seconds(text) / _secondsPerUnit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Age(RowReader row, int column, ref RowFault? fault) =>
        _secondsPerUnit is null ? numbers.Amount(row, column, ref fault) : FromDuration(row[column], column, ref fault);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Lower, double Upper) FromTime(RowReader row, int column, Outcome? outcome, ref RowFault? fault) =>
        _secondsPerUnit is null && numbers.Read(row, column) is >= 0 and var age
            ? At(age, outcome ?? _unstated)
            : FromOddTime(row, column, outcome, ref fault);

    public (double Lower, double Upper) FromInterval(RowReader row, Outcome? outcome, ref RowFault? fault)
    {
        bool opensBelow = CellText.IsOpenLowerEnd(row[_lower]),
            opensAbove = CellText.IsOpenUpperEnd(row[_upper]);
        double lower = opensBelow ? 0 : Age(row, _lower, ref fault),
            upper = opensAbove ? Open : Age(row, _upper, ref fault);
        if (opensBelow && opensAbove)
            fault ??= new(_lower, "leaves both ends of the interval open");

        // Where the event names the kind of censoring, a row with one age may give it in either column, or in both.
        bool hasOneAge = lower == upper || opensAbove || upper == 0 || lower == 0;
        bool takesOneAge = outcome switch
        {
            Outcome.Exact or Outcome.Left => true,
            Outcome.Running => lower == upper || opensAbove || (hasOneAge && events!.NamesKinds),
            Outcome.Failed => (opensAbove || upper < lower) && events!.NamesKinds,
            _ => false,
        };
        if (takesOneAge && hasOneAge)
            return At(opensAbove ? lower : Math.Max(lower, upper), outcome!.Value);
        if (upper < lower)
            fault ??= new(_upper, "is below the lower end");
        if (outcome == Outcome.Running && _endsAtUpper)
            return (upper, Open);
        if (outcome == Outcome.Failed && _endsAtUpper && opensBelow)
            fault ??= new(_lower, "leaves it open whether the failure was seen at once (repeat its age) or only found then (write 0)");
        if (outcome is Outcome.Running || takesOneAge || (outcome is not null && opensAbove))
            fault ??= new(events!.Index, "contradicts the interval");
        return (lower, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Lower, double Upper) At(double age, Outcome outcome) =>
        (outcome == Outcome.Left ? 0 : age, outcome == Outcome.Running ? Open : age);

    private (double Lower, double Upper) FromOddTime(RowReader row, int column, Outcome? outcome, ref RowFault? fault)
    {
        if (
            AgeText.Split(row[column], out var text) is not { } mark
            || (_secondsPerUnit is null ? numbers.Read(text, row, column) : Duration(text)) is not (>= 0 and var age)
        )
            return At(Age(row, column, ref fault), outcome ?? _unstated);
        HasMarks = true;
        if (outcome is not null && outcome == Outcome.Running != (mark == Outcome.Running))
            fault ??= new(column, "has a mark that contradicts the event");
        return At(age, mark);
    }

    private double FromDuration(ReadOnlySpan<char> text, int column, ref RowFault? fault)
    {
        if (!_hasNotedMinutes && (_hasNotedMinutes = text.Count(':') == 1))
            note($"{columns.Table.Name}: a duration such as {Words.Quote(text.ToString())} is read as hours and minutes.");
        double? age = text is "0" ? 0 : Duration(text);
        fault ??= age is null ? new(column, "is not a duration such as 31:30:00, like the others") : null;
        return age ?? 0;
    }
}
