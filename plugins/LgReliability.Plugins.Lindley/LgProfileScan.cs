using System.Runtime.CompilerServices;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// Finds every summit of the LG likelihood, which often has one inside and one on its edge. For a fixed θ the likelihood is
/// concave in u = ln(1 − p), so it has one ridge. The scan walks that ridge from θ ≈ 0 upwards, and notes where it turns down.
/// </summary>
internal static class LgProfileScan
{
    private const int MaximumStations = 120;
    private const int MaximumCorrections = 60;

    /// <summary>Returns the highest summit, and then the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<double[]> FindSummits(LifetimeSample sample, ILogLikelihood likelihood)
    {
        List<double[]> summits = new(1);
        double highest = double.NegativeInfinity;

        // The reach is θ · (longest time), which bounds how far LG is from its limit law. Short times start lower, to take in θ = 1.
        double reach = Math.Clamp(0.1 * sample.LongestTime, 1e-9, 1e-5),
            v = Math.Log(reach / sample.LongestTime),
            typical = Math.Min(sample.MeanLife, sample.LongestTime);
        double firstGuess =
            2 * v - LgLimitLaw.FindLogC(sample, likelihood)
            ?? LindleyFunctions.LogOdds(0.6 * typical, Math.Exp(v)) + Math.Log(sample.MeanLife / typical);
        var here = FindRidge(likelihood, firstGuess, v);
        double best = here.Height,
            bend = 0,
            growth = 0;
        for (int i = 0; i < MaximumStations && double.IsFinite(here.Height); i++)
        {
            double ratio = Ratio(reach, reach / sample.LongestTime),
                stride = Math.Log(ratio);
            reach *= ratio;

            // du/dv is close to linear in θ, and its bend grows as it did over the last stride.
            var next = FindRidge(likelihood, here.U + here.Tangent * stride + (bend + growth) * (ratio - 1 - stride), here.V + stride);
            double nextBend =
                reach < 1e-3 ? 0
                : reach < 0.1 ? next.Tangent - 2
                : (next.Tangent - here.Tangent) / (1 - 1 / ratio);
            (bend, growth) = (nextBend, reach < 0.1 ? 0 : 0.8 * (nextBend - bend * ratio));
            if (HoldsSummit(here, next, ratio))
                Add(Narrow(likelihood, here, next));
            here = next;
            best = Math.Max(best, here.Height);

            // A few very old units bring the ridge down long before the others lift it. What they take from the slope doubles with θ,
            // while a failure needs several doublings to add its 1. No study found a way back from even 0.3 for each failure.
            if (here.Slope < -0.5 * sample.FailureCount && here.Height < best - 2)
                break;
        }

        if (here.Slope > 0)
            Add(here);
        return summits;

        void Add(Station summit)
        {
            summits.Insert(summit.Height > highest ? 0 : summits.Count, [summit.U, summit.V]);
            highest = Math.Max(highest, summit.Height);
        }
    }

    /// <summary>
    /// How much θ grows to the next station. Near the edge the ridge is almost a polynomial in θ, and long strides miss nothing.
    /// Around θ = 1, though, Lindley turns from a gamma law into an exponential one, which can raise a narrow summit of its own.
    /// </summary>
    private static double Ratio(double reach, double theta)
    {
        const double TurnStart = 0.15,
            TurnEnd = 8,
            Short = 1.7;
        double ratio =
            reach < 1e-3 ? Math.Min(0.064 / reach, 6400)
            : reach < 0.1 ? 8
            : 2.5;
        return theta < TurnEnd && reach < 2 ? Math.Clamp(TurnStart / theta, Short, ratio) : ratio;
    }

    /// <summary>Whether the cubic in θ through two stations' heights and slopes turns from rising to falling between them.</summary>
    private static bool HoldsSummit(in Station left, in Station right, double ratio)
    {
        if (left.Slope > 0 && !(right.Slope > 0))
            return true;
        double rise = right.Height - left.Height,
            start = left.Slope * (ratio - 1),
            end = right.Slope * (1 - 1 / ratio);
        double square = 3 * (start + end - 2 * rise),
            linear = 2 * (3 * rise - 2 * start - end),
            turn = -linear / (2 * square);

        // Heights near the edge differ by less than their own error.
        return Math.Abs(start) > 1e-7 && start * end > 0 && turn is > 0 and < 1 && start * (start + linear * turn / 2) < 0;
    }

    /// <summary>
    /// Very tight data bend the ridge so sharply that a climb's straight steps fall off it, unless it starts beside the summit.
    /// </summary>
    private static Station Narrow(ILogLikelihood likelihood, Station left, Station right)
    {
        var top = Between(left, right);
        for (int i = 0; i < 6 && top.Tangent > 1e3 && top.V > left.V && top.V < right.V; i++)
        {
            var found = FindRidge(likelihood, top.U, top.V);
            (left, right) = found.Slope > 0 ? (found, right) : (left, found);
            top = Between(left, right);
        }

        return top;
    }

    /// <summary>Where the slope in θ is 0, by cubics through the two stations. It saves the climb about four steps.</summary>
    private static Station Between(in Station left, in Station right)
    {
        var higher = right.Height > left.Height ? right : left;
        if (!(left.Slope > 0 && right.Slope < 0))
            return higher;
        double stride = right.V - left.V,
            ratio = Math.Exp(stride);
        var slope = new Cubic(
            left.Slope,
            (left.Curvature - left.Slope) * (ratio - 1),
            right.Slope / ratio,
            (right.Curvature - right.Slope) * (ratio - 1) / (ratio * ratio)
        );
        double share = slope.Root(),
            step = Math.Log(1 + share * (ratio - 1));

        // Near the edge u is 2v, and what it has beyond that is smooth in θ.
        var excess = new Cubic(0, (left.Tangent - 2) * (ratio - 1), right.U - left.U - 2 * stride, (right.Tangent - 2) * (1 - 1 / ratio));
        return higher with { U = left.U + 2 * step + excess.At(share), V = left.V + step };
    }

    /// <summary>Newton's method in u, kept inside a bracket. The last step is taken on the quadratic, without an evaluation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Station FindRidge(ILogLikelihood likelihood, double u, double v)
    {
        Span<double> gradient = stackalloc double[2],
            hessian = stackalloc double[4];
        double low = double.NegativeInfinity,
            high = double.PositiveInfinity,
            longestStep = 2;
        for (int i = 1; ; i++)
        {
            double value = likelihood.Evaluate([u, v], gradient, hessian);
            if (!double.IsFinite(value))
                return new(u, v, double.NegativeInfinity, double.NaN, 0, 0);
            double step = gradient[0] / Math.Abs(hessian[0]),
                tangent = -hessian[1] / hessian[0];

            // These are the derivatives along a path beside the ridge, which bends as the ridge does.
            double slope = gradient[1] + gradient[0] * tangent,
                curvature = hessian[3] + hessian[1] * tangent + gradient[0] * (tangent - 2);

            // Where the ridge is steep, a longer step cannot change the sign of its slope.
            bool isSteep = Math.Abs(hessian[1]) * step * step < 0.1 * Math.Abs(slope);
            if (hessian[0] < 0 && Math.Abs(step) < (isSteep ? 0.5 : 0.03))
                return new(u + step, v, value + gradient[0] * step / 2, slope, curvature, tangent);
            if (!(Math.Abs(gradient[0]) > 1e-6) || i == MaximumCorrections)
                return new(u, v, value, gradient[1], 0, 2);

            (low, high) = step > 0 ? (u, high) : (low, u);
            u += Math.Clamp(step, -longestStep, longestStep);
            longestStep *= 2;
            if (!(u > low && u < high))
                u = (low + high) / 2;
        }
    }

    /// <summary>A point of the ridge, with the derivatives of its height and of u with respect to v = ln θ.</summary>
    private readonly record struct Station(double U, double V, double Height, double Slope, double Curvature, double Tangent);

    /// <summary>The cubic with these values and slopes at 0 and at 1.</summary>
    private readonly record struct Cubic(double Start, double StartSlope, double End, double EndSlope)
    {
        public double At(double x) =>
            Start + x * (End - Start) + x * (1 - x) * ((1 - x) * (StartSlope - End + Start) - x * (EndSlope - End + Start));

        /// <summary>To about three digits, by false position, where it falls from above 0 to below.</summary>
        public double Root()
        {
            var (low, above, high, below, x) = (0.0, Start, 1.0, End, 0.0);
            for (int i = 0; i < 5; i++)
            {
                double value = At(x = low + (high - low) * above / (above - below));
                (low, above, high, below) = value > 0 ? (x, value, high, below) : (low, above, x, value);
            }

            return x;
        }
    }
}
