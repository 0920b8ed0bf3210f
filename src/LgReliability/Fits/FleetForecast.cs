namespace LgReliability;

/// <summary>The failures to expect among the units that are still running.</summary>
public sealed class FleetForecast
{
    internal FleetForecast(FailureForecast total, IReadOnlyList<GroupForecast> groups) => (Total, Groups) = (total, groups);

    /// <summary>All groups together.</summary>
    public FailureForecast Total { get; }

    /// <summary>Each group, in the fleet's order.</summary>
    public IReadOnlyList<GroupForecast> Groups { get; }
}

/// <summary>The forecast for one group.</summary>
public sealed class GroupForecast
{
    internal GroupForecast(string? name, LifetimeFit fit, FitSource source, FailureForecast failures) =>
        (Name, Fit, Source, Failures) = (name, fit, source, failures);

    /// <summary>The group's name, or null in a fleet without groups.</summary>
    public string? Name { get; }

    /// <summary>The fit that was used.</summary>
    public LifetimeFit Fit { get; }

    /// <summary>Which data stand behind that fit.</summary>
    public FitSource Source { get; }

    /// <summary>The failures to expect.</summary>
    public FailureForecast Failures { get; }
}
