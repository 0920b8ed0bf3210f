namespace LgReliability.Backtesting;

/// <summary>The units in service at a cut, and what became of them.</summary>
/// <remarks>
/// A forecast lets every unit run on, but real ones are removed, or their records end. So each unit that is still watched stands for
/// its share of those that left, as in Kaplan–Meier. Where none leaves, the outcome is the plain count.
/// </remarks>
internal sealed class Cohort
{
    /// <summary>Past this, the outcome would be more estimated than seen.</summary>
    private const double GreatestWeight = 2 + 1e-9;

    private readonly double _cut;
    private readonly List<Spell> _inspected = [];
    private readonly List<Change> _changes = [];
    private readonly List<(double Moment, double Units)> _failures = [];

    /// <param name="spells">Rows that end after the cut. Those that enter after it are watched, but are no members.</param>
    /// <param name="cut">The moment.</param>
    public Cohort(IEnumerable<Spell> spells, double cut)
    {
        _cut = cut;
        foreach (var spell in spells)
        {
            if (spell.Entry < cut)
                Size += spell.Life.Count;
            else
                _changes.Add(new(spell.Entry, Kind.Entry, spell.Life.Count));
            _changes.Add(new(spell.End, spell.Life.IsRunning ? Kind.Removal : Kind.Failure, spell.Life.Count));
            if (spell.LastWorking < spell.End)
                _inspected.Add(spell);
        }

        _changes.Sort();
        double watched = Size,
            weight = 1;
        foreach (var (moment, kind, units) in _changes)
        {
            if (watched == 0)
                break;
            double after = watched + (kind == Kind.Entry ? units : -units);
            if (kind == Kind.Failure)
                _failures.Add((moment, weight * units));
            else
                weight = weight * watched / after;
            watched = after;
            if (weight > GreatestWeight)
            {
                FollowedUntil = moment;
                break;
            }
        }
    }

    /// <summary>In the order in which they happen at one moment.</summary>
    private enum Kind
    {
        Failure,
        Entry,
        Removal,
    }

    public long Size { get; }

    /// <summary>The moment after which fewer than half of the surviving units are still watched.</summary>
    public double FollowedUntil { get; } = double.PositiveInfinity;

    /// <summary>The members found failed by a moment that is at most <see cref="FollowedUntil"/>.</summary>
    public double FailedBy(double end) => _failures.TakeWhile(failure => failure.Moment <= end).Sum(failure => failure.Units);

    /// <summary>Why the outcome up to a moment cannot judge a forecast, or null if it can.</summary>
    public string? Flaw(double end)
    {
        if (Size == 0)
            return "no unit is in service and watched afterwards";
        if (end > FollowedUntil)
            return "most units leave, or their records end, before the horizon does";

        // A failure counts when it is found. Those found late at the two ends about cancel, unless they are much of the count.
        long Straddling(double moment) => _inspected.Sum(spell => spell.Straddles(moment) ? spell.Life.Count : 0);
        long found = _changes.Sum(change => change.Kind == Kind.Failure && change.Moment <= end ? change.Units : 0);
        return 2 * Math.Max(Straddling(_cut), Straddling(end)) > found
            ? "too many failures lie in intervals that span the cut or the horizon's end"
            : null;
    }

    private readonly record struct Change(double Moment, Kind Kind, long Units) : IComparable<Change>
    {
        public int CompareTo(Change other) => Moment != other.Moment ? Moment.CompareTo(other.Moment) : Kind - other.Kind;
    }
}
