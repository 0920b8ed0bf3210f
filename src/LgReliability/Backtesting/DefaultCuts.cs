namespace LgReliability.Backtesting;

/// <summary>The cuts and horizons that a user did not choose.</summary>
internal static class DefaultCuts
{
    /// <summary>With fewer before it, a cut would test little but the guess that a model starts from.</summary>
    public const int FewestFailures = 3;

    private static readonly int[] Percents = [30, 40, 50, 60, 70];

    /// <summary>Each is a moment at which a failure was found, so with inspections it is an inspection.</summary>
    public static double[] Of(History history)
    {
        Spell[] failures = [.. history.Spells.Where(spell => !spell.Life.IsRunning).OrderBy(spell => spell.End)];
        double total = failures.Sum(spell => spell.Life.Count);
        double MomentOf(int percent)
        {
            double wanted = Math.Max(percent * total / 100, FewestFailures);
            return failures.First(spell => (wanted -= spell.Life.Count) <= 0).End;
        }

        return total <= FewestFailures ? [] : [.. Percents.Select(MomentOf).Distinct()];
    }

    /// <summary>The end of the horizon: half as far from the cut as the records' opening is, while most units are still watched.</summary>
    public static double End(History history, double cut, double followedUntil)
    {
        double span = cut - history.Opening,
            step = history.HasPeriods ? history.StepsPerAge : TimeSpan.MillisecondsPerDay,
            reach = history.HasPeriods ? Math.Max(Whole(span / 2, step), step)
                : history.IsDated && span >= 2 * step ? Whole(span / 2, step)
                : span / 2,
            end = Math.Min(cut + reach, followedUntil);

        // Between two inspections nothing is found, so the end moves to the nearer one that can be used.
        var (before, after) = InspectionsAround(history, end);
        double[] usable =
            [.. ((double[])[before, after]).Where(moment => moment > cut && moment <= Math.Min(cut + 2 * span, followedUntil))];
        return usable.Length == 0 ? end : usable.MinBy(moment => Math.Abs(moment - end));
    }

    private static double Whole(double time, double step) => time - time % step;

    /// <summary>The nearest moments on each side that no failure's interval straddles.</summary>
    private static (double Before, double After) InspectionsAround(History history, double moment)
    {
        Spell[] intervals = [.. history.Spells.Where(spell => spell.LastWorking < spell.End)];
        return (
            intervals.OrderByDescending(spell => spell.End)
                .Aggregate(moment, (edge, spell) => spell.Straddles(edge) ? spell.LastWorking : edge),
            intervals.OrderBy(spell => spell.LastWorking).Aggregate(moment, (edge, spell) => spell.Straddles(edge) ? spell.End : edge)
        );
    }
}
