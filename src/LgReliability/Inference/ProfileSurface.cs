using LgReliability.Extensibility;
using LgReliability.Formulas;

namespace LgReliability.Inference;

/// <summary>The likelihood and the target over which a profile runs: in the model's coordinates, or in those of the law on an edge.</summary>
internal sealed record ProfileSurface(IDistributionModel Model, ILogLikelihood Likelihood, double Top, Target Target, Edge? Edge = null)
{
    /// <summary>Within e to the minus this of an edge, the model is the edge's law.</summary>
    public const double OnEdge = 30;

    /// <summary>How far the log-likelihood is below its maximum.</summary>
    public double Fall(ReadOnlySpan<double> point) => Top - Likelihood.Evaluate(InModel(point), [], []);

    /// <summary>The same, with the derivatives of the log-likelihood; NaN where it has none.</summary>
    public double Fall(ReadOnlySpan<double> point, Span<double> gradient, Span<double> hessian)
    {
        if (Edge is null)
            return Top - Likelihood.Evaluate(point, gradient, hessian);
        if (Jets.ByDifferences(at => -Fall(at), point) is not { } jet)
            return double.NaN;
        jet.AsSpan(1, point.Length).CopyTo(gradient);
        for (int m = 0; m < hessian.Length; m++)
            hessian[m] = jet[Jets.Second(point.Length, m / point.Length, m % point.Length)];
        return -jet[0];
    }

    public double Value(ReadOnlySpan<double> point) => Target.TryOnScale(LifetimeDistribution.At(Model, InModel(point)));

    public double[]? ExactJet(ReadOnlySpan<double> point) => Edge is null ? Target.ExactJet(LifetimeDistribution.At(Model, point)) : null;

    /// <summary>The target's jet: exact, or else by differences, unless the likelihood's Hessian shows features finer than their step.</summary>
    public double[]? Jet(ReadOnlySpan<double> point, double[] hessian) =>
        ExactJet(point) ?? (Array.TrueForAll(hessian, bend => Math.Abs(bend) * Jets.Step * Jets.Step < 1) ? Jets.ByDifferences(Value, point) : null);

    private ReadOnlySpan<double> InModel(ReadOnlySpan<double> point) =>
        Edge is null ? point : Edge.Approach(ParameterValues.FromCoordinates(Edge.Law, point), OnEdge);
}
