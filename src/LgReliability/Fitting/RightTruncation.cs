using LgReliability.Hosting;

namespace LgReliability.Fitting;

/// <summary>What records that hold only the units that came back can tell, and what they cannot.</summary>
internal static class RightTruncation
{
    /// <summary>A search that ends without a maximum, and with less than this share seen, was on its way to a share of 0.</summary>
    private const double LeastShare = 1e-3;

    public static bool IsOfAllRows(LifetimeSample sample) =>
        sample.IsRightTruncated && sample.Windows.ToArray().Sum(window => window.Count) >= sample.UnitCount;

    public static string Refusal(string what) => $"{what} cannot allow for right truncation";

    /// <summary>Why the end of a search is no estimate, or null. The returns may be the first of any number of units.</summary>
    public static string? FindObstacle(LifetimeDistribution end, Ending ending, LifetimeSample sample) =>
        ending is Ending.Plateau or Ending.Rising && IsOfAllRows(sample) && !(ShareSeen(end, sample) > LeastShare)
            ? "the failures do not thin out towards their seen-by ages, so the data cannot tell what share of all units they are"
            : null;

    public static string? Caution(LifetimeDistribution life, LifetimeSample sample) =>
        IsOfAllRows(sample)
            ? $"the records hold only units that failed; that they are {Words.Number(100 * ShareSeen(life, sample), 3)}% of all "
                + "rests on the model's shape alone"
            : null;

    /// <summary>Each unit stands for as many as one over its chance of being seen.</summary>
    private static double ShareSeen(LifetimeDistribution life, LifetimeSample sample) =>
        sample.UnitCount
        / sample.Windows.ToArray().Sum(window => window.Count / life.FailureProbability(window.Lower, window.Upper - window.Lower));
}
