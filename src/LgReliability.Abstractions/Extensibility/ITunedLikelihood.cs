namespace LgReliability.Extensibility;

/// <summary>Optional, for speed: a model with its own log-likelihood, gradient and Hessian.</summary>
public interface ITunedLikelihood
{
    /// <summary>Prepares the log-likelihood of a sample, or returns null to leave this one to the generic path.</summary>
    /// <param name="sample">A whole sample or a part of a large one, so it may hold no failure.</param>
    ILogLikelihood? CreateLikelihood(LifetimeSample sample);
}
