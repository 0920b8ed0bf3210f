namespace LgReliability.Inference;

/// <summary>
/// Makes groups like the given ones, as they might have been if all shared one distribution. Where they were watched alike, their units
/// are dealt out anew, which assumes no model. Otherwise lives are drawn from the common fit, and each group keeps its own follow-up.
/// </summary>
internal sealed class AlikeGroups
{
    private const double Endless = 1e300;

    private readonly LifetimeDistribution _common;
    private readonly Observation[][] _groups;
    private readonly Observation[] _all;
    private readonly bool _stopsAtAFailure;
    private readonly double[][]? _watchedUntil;
    private readonly double[] _inspections = [];
    private readonly double _inspectedShare;

    public AlikeGroups(LifetimeSample[] samples, LifetimeDistribution common, Random random)
    {
        _common = common;
        _groups = Array.ConvertAll(samples, sample => Units(sample, random));
        _all = [.. _groups.SelectMany(units => units)];
        _stopsAtAFailure = Array.Exists(_all, unit => unit.IsRunning) && Array.TrueForAll(samples, StopsAtItsLastFailure);
        var followUp = new FollowUp(_all);
        if (_stopsAtAFailure || !(Array.Exists(_all, unit => unit.Entry > 0) || followUp.DiffersBetween(_groups)))
            return;

        _watchedUntil = Array.ConvertAll(_groups, units => WatchedUntil(units, followUp, random));
        var inspected = Array.FindAll(_all, unit => !unit.IsExact && !unit.IsRunning);
        _inspections = [.. inspected.SelectMany(unit => new[] { unit.Lower, unit.Upper }).Append(0).Append(double.PositiveInfinity).Distinct().Order()];
        _inspectedShare = (double)inspected.Length / _all.Count(unit => !unit.IsRunning);
    }

    public LifetimeSample[] Draw(Random random)
    {
        if (_stopsAtAFailure)
            return Array.ConvertAll(_groups, units => new LifetimeSample(StoppedAtAFailure(units, random)));
        if (_watchedUntil is not null)
            return [.. _groups.Zip(_watchedUntil, (units, ends) => new LifetimeSample(units.Zip(ends, (unit, end) => Watch(unit.Entry, end, random))))];

        Observation[] pack = [.. _all];
        random.Shuffle(pack);
        int dealt = 0;
        return Array.ConvertAll(_groups, units => new LifetimeSample(pack[dealt..(dealt += units.Length)]));
    }

    /// <summary>One row for each unit. A sample keeps its entry ages apart, so each goes to a unit that was still there after it.</summary>
    private static Observation[] Units(LifetimeSample sample, Random random)
    {
        static IEnumerable<double> Each(CountedTimes rows) =>
            rows.Times.ToArray().Zip(rows.Counts.ToArray()).SelectMany(row => Enumerable.Repeat(row.First, (int)row.Second));
        Observation[] units =
        [
            .. Each(sample.Failures).Select(age => Observation.Failed(age)),
            .. Each(sample.Running).Select(age => Observation.Running(age)),
            .. sample.Intervals.ToArray().SelectMany(row => Enumerable.Repeat(new Observation(row.Lower, row.Upper), (int)row.Count)),
        ];
        if (sample.Entries.Length == 0)
            return units;

        units = [.. units.OrderByDescending(unit => unit.Lower)];
        List<int> present = [];
        int next = 0;
        foreach (double entry in Each(sample.Entries).OrderDescending())
        {
            for (; next < units.Length && units[next].Lower >= entry; next++)
                present.Add(next);
            int pick = random.Next(present.Count);
            var unit = units[present[pick]];
            units[present[pick]] = new(unit.Lower, unit.Upper, 1, Math.Min(entry, Math.BitDecrement(unit.Upper)));
            present[pick] = present[^1];
            present.RemoveAt(present.Count - 1);
        }

        return units;
    }

    /// <summary>Type II censoring, as in a life test that ends at the fourth failure.</summary>
    private static bool StopsAtItsLastFailure(LifetimeSample sample) =>
        sample.Intervals.IsEmpty
        && sample.Entries.Length == 0
        && sample.Failures.Times.Contains(sample.LongestTime)
        && !sample.Running.Times.ContainsAnyExcept(sample.LongestTime);

    /// <summary>A failure hides when its unit's observation would have ended. That is drawn from its own group, and past the group's ages from all.</summary>
    private static double[] WatchedUntil(Observation[] units, FollowUp all, Random random)
    {
        var own = new FollowUp(units);
        double beyond = all.Draw(units.Max(unit => unit.IsRunning ? unit.Lower : unit.Upper), random);
        return Array.ConvertAll(units, unit => unit.IsRunning ? unit.Lower : Math.Min(own.Draw(unit.Upper, random), beyond));
    }

    private IEnumerable<Observation> StoppedAtAFailure(Observation[] units, Random random)
    {
        double[] lives = [.. units.Select(_ => Life(0, random)).Order()];
        int failures = units.Count(unit => unit.IsExact);
        return lives.Select((life, i) => i < failures ? Observation.Failed(life) : Observation.Running(lives[failures - 1]));
    }

    private Observation Watch(double entry, double end, Random random)
    {
        double life = Life(entry, random);

        // A unit that never fails cannot be watched until it does.
        if (life == Endless && double.IsInfinity(end))
            end = Math.Max(_all.Max(unit => unit.Lower), entry);
        if (life > end)
            return Observation.Running(end, 1, entry);
        if (random.NextDouble() >= _inspectedShare)
            return Observation.Failed(life, 1, entry);
        int found = FollowUp.Below(_inspections, life);
        return new(Math.Max(_inspections[found - 1], entry), Math.Min(_inspections[found], end), 1, entry);
    }

    private double Life(double entry, Random random) =>
        Math.Clamp(
            _common.InverseCumulativeHazard(_common.CumulativeHazard(entry) - Math.Log(1 - random.NextDouble())),
            Math.Max(Math.BitIncrement(entry), 1e-300),
            Endless
        );
}
