using MathNet.Numerics.RootFinding;

namespace LgReliability.Distributions;

/// <summary>Finds where a function of age changes direction.</summary>
internal static class Turns
{
    /// <summary>A change smaller than this, on the log scale, is taken for rounding.</summary>
    private const double Noise = 1e-11;

    /// <param name="logCurve">The logarithm of the curve.</param>
    /// <param name="ages">An ascending grid that is finer than the curve's features.</param>
    public static CurveShape Classify(Func<double, double> logCurve, IEnumerable<double> ages)
    {
        (double Age, double Value)[] points =
        [
            .. ages.Select(age => (Age: age, Value: logCurve(age))).Where(point => double.IsFinite(point.Value)),
        ];
        List<double> turns = [];
        int direction = 0,
            firstDirection = 0,
            extreme = 0;
        for (int i = 1; i < points.Length; i++)
        {
            double change = points[i].Value - points[extreme].Value;
            if (change * direction > 0)
            {
                extreme = i;
            }
            else if (Math.Abs(change) > Noise * Math.Max(1, Math.Abs(points[extreme].Value)))
            {
                if (direction == 0)
                    firstDirection = Math.Sign(change);
                else
                    turns.Add(Refine(logCurve, points[extreme - 1].Age, points[extreme].Age, points[extreme + 1].Age));
                (direction, extreme) = (Math.Sign(change), i);
            }
        }

        var kind = (firstDirection, turns.Count) switch
        {
            (0, _) => ShapeKind.Constant,
            (1, 0) => ShapeKind.Increasing,
            (-1, 0) => ShapeKind.Decreasing,
            (1, 1) => ShapeKind.Unimodal,
            (-1, 1) => ShapeKind.Bathtub,
            (1, 2) => ShapeKind.IncreasingBathtub,
            _ => ShapeKind.Other,
        };
        return new CurveShape(kind, turns);
    }

    /// <summary>The zero of the slope: comparing values would give only half the digits.</summary>
    private static double Refine(Func<double, double> logCurve, double before, double nearest, double after)
    {
        double low = Math.Log(before / nearest),
            high = Math.Log(after / nearest),
            step = Math.Min((high - low) / 30, 0.01);
        double Difference(double at, double by) => logCurve(nearest * Math.Exp(at + by)) - logCurve(nearest * Math.Exp(at - by));
        double Slope(double at) => 8 * Difference(at, step) - Difference(at, 2 * step);
        return Brent.TryFindRoot(Slope, low, high, 1e-12, 200, out double root) ? nearest * Math.Exp(root) : nearest;
    }
}
