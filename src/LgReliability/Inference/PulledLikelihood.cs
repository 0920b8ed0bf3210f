using LgReliability.Extensibility;
using LgReliability.Fitting;
using LgReliability.Formulas;

namespace LgReliability.Inference;

/// <summary>
/// A log-likelihood below its maximum, less a penalty on a target's distance from a goal. Its derivatives are exact where the target's are.
/// </summary>
internal sealed class PulledLikelihood : ILogLikelihood
{
    private readonly ProfileSurface _surface;
    private readonly double _goal;
    private readonly double _softness;
    private readonly NumericDerivatives _differences;

    public PulledLikelihood(ProfileSurface surface, double goal, double softness, int size)
    {
        (_surface, _goal, _softness) = (surface, goal, softness);
        _differences = new(
            point => surface.Fall(point) is var fall && double.IsFinite(fall) ? -fall - Penalty(surface.Value(point)) : double.NegativeInfinity,
            size
        );
    }

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        if (gradient.IsEmpty || _surface.ExactJet(coordinates) is not { } target)
            return _differences.Evaluate(coordinates, gradient, hessian);
        double height = _surface.Likelihood.Evaluate(coordinates, gradient, hessian) - _surface.Top,
            stiffness = 1 / (_softness * _softness),
            pull = (target[0] - _goal) * stiffness;
        int size = gradient.Length;
        for (int i = 0; i < size; i++)
        {
            gradient[i] -= pull * target[1 + i];
            for (int j = 0; j < size; j++)
                hessian[i * size + j] -= stiffness * target[1 + i] * target[1 + j] + pull * target[Jets.Second(size, i, j)];
        }

        return double.IsFinite(height) ? height - Penalty(target[0]) : double.NegativeInfinity;
    }

    public void Dispose() { }

    private double Penalty(double value) => Math.Pow((value - _goal) / _softness, 2) / 2;
}
