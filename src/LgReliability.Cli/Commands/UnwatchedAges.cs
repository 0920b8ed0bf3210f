namespace LgReliability.Cli;

/// <summary>The ages that late entry leaves without any unit under observation.</summary>
internal static class UnwatchedAges
{
    public static (double From, double To)? First(LifetimeSample sample)
    {
        static IEnumerable<(double Age, double Units)> Each(CountedTimes rows, int sign) =>
            rows.Times.ToArray().Zip(rows.Counts.ToArray(), (age, count) => (age, sign * count));
        if (sample.Entries.Length == 0)
            return null;

        // The sort is stable, so a unit that enters as another leaves closes the gap.
        (double Age, double Units)[] changes =
        [
            .. Each(sample.Entries, 1),
            .. Each(sample.Failures, -1),
            .. Each(sample.Running, -1),
            .. sample.Intervals.ToArray().Select(row => (row.Upper, (double)-row.Count)),
        ];
        var (watched, reached) = (-changes.Sum(change => change.Units), 0.0);
        foreach (var (age, units) in changes.OrderBy(change => change.Age))
        {
            if (watched <= 0 && age > reached)
                return (reached, age);
            (watched, reached) = (watched + units, age);
        }

        return null;
    }
}
