using LgReliability.Extensibility;

namespace LgReliability.Fitting;

internal delegate double CoordinateFunction(ReadOnlySpan<double> coordinates);

/// <summary>
/// Gives a function its gradient and Hessian by central differences. Likelihoods have ridges a million times longer than
/// wide, which steps along the axes cannot resolve. So the steps follow the conjugate directions of the last Hessian,
/// each as long as changes the value by a set amount.
/// </summary>
internal sealed class NumericDerivatives(CoordinateFunction function, int size) : ILogLikelihood
{
    private const int MaximumAdaptations = 6;

    // Row j is the j-th step. It leaves the coordinates after j alone, so the rows form a triangle.
    private readonly double[] _steps = [.. Enumerable.Range(0, size * size).Select(i => i % (size + 1) == 0 ? 1e-4 : 0)];

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double value = function(coordinates);
        if (gradient.IsEmpty || !double.IsFinite(value))
            return value;

        // Near the fourth root of the rounding error, as suits a second difference.
        double wantedDrop = 1e-6 * Math.Sqrt(1 + Math.Abs(value) / 100);
        Span<double> used = size <= Newton.MostOnStack ? stackalloc double[size * size] : new double[size * size];
        for (int attempt = 1; ; attempt++)
        {
            _steps.CopyTo(used);
            Differences(coordinates, value, gradient, hessian);
            if (Adapt(coordinates, hessian, wantedDrop) || attempt == MaximumAdaptations)
                break;
        }

        // From the steps' frame back to the coordinates.
        Solve(used, gradient, 1);
        for (int j = 0; j < size; j++)
            Solve(used, hessian[j..], size);
        for (int j = 0; j < size; j++)
            Solve(used, hessian[(j * size)..], 1);
        return value;
    }

    public void Dispose() { }

    private void Differences(ReadOnlySpan<double> at, double value, Span<double> first, Span<double> second)
    {
        for (int j = 0; j < size; j++)
        {
            double ahead = Shifted(at, 1, j, -1) - value,
                behind = Shifted(at, -1, j, -1) - value;
            first[j] = (ahead - behind) / 2;
            second[j * size + j] = ahead + behind;
            for (int i = 0; i < j; i++)
            {
                double diagonal = Shifted(at, 1, j, i) - value + (Shifted(at, -1, j, i) - value);
                second[i * size + j] = second[j * size + i] = (diagonal - second[i * size + i] - second[j * size + j]) / 2;
            }
        }
    }

    private double Shifted(ReadOnlySpan<double> at, int sign, int step, int secondStep)
    {
        Span<double> point = stackalloc double[size];
        for (int m = 0; m < size; m++)
            point[m] = at[m] + sign * (_steps[step * size + m] + (secondStep < 0 ? 0 : _steps[secondStep * size + m]));
        return function(point);
    }

    /// <summary>Fits the steps to the differences just taken, and returns whether those were taken with fitting steps.</summary>
    private bool Adapt(ReadOnlySpan<double> at, ReadOnlySpan<double> second, double wantedDrop)
    {
        int length = size * (size + 1);
        var basis = new ConjugateBasis(second, size, size <= Newton.MostOnStack ? stackalloc double[length] : new double[length]);
        Span<double> step = stackalloc double[size];
        bool didFit = true;
        for (int j = size - 1; j >= 0; j--)
        {
            double curvature = Math.Abs(basis.Curvature(j)),
                scale = Math.Clamp(Math.Sqrt(wantedDrop / curvature), 1e-3, 1e3);
            if (!double.IsFinite(curvature))
            {
                // The step left the domain: start this one afresh, and shorter.
                _steps.AsSpan(j * size, j).Clear();
                _steps[j * size + j] = Math.Max(_steps[j * size + j] / 100, 1e-15 * (1 + Math.Abs(at[j])));
                didFit = false;
                continue;
            }

            step.Clear();
            for (int i = 0; i <= j; i++)
            {
                for (int m = 0; m <= i; m++)
                    step[m] += basis.Direction(j)[i] * _steps[i * size + m];
            }

            // Where the function is flat, a long step would not measure a derivative.
            for (int m = 0; m <= j; m++)
                scale = Math.Min(scale, 0.01 * Math.Max(1, Math.Abs(at[m]) / 30) / Math.Abs(step[m]));
            scale = Math.Max(scale, 1e-15 * (1 + Math.Abs(at[j])) / step[j]);
            for (int m = 0; m <= j; m++)
                _steps[j * size + m] = scale * step[m];
            didFit &= scale is > 0.2 and < 10 && Math.Abs(second[j * size + j]) < 100 * wantedDrop;
        }

        return didFit;
    }

    /// <summary>Forward substitution: turns inner products with the steps into components.</summary>
    private void Solve(ReadOnlySpan<double> steps, Span<double> vector, int stride)
    {
        for (int j = 0; j < size; j++)
        {
            for (int m = 0; m < j; m++)
                vector[j * stride] -= steps[j * size + m] * vector[m * stride];
            vector[j * stride] /= steps[j * size + j];
        }
    }
}
