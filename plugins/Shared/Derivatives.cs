namespace LgReliability.Plugins;

/// <summary>Writes a kernel's derivatives in the layout of <see cref="Extensibility.ILogLikelihood"/>, if they were asked for.</summary>
internal static class Derivatives
{
    public static void Write(Span<double> gradient, Span<double> hessian, double first, double second)
    {
        if (!gradient.IsEmpty)
            (gradient[0], hessian[0]) = (first, second);
    }

    public static void Write(
        Span<double> gradient,
        Span<double> hessian,
        (double A, double B) first,
        (double AA, double AB, double BB) second
    )
    {
        if (gradient.IsEmpty)
            return;
        (gradient[0], gradient[1]) = first;
        (hessian[0], hessian[1], hessian[2], hessian[3]) = (second.AA, second.AB, second.AB, second.BB);
    }
}
