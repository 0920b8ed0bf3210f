using LgReliability.Hosting;

namespace LgReliability.Fits;

/// <summary>Many loaders read an empty cell as 0, and a failure at 0 moves a fit far.</summary>
internal static class ZeroFailures
{
    public static string? Warning(IEnumerable<GroupFit> groups)
    {
        (string? Name, long Count)[] found = [.. groups.Select(group => (group.Name, Count: CountIn(group.Fits[0].Sample))).Where(group => group.Count > 0)];
        if (found.Length == 0)
            return null;
        string place = found[0].Name is null ? "" : $", in {Words.List(found.Select(group => group.Name!))}";
        return $"{Words.Count(found.Sum(group => group.Count), "unit")} failed at an age of exactly 0{place}. "
            + "If a loader read empty cells as 0, load them as missing; give a unit that was dead on arrival as an interval from 0.";
    }

    private static long CountIn(LifetimeSample? sample)
    {
        double count = 0;
        for (int i = 0; i < sample?.Failures.Length; i++)
            count += sample.Failures.Times[i] == 0 ? sample.Failures.Counts[i] : 0;
        return (long)count;
    }
}
