using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>A quantity read off a <see cref="SurvivalCurve"/>. What the data do not reach or determine is null.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct CurveEstimate
{
    internal CurveEstimate(double? estimate, double? standardError, double? lower, double? upper) =>
        (Estimate, StandardError, Lower, Upper) = (estimate, standardError, lower, upper);

    /// <summary>The estimate.</summary>
    public double? Estimate { get; }

    /// <summary>Its standard error. A quantile has none.</summary>
    public double? StandardError { get; }

    /// <summary>The lower end of its confidence interval.</summary>
    public double? Lower { get; }

    /// <summary>The upper end.</summary>
    public double? Upper { get; }
}
