using System.Globalization;
using LgReliability.Hosting;
using LgReliability.Numerics;

namespace LgReliability.Backtesting;

/// <summary>A row's place on the clock of its <see cref="History"/>.</summary>
/// <param name="Life">The row itself, in ages.</param>
/// <param name="Start">When its units were new.</param>
/// <param name="Entry">When they came under observation.</param>
/// <param name="LastWorking">When they were last known to work.</param>
/// <param name="End">When they were found failed, or last seen.</param>
internal readonly record struct Spell(Observation Life, double Start, double Entry, double LastWorking, double End)
{
    /// <summary>Whether the records leave open if it failed before or after this moment.</summary>
    public bool Straddles(double moment) => LastWorking < moment && moment < End;
}

/// <summary>A fleet's rows on one clock, on which a cut is a moment: the calendar, or the age that all units count from 0.</summary>
internal sealed class History
{
    private readonly DateTime? _origin;

    private History(Fleet fleet, Spell[][] groups, DateTime? origin, double stepsPerAge, bool countsMonths = false)
    {
        (Fleet, Groups, _origin, StepsPerAge, CountsMonths) = (fleet, groups, origin, stepsPerAge, countsMonths);
        HasPeriods = IsChart(fleet);
        Opening = Spells.Select(spell => spell.Entry).DefaultIfEmpty().Min();
    }

    public Fleet Fleet { get; }

    /// <summary>The rows of each group, in the fleet's order.</summary>
    public Spell[][] Groups { get; }

    public IEnumerable<Spell> Spells => Groups.SelectMany(spells => spells);

    /// <summary>The clock's steps in one unit of age.</summary>
    public double StepsPerAge { get; }

    /// <summary>When the first unit came under observation.</summary>
    public double Opening { get; }

    public bool IsDated => _origin is not null;

    /// <summary>Whether failures were counted at the ends of periods, as in a Nevada chart. In between, nothing is known.</summary>
    public bool HasPeriods { get; }

    /// <summary>Whether each month of the calendar is one unit of age on the clock, however many days it has.</summary>
    public bool CountsMonths { get; }

    public static bool HasDates(Fleet fleet) => fleet is { DatedRows: not null, Unit: not null };

    /// <summary>The calendar counts whole milliseconds, so that units that end on one date tie, whatever their ages round to.</summary>
    public static History ByDate(Fleet fleet)
    {
        var origin = fleet.DatedRows!.Min(row => row.Start);
        double steps = fleet.Unit!.Value.Length().TotalMilliseconds;
        bool countsMonths =
            fleet.Unit == TimeUnit.Months && IsChart(fleet) && fleet.DatedRows!.All(row => CalendarMonths.IsNearFirst(row.Start));
        if (countsMonths)
            origin = CalendarMonths.NearestFirst(origin);
        double StartOf(DateTime date) => countsMonths ? Math.Round(CalendarMonths.Between(origin, date)) * steps : Since(origin, date);
        var rows = fleet.DatedRows!.ToLookup(row => row.Group);
        Spell[] Of(int group) => [.. rows[group].Select(row => Place(row.Life, StartOf(row.Start), age => Math.Round(age * steps)))];
        return new(fleet, Workers.Map(fleet.Count, Of), origin, steps, countsMonths);
    }

    public static History ByAge(Fleet fleet)
    {
        Spell[] Of(int group) => [.. Rows(fleet[group].Sample).Select(life => Place(life, 0, age => age))];
        return new(fleet, Workers.Map(fleet.Count, Of), null, 1);
    }

    public double MomentOf(DateTime date) =>
        CountsMonths ? Math.Round(CalendarMonths.Between(_origin!.Value, date) * StepsPerAge) : Since(_origin!.Value, date);

    /// <summary>The moment that lies this much age later. Rounding is undone, so that 0.7 + 0.1 meets a row that ends at 0.8.</summary>
    public double After(double moment, double age) => IsDated ? moment + Math.Round(age * StepsPerAge) : NearestEnd(moment + age);

    public DateTime? DateOf(double moment) =>
        CountsMonths ? CalendarMonths.After(_origin!.Value, moment / StepsPerAge) : _origin?.AddMilliseconds(moment);

    public string Text(double moment) =>
        DateOf(moment) is { } date
            ? date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
            : Words.Number(moment, 6);

    /// <summary>
    /// The fleet as the records stood at the cut. A unit that had not been found failed by then is running, whatever came later.
    /// </summary>
    /// <param name="cut">The moment. What ended at it is known.</param>
    /// <param name="isForecast">Whether a group's units are to be forecast. Those of the others only inform the fit.</param>
    public Fleet KnownAt(double cut, Func<int, bool> isForecast)
    {
        // Rows that differ only in their future become one, and their order forgets it, so that not even a random draw can tell.
        var known = Workers.Map(Groups.Length, group =>
            Groups[group]
                .Where(spell => spell.Entry < cut)
                .AggregateBy(spell => AsKnown(spell, cut), 0L, (units, spell) => units + spell.Life.Count)
                .OrderBy(row => row.Key)
                .ToArray()
        );
        var builder = new FleetBuilder { Unit = Fleet.Unit };
        foreach (var (group, rows) in known.Index())
        {
            foreach (var ((start, lower, upper, entry, hasLeft), count) in rows)
            {
                var life = new Observation(lower, upper, count, entry);
                var details = new UnitDetails { Start = DateOf(start), IsRetired = life.IsRunning && (hasLeft || !isForecast(group)) };
                if (Fleet.Names[group] is { } name)
                    builder.Add(name, life, details);
                else
                    builder.Add(life, details);
            }
        }

        return builder.Build();
    }

    private static bool IsChart(Fleet fleet) =>
        fleet is { DatedRows: { } rows, Unit: >= TimeUnit.Weeks }
        && rows.All(row => double.IsInteger(row.Life.Lower))
        && rows.Where(row => !row.Life.IsRunning).Select(row => row.Life.Upper - row.Life.Lower).Distinct().ToArray()
            is [> 0 and var period]
        && double.IsInteger(period);

    private static double Since(DateTime origin, DateTime date) => Math.Round((date - origin).TotalMilliseconds);

    private static Spell Place(Observation life, double start, Func<double, double> steps)
    {
        double At(double age) => start + steps(age);
        return new(life, start, At(life.Entry), At(life.Lower), At(life.IsRunning ? life.Lower : life.Upper));
    }

    /// <summary>
    /// A sample keeps its entry ages apart from its rows. Giving the latest entries to the longest lives makes valid rows again,
    /// with the same number at risk at every age, on which alone a fit or an outcome by age depends.
    /// </summary>
    private static IEnumerable<Observation> Rows(LifetimeSample sample)
    {
        static IEnumerable<(double Age, long Count)> Each(CountedTimes rows) =>
            rows.Times.ToArray().Zip(rows.Counts.ToArray(), (age, count) => (age, (long)count));
        Observation[] lives =
        [
            .. Each(sample.Running).Select(row => Observation.Running(row.Age, row.Count)),
            .. sample.Intervals,
            .. Each(sample.Failures).Select(row => Observation.Failed(row.Age, row.Count)),
        ];
        Stack<(double Age, long Count)> entries = new(Each(sample.Entries).Order());

        // The sort is stable, so at a tie the exact failures come last: they alone cannot have entered at that very age.
        foreach (var life in entries.Count == 0 ? lives.AsEnumerable() : lives.OrderByDescending(life => life.Lower))
        {
            for (long left = life.Count, taken; left > 0; left -= taken)
            {
                var (age, count) = entries.TryPop(out var entry) ? entry : (0, left);
                taken = Math.Min(left, count);
                if (taken < count)
                    entries.Push((age, count - taken));
                yield return new(life.Lower, life.Upper, taken, age);
            }
        }
    }

    private double NearestEnd(double moment) =>
        Spells.Select(spell => spell.End).FirstOrDefault(end => Math.Abs(end - moment) <= 1e-14 * moment, moment);

    private (double Start, double Lower, double Upper, double Entry, bool HasLeft) AsKnown(Spell spell, double cut) =>
        spell.End <= cut
            ? (spell.Start, spell.Life.Lower, spell.Life.Upper, spell.Life.Entry, true)
            : (spell.Start, (cut - spell.Start) / StepsPerAge, double.PositiveInfinity, spell.Life.Entry, false);
}
