namespace LgReliability.Reports.Pages;

/// <summary>Finds the groups that a user names, or that get plots unasked.</summary>
internal static class GroupChoice
{
    private const int UsualCount = 16;

    /// <summary>A group's plots take about 50 kB.</summary>
    private const int GreatestCount = 500;

    public static int[] Plotted(ITopic topic, IReadOnlyList<string>? names)
    {
        if (names is null)
        {
            var candidates = Enumerable.Range(0, topic.GroupNames.Count).Where(group => topic.Failures(group) is not null);
            return [.. candidates.OrderByDescending(topic.Failures).Take(UsualCount)];
        }

        return names.Count <= GreatestCount
            ? [.. names.Select(name => IndexOf(topic, name)).Distinct()]
            : throw new ArgumentException($"A page can plot {Words.Count(GreatestCount, "group")}, but {names.Count} were chosen.");
    }

    public static int IndexOf(ITopic topic, string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        for (int group = 0; group < topic.GroupNames.Count; group++)
        {
            if (topic.GroupNames[group] == name)
                return group;
        }

        throw new KeyNotFoundException($"There is no group {Words.Quote(name)} to report on. The groups: {Words.List(topic.GroupNames)}.");
    }
}
