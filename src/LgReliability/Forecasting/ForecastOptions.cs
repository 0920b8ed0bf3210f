namespace LgReliability;

/// <summary>How to make a forecast's prediction intervals.</summary>
public sealed record ForecastOptions
{
    /// <summary>The probability that an interval should have.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The intervals come from a simulation. The same seed gives the same result, on any number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>Told the share of the groups that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
