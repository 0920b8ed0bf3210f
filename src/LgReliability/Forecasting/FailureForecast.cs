using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>A number of failures to come, with a prediction interval that holds both chance and the uncertainty of the fit.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct FailureForecast
{
    internal FailureForecast(long running, double expected, long lower, long upper) =>
        (Running, Expected, Lower, Upper) = (running, expected, lower, upper);

    /// <summary>The units at risk.</summary>
    public long Running { get; }

    /// <summary>The mean count under the fit: without renewal, the sum of their probabilities of failing.</summary>
    public double Expected { get; }

    /// <summary>The least count in the interval.</summary>
    public long Lower { get; }

    /// <summary>The greatest count in the interval.</summary>
    public long Upper { get; }
}
