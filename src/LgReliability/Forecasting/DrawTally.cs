namespace LgReliability.Forecasting;

/// <summary>Adds up the groups' futures, and reads intervals off them. The sums are integers, so their order changes nothing.</summary>
internal sealed class DrawTally
{
    private const double MeanResolution = 1 << 20;

    private readonly Lock _lock = new();
    private readonly long[] _counts = new long[FailureDraws.Length];
    private readonly Int128[] _means = new Int128[FailureDraws.Length];

    public static FailureForecast Summarize(long[] counts, long running, double expected, double level, long offset = 0)
    {
        Array.Sort(counts);
        int tail = (int)((1 - level) / 2 * counts.Length);
        return new(running, expected, Math.Clamp(counts[tail] + offset, 0, running), Math.Clamp(counts[^(tail + 1)] + offset, 0, running));
    }

    public void Add(FailureDraws draws)
    {
        lock (_lock)
        {
            for (int i = 0; i < _counts.Length; i++)
            {
                _counts[i] += draws.Counts[i];
                _means[i] += (Int128)(draws.Means[i] * MeanResolution);
            }
        }
    }

    /// <summary>
    /// Each group's errors are skewed upwards, and over many groups that would carry the whole interval above the estimate.
    /// So the total is moved back until the estimate is its median, as it is for a single group.
    /// </summary>
    public FailureForecast Total(long running, double expected, double level)
    {
        double median = (double)_means.Order().ElementAt(_means.Length / 2) / MeanResolution;
        return Summarize(_counts, running, expected, level, (long)Math.Round(expected - median));
    }
}
