namespace LgReliability;

/// <summary>An estimate with its two-sided confidence interval.</summary>
/// <param name="Estimate">The estimate.</param>
/// <param name="Lower">The lower bound. At the end of the quantity's range, the interval is open on that side.</param>
/// <param name="Upper">The upper bound, likewise.</param>
/// <param name="Level">The confidence level, such as 0.95.</param>
/// <param name="Method">The method that was used, which on a boundary is always the profile.</param>
public readonly record struct ConfidenceInterval(double Estimate, double Lower, double Upper, double Level, IntervalMethod Method);

/// <summary>How a confidence interval is made.</summary>
public enum IntervalMethod
{
    /// <summary>The delta method on a scale without bounds, so that the interval never leaves the quantity's range.</summary>
    Wald,

    /// <summary>The estimate ± z standard errors, as in the LG paper. It can leave the range.</summary>
    Symmetric,

    /// <summary>All values whose profile likelihood is within χ²/2 of the maximum. It needs the data.</summary>
    Profile,
}
