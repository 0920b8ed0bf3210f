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

    /// <summary>Returns the summits, the highest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<double[]> FindSummits(LifetimeSample sample, ILogLikelihood likelihood)
    {
        List<Station> summits = [];

        // The reach is θ · (longest time), which bounds how far LG is from its limit law. Short times start lower, to take in θ = 1.
        double reach = Math.Clamp(0.1 * sample.LongestTime, 1e-9, 1e-5),
            v = Math.Log(reach / sample.LongestTime),
            typical = Math.Min(sample.MeanLife, sample.LongestTime);
        double firstGuess =
            2 * v - LgLimitLaw.FindLogC(sample, likelihood)
            ?? LindleyFunctions.LogOdds(0.6 * typical, Math.Exp(v)) + Math.Log(sample.MeanLife / typical);
        var here = FindRidge(likelihood, firstGuess, v);
        double best = here.Height,
            bend = 0;
        for (int i = 0; i < MaximumStations && double.IsFinite(here.Height); i++)
        {
            double ratio = Ratio(reach, Math.Exp(here.V)),
                stride = Math.Log(ratio);
            reach *= ratio;

            // du/dv is close to linear in θ.
            var next = FindRidge(likelihood, here.U + here.Tangent * stride + bend * (ratio - 1 - stride), here.V + stride);
            bend = reach < 0.1 ? 0 : (next.Tangent - here.Tangent) / (1 - 1 / ratio);
            if (HoldsSummit(here, next))
                summits.Add(Between(here, next));
            here = next;
            best = Math.Max(best, here.Height);

            // Once θt is large LG is a logistic law, whose likelihood has a single summit.
            if (reach > 8 && here.Slope < 0 && here.Height < best - 2)
                break;
        }

        if (here.Slope > 0)
            summits.Add(here);
        summits.Sort((a, b) => b.Height.CompareTo(a.Height));
        return summits.ConvertAll(summit => (double[])[summit.U, summit.V]);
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
            reach < 1e-3 ? 100
            : reach < 0.1 ? 8
            : 2.5;
        return theta < TurnEnd && reach < 2 ? Math.Clamp(TurnStart / theta, Short, ratio) : ratio;
    }

    /// <summary>Whether the cubic in θ through two stations' heights and slopes turns from rising to falling between them.</summary>
    private static bool HoldsSummit(Station left, Station right)
    {
        if (left.Slope > 0 && !(right.Slope > 0))
            return true;
        double ratio = Math.Exp(right.V - left.V),
            rise = right.Height - left.Height;
        double start = left.Slope * (ratio - 1),
            end = right.Slope * (1 - 1 / ratio);
        double square = 3 * (start + end - 2 * rise),
            linear = 2 * (3 * rise - 2 * start - end),
            turn = -linear / (2 * square);

        // Heights near the edge differ by less than their own error.
        return Math.Abs(start) > 1e-7 && start * end > 0 && turn is > 0 and < 1 && start * (start + linear * turn / 2) < 0;
    }

    /// <summary>Where the slope, taken as linear in θ, is 0. It saves the climb about three steps.</summary>
    private static Station Between(Station left, Station right)
    {
        var higher = right.Height > left.Height ? right : left;
        if (!(left.Slope > 0 && right.Slope < 0))
            return higher;
        double ratio = Math.Exp(right.V - left.V),
            stride = right.V - left.V;
        double growth = (ratio - 1) * left.Slope / (left.Slope - right.Slope / ratio),
            step = Math.Log(1 + growth);
        double bend = (right.U - left.U - left.Tangent * stride) / (ratio - 1 - stride);
        return higher with { U = left.U + left.Tangent * step + bend * (growth - step), V = left.V + step };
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
                return new(u, v, double.NegativeInfinity, double.NaN, 0);
            double step = gradient[0] / Math.Abs(hessian[0]);
            if (Math.Abs(step) < 0.03 && hessian[0] < 0)
                return new(u + step, v, value + gradient[0] * step / 2, gradient[1] + hessian[1] * step, -hessian[1] / hessian[0]);
            if (!(Math.Abs(gradient[0]) > 1e-6) || i == MaximumCorrections)
                return new(u, v, value, gradient[1], 2);

            (low, high) = step > 0 ? (u, high) : (low, u);
            u += Math.Clamp(step, -longestStep, longestStep);
            longestStep *= 2;
            if (!(u > low && u < high))
                u = (low + high) / 2;
        }
    }

    /// <summary>A point of the ridge, with the derivatives of its height and of u with respect to v = ln θ.</summary>
    private readonly record struct Station(double U, double V, double Height, double Slope, double Tangent);
}
