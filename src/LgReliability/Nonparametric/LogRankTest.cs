using System.Text.Json.Serialization;
using LgReliability.Fitting;
using LgReliability.Nonparametric;
using MathNet.Numerics;

namespace LgReliability;

/// <summary>The log-rank test of whether a fleet's groups have one survival curve. It needs no model, and allows for entry ages.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class LogRankTest
{
    private LogRankTest(string reason) => (Groups, Message) = ([], reason);

    private LogRankTest(LogRankGroup[] groups, double statistic, int degreesOfFreedom)
    {
        (Groups, Statistic, DegreesOfFreedom) = (groups, statistic, degreesOfFreedom);
        PValue = statistic > 0 ? SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2) : 1;

        // Cochran's rule for a χ² reference.
        if (5 * groups.Count(group => group.Expected is > 0 and < 5) > groups.Length)
            Message = "many groups expect fewer than 5 failures, so the p-value is rough, and tends to be too small";
    }

    /// <summary>Each group's failures, and those that it would expect under one curve for all.</summary>
    public IReadOnlyList<LogRankGroup> Groups { get; }

    /// <summary>The χ² statistic; null where there is no test.</summary>
    public double? Statistic { get; }

    /// <summary>One fewer than the groups that could be compared.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The large-sample probability of a statistic at least this large; null where there is no test.</summary>
    public double? PValue { get; }

    /// <summary>Why there is no test, or a caution, or null.</summary>
    public string? Message { get; }

    /// <summary>Compares the groups of a fleet.</summary>
    public static LogRankTest Compare(Fleet fleet, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fleet);
        if (fleet.Windows is not null)
            return new(RightTruncation.Refusal("the log-rank test"));
        if (!fleet.Pooled.Intervals.IsEmpty)
            return new("the log-rank test needs exact ages at failure, and some are known only as intervals");
        var risks = new RiskSets(fleet, cancellationToken);
        int degrees = risks.Rank();
        if (degrees == 0)
            return new("no two groups were at risk together when some units failed and others did not");
        LogRankGroup[] groups = [.. fleet.Select((group, i) => new LogRankGroup(group.Name, group.Sample.FailureCount, risks.Expected[i]))];
        return new(groups, risks.ChiSquare(Array.ConvertAll(groups, group => group.Observed - group.Expected), cancellationToken), degrees);
    }
}

/// <summary>One group in a <see cref="LogRankTest"/>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct LogRankGroup
{
    internal LogRankGroup(string? name, long observed, double expected) => (Name, Observed, Expected) = (name, observed, expected);

    /// <summary>The group's name.</summary>
    public string? Name { get; }

    /// <summary>Its failures.</summary>
    public long Observed { get; }

    /// <summary>Its share of all failures, by its share of the units at risk at each.</summary>
    public double Expected { get; }
}
