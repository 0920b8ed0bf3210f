namespace LgReliability.Extensibility;

/// <summary>The log-likelihood of one sample, as a function of a model's coordinates. One thread uses it at a time.</summary>
public interface ILogLikelihood : IDisposable
{
    /// <summary>Returns the log-likelihood, constants included, and writes its derivatives with respect to the coordinates.</summary>
    /// <param name="coordinates">The point, as in <see cref="ParameterValues.Coordinates"/>.</param>
    /// <param name="gradient">Receives the k first derivatives. It is empty when only the value is wanted.</param>
    /// <param name="hessian">Receives the k × k second derivatives, row by row. It is empty when <paramref name="gradient"/> is.</param>
    double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian);
}
