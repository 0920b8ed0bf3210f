using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>An estimate with its two-sided confidence interval.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct ConfidenceInterval
{
    internal ConfidenceInterval(double estimate, double lower, double upper, double level, IntervalMethod method) =>
        (Estimate, Lower, Upper, Level, Method) = (estimate, lower, upper, level, method);

    /// <summary>The estimate.</summary>
    public double Estimate { get; }

    /// <summary>The lower bound. At the end of the quantity's range, the interval is open on that side: the data set no bound, or none could be found.</summary>
    public double Lower { get; }

    /// <summary>The upper bound, likewise.</summary>
    public double Upper { get; }

    /// <summary>The confidence level, such as 0.95.</summary>
    public double Level { get; }

    /// <summary>The method that was used, which on a boundary is the profile or the ridge.</summary>
    public IntervalMethod Method { get; }
}

/// <summary>How a confidence interval is made.</summary>
public enum IntervalMethod
{
    /// <summary>The delta method on a scale without bounds, so that the interval never leaves the quantity's range.</summary>
    Wald,

    /// <summary>The estimate ± z standard errors, as in the LG paper. It can leave the range.</summary>
    Symmetric,

    /// <summary>All values whose profile likelihood is within χ²/2 of the maximum. It needs the data.</summary>
    Profile,

    /// <summary>
    /// Wald's for a converged fit. On a boundary, Wald's intervals joined along the ridge of the likelihood: close to the profile,
    /// but as quick as Wald's, and the same after saving and loading.
    /// </summary>
    Ridge,

    /// <summary>
    /// One-sided, for a model with all parameters fixed but one, where no unit has failed. The other end, and the estimate, are those of
    /// an endless life. Any other fit that is asked for it gives Wald's.
    /// </summary>
    Weibayes,
}
