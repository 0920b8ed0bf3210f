using System.Numerics;
using System.Runtime.CompilerServices;

namespace LgReliability.Numerics;

/// <summary>
/// Small symmetric positive definite matrices, row by row and in place, of which only the lower triangle is read.
/// A fleet needs some fifty factorisations for each group, and Math.NET's would allocate and schedule threads for every one.
/// </summary>
internal static class Cholesky
{
    /// <summary>Replaces the lower triangle by L, where LL' is the matrix. Returns false if it is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(Span<double> matrix, int size)
    {
        for (int column = 0; column < size; column++)
        {
            ReadOnlySpan<double> above = matrix.Slice(column * size, column);
            double pivot = matrix[column * size + column] - Dot(above, above);
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return false;
            double inverse = 1 / (matrix[column * size + column] = Math.Sqrt(pivot));
            for (int row = column + 1; row < size; row++)
                matrix[row * size + column] = (matrix[row * size + column] - Dot(above, matrix[(row * size)..])) * inverse;
        }

        return true;
    }

    /// <summary>Replaces b by the x for which LL'x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, Span<double> vector)
    {
        int size = vector.Length;
        for (int row = 0; row < size; row++)
            vector[row] = (vector[row] - Dot(vector[..row], factor[(row * size)..])) / factor[row * size + row];
        for (int row = size - 1; row >= 0; row--)
            AddScaled(vector[..row], -(vector[row] /= factor[row * size + row]), factor[(row * size)..]);
    }

    /// <summary>Half the logarithm of the determinant of LL'.</summary>
    public static double HalfLogDeterminant(ReadOnlySpan<double> factor, int size)
    {
        double sum = 0;
        for (int i = 0; i < size; i++)
            sum += Math.Log(factor[i * size + i]);
        return sum;
    }

    /// <summary>Adds a multiple of the inverse of LL' to a whole symmetric matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddInverse(Span<double> sum, double weight, ReadOnlySpan<double> factor, int size)
    {
        // Row j holds column j of the inverse of L, which is 0 before j.
        Span<double> columns = stackalloc double[size * size];
        for (int j = 0; j < size; j++)
            columns[j * size + j] = 1 / factor[j * size + j];
        for (int row = 1; row < size; row++)
        {
            for (int j = 0; j < row; j++)
                columns[j * size + row] = -Dot(columns.Slice(j * size + j, row - j), factor[(row * size + j)..]) * columns[row * size + row];
        }

        for (int row = 0; row < size; row++)
        {
            for (int j = 0; j <= row; j++)
                sum[j * size + row] = sum[row * size + j] += weight * Dot(columns.Slice(row * size + row, size - row), columns[(j * size + row)..]);
        }
    }

    /// <summary>The inner product, over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= first.Length - Vector<double>.Count; i += Vector<double>.Count)
            lanes += new Vector<double>(first[i..]) * new Vector<double>(second[i..]);
        double sum = Vector.Sum(lanes);
        for (; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    /// <summary>Adds a multiple of a vector, over the length of the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sum, double weight, ReadOnlySpan<double> vector)
    {
        int i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(sum[i..]) + weight * new Vector<double>(vector[i..])).CopyTo(sum[i..]);
        for (; i < sum.Length; i++)
            sum[i] += weight * vector[i];
    }
}
