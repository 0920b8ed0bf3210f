using LgReliability.Extensibility;

namespace LgReliability.Plugins.Lindley;

/// <summary>The LG log-likelihood along a straight line of its coordinates: Lindley and the limit law are two such lines.</summary>
internal sealed class LgSection(LgLikelihood full, (double U, double V) origin, (double U, double V) direction) : ILogLikelihood
{
    public LgLikelihood Full => full;

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        Span<double> first = stackalloc double[2],
            second = stackalloc double[4];
        var (u, v) = direction;
        double value = full.Evaluate([origin.U + u * coordinates[0], origin.V + v * coordinates[0]], first, second);
        Derivatives.Write(gradient, hessian, u * first[0] + v * first[1], u * u * second[0] + 2 * u * v * second[1] + v * v * second[3]);
        return value;
    }

    public void Dispose() => full.Dispose();
}
