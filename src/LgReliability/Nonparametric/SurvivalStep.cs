using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>One drop of a <see cref="SurvivalCurve"/>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct SurvivalStep
{
    internal SurvivalStep(double from, double time, double atRisk, double failures, double cumulativeHazard, double variance, double z)
    {
        (From, Time, AtRisk, Failures, Survival) = (from, time, atRisk, failures, Math.Exp(-cumulativeHazard));
        if (!(Survival > 0 && variance >= 0))
            return;
        double widening = Math.Exp(z * Math.Sqrt(variance) / cumulativeHazard);
        StandardError = Survival * Math.Sqrt(variance);
        (Lower, Upper) = (Math.Exp(-cumulativeHazard * widening), Math.Exp(-cumulativeHazard / widening));
    }

    /// <summary>The age after which the drop happens. It equals <see cref="Time"/> unless only an interval is known.</summary>
    public double From { get; }

    /// <summary>The age by which it has happened.</summary>
    public double Time { get; }

    /// <summary>The units at risk just before it. For Turnbull's estimate it is an expected number.</summary>
    public double AtRisk { get; }

    /// <summary>The units that fail in it, likewise.</summary>
    public double Failures { get; }

    /// <summary>The estimate from then on.</summary>
    public double Survival { get; }

    /// <summary>
    /// Its standard error from the observed information, which for Kaplan–Meier is Greenwood's; null where survival is 0.
    /// </summary>
    public double? StandardError { get; }

    /// <summary>The lower end of the band; null likewise.</summary>
    public double? Lower { get; }

    /// <summary>The upper end of the band; null likewise.</summary>
    public double? Upper { get; }
}
