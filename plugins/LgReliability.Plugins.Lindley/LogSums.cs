using System.Runtime.CompilerServices;
using LgReliability.Formulas;

namespace LgReliability.Plugins.Lindley;

/// <summary>Weighted sums of ln(offset + x) over a column, for an offset of 0 or 1. Its first vectors can count twice.</summary>
internal static class LogSums<T>
    where T : struct, ILanes<T>
{
    /// <summary>So many factors below 4 cannot overflow.</summary>
    private const int LongestProduct = 500;

    /// <summary>To the last digit of each term, as rows that stand for many units need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static double Of(ReadOnlySpan<T> column, ReadOnlySpan<T> weights, double offset, int twice = 0)
    {
        T total = default;
        for (int i = 0; i < column.Length; i++)
        {
            // The second term puts back what rounding took from the sum.
            T sum = column[i] + offset;
            total = T.Fma(i < twice ? weights[i] + weights[i] : weights[i], LaneMath<T>.Log(sum) + (column[i] - (sum - offset)) / sum, total);
        }

        return T.Sum(total);
    }

    /// <summary>
    /// For weights of 0 and 1: one logarithm of a product, with the powers of 2 taken out. A factor that is not finite goes unnoticed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static double OfProduct(ReadOnlySpan<T> column, ReadOnlySpan<T> weights, double offset, int twice = 0)
    {
        T total = default;
        for (int i = 0; i < column.Length;)
        {
            T fraction = 1,
                minusExponent = LaneMath<T>.Rounder;
            for (int end = Math.Min(i + LongestProduct, column.Length); i < end; i++)
            {
                T factor = T.Fma(weights[i], column[i] + offset, 1 - weights[i]),
                    exponent = T.AddBits(T.ShiftDown(factor), -1023),
                    mantissa = T.SubtractBits(factor, T.ShiftUp(exponent));
                if (i < twice)
                {
                    mantissa *= mantissa;
                    minusExponent = T.SubtractBits(minusExponent, exponent);
                }

                fraction *= mantissa;
                minusExponent = T.SubtractBits(minusExponent, exponent);
            }

            total += LaneMath<T>.Log(fraction) + (LaneMath<T>.Rounder - minusExponent) * 0.6931471805599453;
        }

        return T.Sum(total);
    }
}
