using LgReliability.Fitting;
using LgReliability.Hosting;

namespace LgReliability.Fits;

/// <summary>Warnings of ages that are more often a slip than the truth, and that move a fit far.</summary>
internal static class SuspectAges
{
    public static string? FarBeyondTheRest(IEnumerable<GroupFit> groups)
    {
        var found = groups.Where(group => group.Fits[0].Sample is { } sample && Stragglers.In(sample) is not null).ToList();
        if (found is not [{ Fits: [{ Sample: { } first }, ..] }, ..])
            return null;
        long units = found.Sum(group => Stragglers.In(group.Fits[0].Sample!)!.Value.Units);
        string place = found[0].Name is null ? "" : $" in {Words.List(found.Select(group => group.Name!))}";
        return $"{Words.Count(units, "unit")}{place} {(units == 1 ? "is" : "are")} far older than all the others, "
            + $"as {Words.Number(first.LongestTime)} is beside {Words.Number(Stragglers.In(first)!.Value.OldestOther)}. "
            + "If that is a placeholder or a slip, mend it: it pulls a named model far. auto follows such a unit only as far as the others.";
    }

    /// <summary>Many loaders read an empty cell as 0.</summary>
    public static string? FailuresAtZero(IEnumerable<GroupFit> groups)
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
