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

/// <summary>The likelihood and the target over which a profile runs: in the model's coordinates, or in those of the law on an edge.</summary>
internal sealed record ProfileSurface(IDistributionModel Model, ILogLikelihood Likelihood, double Top, Target Target, Edge? Edge = null)
{
    /// <summary>Within e to the minus this of an edge, the model is the edge's law.</summary>
    public const double OnEdge = 30;

    /// <summary>How far the log-likelihood is below its maximum.</summary>
    public double Fall(ReadOnlySpan<double> point) => Top - Likelihood.Evaluate(InModel(point), [], []);

    public double Value(ReadOnlySpan<double> point) => Target.TryOnScale(LifetimeDistribution.At(Model, InModel(point)));

    public double[]? ExactJet(ReadOnlySpan<double> point) => Edge is null ? Target.ExactJet(LifetimeDistribution.At(Model, point)) : null;

    private ReadOnlySpan<double> InModel(ReadOnlySpan<double> point) =>
        Edge is null ? point : Edge.Approach(ParameterValues.FromCoordinates(Edge.Law, point), OnEdge);
}
