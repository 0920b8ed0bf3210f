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
    private readonly Spell[] _spells;
    private readonly List<(double Moment, double Units)> _failures = [];

    /// <param name="spells">Rows that end after the cut. Those that enter after it are watched, but are no members.</param>
    /// <param name="cut">The moment.</param>
    public Cohort(IEnumerable<Spell> spells, double cut)
    {
        (_spells, _cut) = ([.. spells], cut);
        Size = _spells.Where(spell => spell.Entry < cut).Sum(spell => spell.Life.Count);
        Queue<Spell> entering = new(_spells.Where(spell => spell.Entry >= cut).OrderBy(spell => spell.Entry));
        double watched = Size,
            weight = 1;
        void Change(long units) => (weight, watched) = (weight * watched / (watched + units), watched + units);

        // At one moment, failures come first, then entries, then removals.
        foreach (var spell in _spells.OrderBy(spell => (spell.End, spell.Life.IsRunning)))
        {
            while (watched > 0 && entering.TryPeek(out var next)
                && (next.Entry < spell.End || (next.Entry == spell.End && spell.Life.IsRunning)))
                Change(entering.Dequeue().Life.Count);
            if (watched == 0)
                break;
            if (spell.Life.IsRunning)
            {
                Change(-spell.Life.Count);
            }
            else
            {
                _failures.Add((spell.End, weight * spell.Life.Count));
                watched -= spell.Life.Count;
            }

            if (weight > GreatestWeight)
            {
                FollowedUntil = spell.End;
                break;
            }
        }
    }

    public long Size { get; }

    /// <summary>The moment after which fewer than half of the surviving units are still watched.</summary>
    public double FollowedUntil { get; } = double.PositiveInfinity;

    /// <summary>The members found failed by a moment that is at most <see cref="FollowedUntil"/>.</summary>
    public double FailedBy(double end) => _failures.TakeWhile(failure => failure.Moment <= end).Sum(failure => failure.Units);

    /// <summary>Why the outcome up to a moment cannot judge a forecast, or null if it can.</summary>
    public string? Flaw(double end)
    {
        long Units(Func<Spell, bool> counts) =>
            _spells.Where(spell => !spell.Life.IsRunning && counts(spell)).Sum(spell => spell.Life.Count);
        if (Size == 0)
            return "no unit is in service and watched afterwards";
        if (end > FollowedUntil)
            return "most units leave, or their records end, before the horizon does";

        // A failure counts when it is found. Those found late at the two ends about cancel, unless they are much of the count.
        return 2 * Math.Max(Units(spell => spell.Straddles(_cut)), Units(spell => spell.Straddles(end))) > Units(spell => spell.End <= end)
            ? "too many failures lie in intervals that span the cut or the horizon's end"
            : null;
    }
}
