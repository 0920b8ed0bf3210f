using LgReliability.Derivation;

namespace LgReliability;

/// <summary>Holds parameters at values that are known from elsewhere.</summary>
public static class FixingExtensions
{
    /// <summary>
    /// The model with one parameter fewer to fit. It has a name such as <c>fix:shape=2:weibull</c>, by which any catalog builds it again.
    /// If one parameter is left and no unit has failed, a fit has no estimate, but its intervals give a lower bound on life (Weibayes).
    /// </summary>
    /// <param name="model">Any model.</param>
    /// <param name="parameter">The name of one of its parameters.</param>
    /// <param name="value">The value to hold it at.</param>
    /// <exception cref="ArgumentException">The model lacks the parameter or has no other, or the value is outside its domain.</exception>
    public static IDistributionModel Fix(this IDistributionModel model, string parameter, double value)
    {
        ArgumentNullException.ThrowIfNull(model);
        return FixedModel.Of(model, parameter, value);
    }
}
