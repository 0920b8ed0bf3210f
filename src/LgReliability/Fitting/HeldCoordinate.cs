using LgReliability.Extensibility;

namespace LgReliability.Fitting;

/// <summary>A likelihood as a function of all its coordinates but one, which is held at a value. It does not own the likelihood.</summary>
internal sealed class HeldCoordinate(ILogLikelihood likelihood, int index, double value) : ILogLikelihood
{
    /// <summary>The maximum over the others, from a start in all coordinates. The held one has no variance.</summary>
    public Summit Climb(double[] start, Func<double[], bool>? isSpike)
    {
        int size = start.Length;
        if (size == 1)
            return new(Ending.Maximum, [value], likelihood.Evaluate([value], [], []), [0]);
        var top = Newton.Climb(this, [.. start[..index], .. start[(index + 1)..]], isSpike is null ? null : free => isSpike(Whole(free)), 60);
        double[]? covariance = top.Covariance is null ? null : new double[size * size];
        for (int i = 0; i < top.Covariance?.Length; i++)
            covariance![InWhole(i, size)] = top.Covariance[i];
        return new(top.Ending, Whole(top.Coordinates), top.Height, covariance);
    }

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        int size = gradient.IsEmpty ? 0 : coordinates.Length + 1;
        Span<double> wholeGradient = stackalloc double[size],
            wholeHessian = size <= Newton.MostOnStack ? stackalloc double[size * size] : new double[size * size];
        double height = likelihood.Evaluate(Whole(coordinates), wholeGradient, wholeHessian);
        for (int i = 0; i < gradient.Length; i++)
            gradient[i] = wholeGradient[InWhole(i)];
        for (int i = 0; i < hessian.Length; i++)
            hessian[i] = wholeHessian[InWhole(i, size)];
        return height;
    }

    public void Dispose() { }

    private double[] Whole(ReadOnlySpan<double> free) => [.. free[..index], value, .. free[index..]];

    private int InWhole(int free) => free < index ? free : free + 1;

    private int InWhole(int entry, int size) => InWhole(entry / (size - 1)) * size + InWhole(entry % (size - 1));
}
