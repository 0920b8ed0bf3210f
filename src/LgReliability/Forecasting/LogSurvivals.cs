using System.Buffers;
using System.Runtime.CompilerServices;
using LgReliability.Distributions;
using LgReliability.Formulas;
using LgReliability.Numerics;

namespace LgReliability.Forecasting;

/// <summary>ln S at many ages at once, on SIMD lanes where the model allows. Close to age 0 it may lose digits.</summary>
internal static class LogSurvivals
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(LifetimeDistribution life, ReadOnlySpan<double> ages, Span<double> results)
    {
        if (life.Model is HazardCurve curve)
            OfCurve(curve, ages, results);
        else if (life.Model is CompetingModes modes)
            OfModes(modes, ages, results);
        else if (ModelTapes.Of(life.Model) is { } tapes)
            tapes.For(RowKind.Survival, order: 0).EachRow(life.Values.Coordinates, ages, [], [], results);
        else
            results.Fill(double.NaN);
        for (int i = 0; i < ages.Length; i++)
        {
            if (!(ages[i] > 0 && results[i] is <= 0 and > double.NegativeInfinity))
                results[i] = life.LogSurvival(ages[i]);
        }
    }

    private static void OfModes(CompetingModes modes, ReadOnlySpan<double> ages, Span<double> results)
    {
        double[] part = ArrayPool<double>.Shared.Rent(ages.Length);
        results.Clear();
        foreach (var life in modes.Lives)
        {
            Of(life, ages, part.AsSpan(0, ages.Length));
            Cholesky.AddScaled(results, modes.Factor, part.AsSpan(0, ages.Length));
        }

        ArrayPool<double>.Shared.Return(part);
    }

    /// <summary>Between two knots the curve is a Weibull's. Ages outside the knots are left NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OfCurve(HazardCurve curve, ReadOnlySpan<double> ages, Span<double> results)
    {
        ReadOnlySpan<double> knots = HazardCurve.Knots,
            logRates = curve.LogRates;
        int pieces = knots.Length - 1;
        Span<double> shapes = stackalloc double[pieces],
            scales = stackalloc double[pieces],
            growths = stackalloc double[pieces],
            reached = stackalloc double[pieces + 1];
        for (int j = 0; j < pieces; j++)
        {
            double gap = knots[j + 1] - knots[j];
            shapes[j] = 1 + (logRates[j + 1] - logRates[j]) / gap is var shape and not 0 ? shape : 1e-100;
            (scales[j], growths[j]) = (logRates[j] + knots[j], shapes[j] * gap);
        }

        SpanMath.Exp(scales);
        SpanMath.Exp(growths, less: 1);
        reached[0] = scales[0];
        for (int j = 0; j < pieces; j++)
            reached[j + 1] = reached[j] + (scales[j] /= shapes[j]) * growths[j];

        int[] pieceOf = ArrayPool<int>.Shared.Rent(ages.Length);
        for (int i = 0; i < ages.Length; i++)
            results[i] = ages[i] / curve.Anchor;
        SpanMath.Log(results);
        for (int i = 0, piece = 0; i < ages.Length; i++)
        {
            double position = results[i];
            while (piece > 0 && position < knots[piece])
                piece--;
            while (piece < pieces - 1 && position >= knots[piece + 1])
                piece++;
            pieceOf[i] = piece;
            results[i] = position >= knots[0] && position <= knots[^1] ? shapes[piece] * (position - knots[piece]) : double.NaN;
        }

        SpanMath.Exp(results, less: 1);
        for (int i = 0; i < ages.Length; i++)
            results[i] = -reached[pieceOf[i]] - scales[pieceOf[i]] * results[i];
        ArrayPool<int>.Shared.Return(pieceOf);
    }
}
