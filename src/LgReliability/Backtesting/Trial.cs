using LgReliability.Hosting;
using LgReliability.Numerics;

namespace LgReliability.Backtesting;

/// <summary>One cut with its horizon: which groups can be judged there, and what came.</summary>
internal sealed class Trial
{
    /// <summary>
    /// Whether a smaller group stays in view depends on whether its units fail, so judging it alone would pick the bad outcomes.
    /// </summary>
    private const int FewestUnits = 10;

    private readonly Dictionary<string, double> _outcomes = [];
    private readonly HashSet<int> _counted = [];
    private readonly List<string> _notes = [];

    public Trial(History history, double cut, double? horizon)
    {
        // On the calendar, a unit that enters later has another age than the members, and says nothing of them.
        bool IsAhead(Spell spell) => spell.End > cut && (spell.Entry < cut || !history.IsDated);
        var everyone = new Cohort(history.Spells.Where(IsAhead), cut);
        double end = horizon is { } given ? history.After(cut, given) : DefaultCuts.End(history, cut, everyone.FollowedUntil);
        Horizon = horizon ?? (end - cut) / history.StepsPerAge;
        if (history.HasPeriods && FindSplitPeriod(history, [.. history.Spells.Where(IsAhead)], cut, end) is { } split)
            _notes.Add(split);
        else if (history.Fleet.Count > 1 && everyone.Size > 0)
            JudgeGroups(history.Fleet, group => history.Groups[group].Where(IsAhead), cut, end);
        else if (everyone.Flaw(end) is { } flaw)
            _notes.Add(flaw);
        else
            Count([0], everyone.FailedBy(end), history.Fleet.Names[0]);
    }

    public double Horizon { get; }

    /// <summary>What came in the groups that <see cref="Counts"/>; null if there is none.</summary>
    public double? Total { get; private set; }

    /// <summary>What was left out, and why.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Whether a group is part of the total.</summary>
    public bool Counts(int group) => _counted.Contains(group);

    /// <summary>What came in a group, if it is judged alone.</summary>
    public double? Outcome(string? group) => group is not null && _outcomes.TryGetValue(group, out double failed) ? failed : null;

    /// <summary>A cut within a period would take all its failures as survivors so far, and an end within one would miss them.</summary>
    private static string? FindSplitPeriod(History history, Spell[] ahead, double cut, double end)
    {
        string Horizon(double moment) => Words.Number((moment - cut) / history.StepsPerAge);
        if (Array.FindIndex(ahead, spell => spell.Straddles(cut)) is >= 0 and var atCut)
            return "failures are counted by whole periods, and the cut lies within one; "
                + $"take {history.Text(ahead[atCut].LastWorking)} or {history.Text(ahead[atCut].End)}";
        return Array.FindIndex(ahead, spell => spell.Straddles(end)) is >= 0 and var atEnd
            ? $"failures are counted by whole periods, and the horizon ends within one; take a horizon of {Horizon(ahead[atEnd].End)}"
            : null;
    }

    private void JudgeGroups(Fleet fleet, Func<int, IEnumerable<Spell>> ahead, double cut, double end)
    {
        var cohorts = Workers.Map(fleet.Count, group => new Cohort(ahead(group), cut));
        var sized = cohorts.Index().Where(one => one.Item.Size > 0).ToLookup(one => one.Item.Size >= FewestUnits, one => one.Index);
        List<(string Flaw, int Group)> flawed = [];
        bool Judge(int[] groups, Cohort cohort, string? name)
        {
            string? flaw = cohort.Flaw(end);
            if (flaw is null)
                Count(groups, cohort.FailedBy(end), name);
            else
                flawed.AddRange(groups.Select(group => (flaw, group)));
            return flaw is null;
        }

        string Named(IEnumerable<int> groups) =>
            $"{Words.Count(groups.Count(), "group")} ({Words.List(groups.Order().Select(group => fleet.Names[group]!))})";
        foreach (int group in sized[true])
            Judge([group], cohorts[group], fleet.Names[group]);
        if (sized[false].Any() && Judge([.. sized[false]], new(sized[false].SelectMany(ahead), cut), null))
            _notes.Add($"groups with fewer than {FewestUnits} units in service count only in the total");
        _notes.AddRange(flawed.GroupBy(one => one.Flaw, one => one.Group,
            (flaw, groups) => $"no case counts {Named(groups)}, where {flaw}"));
    }

    private void Count(int[] groups, double failed, string? name)
    {
        _counted.UnionWith(groups);
        Total = (Total ?? 0) + failed;
        if (name is not null)
            _outcomes.Add(name, failed);
    }
}
