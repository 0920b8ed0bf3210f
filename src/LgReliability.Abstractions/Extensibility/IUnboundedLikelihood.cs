namespace LgReliability.Extensibility;

/// <summary>
/// Optional: a model whose likelihood can be driven to infinity by a spike. Its estimate is the best interior maximum
/// that is no spike, or a declared <see cref="Edge"/>.
/// </summary>
public interface IUnboundedLikelihood
{
    /// <summary>Whether these values owe their likelihood to a spike. A search that gets there is abandoned.</summary>
    bool IsSpike(LifetimeSample sample, ParameterValues values);
}
