using LgReliability.Extensibility;

namespace LgReliability.Fitting;

internal static class Curvature
{
    /// <summary>The log-likelihood at a point, and the inverse of its information there if that is positive definite.</summary>
    public static (double Height, double[]? Covariance) At(ILogLikelihood likelihood, ReadOnlySpan<double> coordinates)
    {
        int size = coordinates.Length;
        Span<double> hessian = stackalloc double[size * size];
        double height = likelihood.Evaluate(coordinates, stackalloc double[size], hessian);
        return (height, new ConjugateBasis(hessian, size, stackalloc double[size * (size + 1)]).Covariance());
    }
}
