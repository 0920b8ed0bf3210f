using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Numerics;

/// <summary>
/// Small symmetric positive definite matrices, row by row and in place, of which only the lower triangle is read.
/// A fleet needs some fifty factorisations for each group, and Math.NET's would allocate and schedule threads for every one.
/// </summary>
internal static class Cholesky
{
    /// <summary>Writes L below the diagonal and L' above it, where LL' is the matrix. False if that is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(Span<double> matrix, int size)
    {
        Span<double> taken = stackalloc double[size];
        for (int column = 0; column < size; column++)
        {
            CombineRows(matrix.Slice(column * size, column), matrix, taken, column, size);
            double pivot = matrix[column * size + column] - taken[column];
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return false;
            double inverse = 1 / (matrix[column * size + column] = Math.Sqrt(pivot));
            for (int row = column + 1; row < size; row++)
                matrix[column * size + row] = matrix[row * size + column] = (matrix[row * size + column] - taken[row]) * inverse;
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
        // The inverse X of L, and its transpose. The inverse of LL' is X'X.
        Span<double> rows = stackalloc double[size * size],
            columns = stackalloc double[size * size],
            combined = stackalloc double[size];
        for (int row = 0; row < size; row++)
        {
            CombineRows(factor.Slice(row * size, row), rows, combined, 0, row);
            double inverse = rows[row * size + row] = columns[row * size + row] = 1 / factor[row * size + row];
            for (int j = 0; j < row; j++)
                rows[row * size + j] = columns[j * size + row] = -combined[j] * inverse;
        }

        for (int row = 0; row < size; row++)
        {
            CombineRows(columns.Slice(row * size + row, size - row), rows[(row * size)..], combined, 0, row + 1);
            for (int j = 0; j <= row; j++)
                sum[j * size + row] = sum[row * size + j] += weight * combined[j];
        }
    }

    /// <summary>
    /// Writes the weighted sum of a matrix's first rows, from one column up to another, and may overwrite the rest of the result.
    /// Each lane sums a column of its own, which in so small a matrix is several times as fast as inner products.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CombineRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> matrix, Span<double> result, int from, int to)
    {
        var (size, lanes) = (result.Length, Vector<double>.Count);
        if (size < 3 * lanes)
        {
            result.Clear();
            for (int row = 0; row < weights.Length; row++)
                AddScaled(result, weights[row], matrix[(row * size)..]);
            return;
        }

        ref double corner = ref MemoryMarshal.GetReference(matrix[..(weights.Length * size)]);
        for (; from < to; from += 3 * lanes)
        {
            int start = Math.Min(from, size - 3 * lanes);
            Vector<double> first = default, second = default, third = default;
            for (int row = 0, at = start; row < weights.Length; row++, at += size)
            {
                var weight = new Vector<double>(weights[row]);
                first = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref corner, (nuint)at), first);
                second = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref corner, (nuint)(at + lanes)), second);
                third = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref corner, (nuint)(at + 2 * lanes)), third);
            }

            first.CopyTo(result[start..]);
            second.CopyTo(result[(start + lanes)..]);
            third.CopyTo(result[(start + 2 * lanes)..]);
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
