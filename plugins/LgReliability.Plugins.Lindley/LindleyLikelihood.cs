using LgReliability.Extensibility;

namespace LgReliability.Plugins.Lindley;

/// <summary>The Lindley log-likelihood in ln θ, which is LG's at p = 0.</summary>
internal sealed class LindleyLikelihood(LgLikelihood full) : ILogLikelihood
{
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        Span<double> first = stackalloc double[2],
            second = stackalloc double[4];
        double value = full.Evaluate([0, coordinates[0]], first, second);
        Derivatives.Write(gradient, hessian, first[1], second[3]);
        return value;
    }

    public void Dispose() => full.Dispose();
}
