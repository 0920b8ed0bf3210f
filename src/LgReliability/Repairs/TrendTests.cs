using MathNet.Numerics;

namespace LgReliability.Repairs;

/// <summary>
/// At a constant rate, a system's repairs lie around the middle of its observation. The tests share that score, and differ in its variance.
/// Each system is held against itself, so systems may differ in their rates.
/// </summary>
internal static class TrendTests
{
    private const int FewestSystemsForRobust = 10;
    private const int FewestGaps = 5;

    public static TrendTest[] Of(SystemHistory[] systems)
    {
        var repaired = Array.FindAll(systems, system => system.RepairCount > 0);
        if (repaired.Length == 0)
            return [];

        // In units of the greatest age, so that no square overflows.
        double unit = repaired.Max(system => system.End);
        double[] scores = Array.ConvertAll(
            repaired,
            system => system.Repairs.Sum(repair => repair.Count * (repair.Age - double.Lerp(system.Entry, system.End, 0.5)) / unit)
        );
        double score = scores.Sum(),
            poissonVariance = repaired.Sum(system => system.RepairCount * Math.Pow((system.End - system.Entry) / unit, 2) / 12);
        var laplace = Normal("laplace", score / Math.Sqrt(poissonVariance));
        if (repaired.Length >= FewestSystemsForRobust && scores.Sum(own => own * own) is > 0 and var variance)
            return [laplace, Normal("robust", score / Math.Sqrt(variance))];
        return GapVariation(repaired) is > 0 and var variation
            ? [laplace, Normal("lewis-robinson", laplace.Statistic / variation)]
            : [laplace];
    }

    private static TrendTest Normal(string name, double statistic) =>
        new(name, statistic, SpecialFunctions.Erfc(Math.Abs(statistic) / Constants.Sqrt2));

    /// <summary>The coefficient of variation of the times between repairs, pooled over the systems; 0 if they are too few.</summary>
    private static double GapVariation(SystemHistory[] systems)
    {
        double squares = 0,
            freedom = 0;
        foreach (var system in systems.Where(system => system.Repairs[^1].Age > system.Entry))
        {
            // A repair with a count has gaps of 0 after its first.
            double mean = (system.Repairs[^1].Age - system.Entry) / system.RepairCount,
                before = system.Entry;
            foreach (var (age, count, _) in system.Repairs)
                (squares, before) = (squares + Math.Pow((age - before) / mean - 1, 2) + (count - 1), age);
            freedom += system.RepairCount - 1;
        }

        return freedom + 1 >= FewestGaps && squares > 1e-20 ? Math.Sqrt(squares / freedom) : 0;
    }
}
