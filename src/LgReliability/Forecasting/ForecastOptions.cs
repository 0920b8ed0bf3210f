namespace LgReliability;

/// <summary>What a forecast counts, and how it makes its prediction intervals.</summary>
public sealed record ForecastOptions
{
    /// <summary>The probability that an interval should have.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Into how many equal periods the schedule cuts the horizon, up to 120.</summary>
    public int Periods { get; init; } = 1;

    /// <summary>Whether each failed unit is replaced at once by a new one, which can fail too.</summary>
    public bool Renew { get; init; }

    /// <summary>If given, only failures before this age count. With <see cref="Renew"/>, only those are replaced, each with a new warranty.</summary>
    public double? Warranty { get; init; }

    /// <summary>The intervals come from a simulation. The same seed gives the same result, on any number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>Told the share of the groups that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
