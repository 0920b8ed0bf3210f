using System.Runtime.CompilerServices;

namespace LgReliability.Fitting;

/// <summary>
/// Directions along which a quadratic's terms are independent, with its curvature along each: the LDLᵀ factors of minus a Hessian.
/// Direction j moves coordinate j by 1, and lets the earlier ones follow their ridge. Unlike Cholesky's method it goes on
/// past a direction that is flat or bends upwards, and unlike a Math.NET matrix it allocates nothing.
/// </summary>
internal readonly ref struct ConjugateBasis
{
    private readonly Span<double> _storage;
    private readonly int _size;

    /// <param name="hessian">The k × k second derivatives.</param>
    /// <param name="size">k.</param>
    /// <param name="storage">Room for k(k + 1) numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ConjugateBasis(scoped ReadOnlySpan<double> hessian, int size, Span<double> storage)
    {
        _storage = storage;
        _size = size;
        IsConcave = true;
        storage.Clear();
        for (int j = 0; j < size; j++)
        {
            var direction = storage.Slice(j * size, size);
            direction[j] = 1;
            double curvature = -hessian[j * size + j];
            for (int i = 0; i < j; i++)
            {
                if (!(Curvature(i) > 0))
                    continue;
                double coupling = -Along(i, hessian.Slice(j * size, size)),
                    share = coupling / Curvature(i);
                curvature -= share * coupling;
                for (int m = 0; m <= i; m++)
                    direction[m] -= share * Direction(i)[m];
            }

            storage[size * size + j] = curvature;
            IsConcave &= curvature > 0 && double.IsFinite(curvature);
        }
    }

    public bool IsConcave { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Direction(int j) => _storage.Slice(j * _size, _size);

    /// <summary>Minus the second derivative along a direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Curvature(int j) => _storage[_size * _size + j];

    /// <summary>The inner product of a direction and a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Along(int j, scoped ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int m = 0; m <= j; m++)
            sum += _storage[j * _size + m] * vector[m];
        return sum;
    }

    /// <summary>The inverse of minus the Hessian, or null if the quadratic is not concave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? Covariance()
    {
        if (!IsConcave)
            return null;
        double[] covariance = new double[_size * _size];
        for (int j = 0; j < _size; j++)
        {
            var direction = Direction(j);
            for (int row = 0; row <= j; row++)
            {
                for (int column = 0; column <= j; column++)
                    covariance[row * _size + column] += direction[row] * direction[column] / Curvature(j);
            }
        }

        return covariance;
    }
}
