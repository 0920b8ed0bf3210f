namespace LgReliability.Numerics;

internal static class Seeds
{
    /// <summary>One seed for each piece of parallel work. Consecutive seeds would give <see cref="Random"/> related streams.</summary>
    public static int[] From(int seed, int count)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.Next())];
    }
}
