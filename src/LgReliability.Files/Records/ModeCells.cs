namespace LgReliability.Files;

/// <summary>Reads what each unit failed of.</summary>
internal sealed class ModeCells(int column)
{
    private const int MostRemembered = 1000;

    private readonly Dictionary<string, (string Name, bool IsNone)>.AlternateLookup<ReadOnlySpan<char>> _known = new Dictionary<
        string,
        (string, bool)
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>The rows that name a mode, although their units had not failed.</summary>
    public long RunningWithMode { get; private set; }

    /// <summary>Where there is no event column, a unit without a mode is still running.</summary>
    public Outcome OutcomeOf(RowReader row) => Known(row).IsNone ? Outcome.Running : Outcome.Failed;

    /// <summary>
    /// The mode of a failure, or null for a running unit. For a failure that cannot have one it sets the fault, unless there is one.
    /// </summary>
    public string? Read(RowReader row, double lower, double upper, ref RowFault? fault)
    {
        var (name, isNone) = Known(row);
        if (double.IsPositiveInfinity(upper))
        {
            RunningWithMode += isNone ? 0 : 1;
            return null;
        }

        fault ??=
            isNone && name != "0" ? new(column, "leaves a failure without a mode; give an unknown cause a name of its own, such as unknown")
            : lower != upper
                ? new(column, "is the mode of a failure without an exact age, so it is unknown how long the other modes were survived")
            : null;
        return name;
    }

    public void Absorb(ModeCells next) => RunningWithMode += next.RunningWithMode;

    private (string Name, bool IsNone) Known(RowReader row)
    {
        if (_known.TryGetValue(row[column], out var known))
            return known;

        // A single letter is as likely the mode C as "censored".
        string name = row[column].ToString();
        known = (name, CellText.IsMissing(name) || name == "0" || (name.Length > 1 && EventCoding.OutcomeOf(name) == Outcome.Running));
        return _known.Dictionary.Count < MostRemembered ? _known[name] = known : known;
    }
}
