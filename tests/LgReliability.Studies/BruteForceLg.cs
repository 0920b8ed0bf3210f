using MathNet.Numerics;

namespace LgReliability.Studies;

/// <summary>
/// LG's maximum by a dense scan of ln θ, sharing no code with the library. With z = ln(1/B − 1) and u = ln(1 − p),
/// the log-likelihood is C(θ) − D·u − Σ m·ln(1 + e^(z − u)).
/// </summary>
internal static class BruteForceLg
{
    private const double Step = 0.1;

    public static double Maximum(Observation[] observations)
    {
        Observation[] rows =
        [
            .. observations
                .CountBy(row => row)
                .Select(tied => new Observation(tied.Key.Lower, tied.Key.Upper, tied.Value * tied.Key.Count, tied.Key.Entry)),
        ];
        double[] ages = [.. observations.Select(row => row.IsRunning ? row.Lower : row.Upper).Where(age => age > 0).Order()];
        double first = Math.Log(1e-9 / ages[^1]),
            middle = ages[ages.Length / 2],
            best = double.NegativeInfinity;
        List<double> heights = [];
        for (double v = first; v < Math.Log(50 / middle) || (heights[^1] > best - 30 && heights.Count < 500); v += Step)
        {
            heights.Add(Profile(rows, v));
            best = Math.Max(best, heights[^1]);
        }

        for (int i = 1; i < heights.Count - 1; i++)
        {
            if (heights[i] > heights[i - 1] + 1e-10 && heights[i] >= heights[i + 1])
                best = Math.Max(best, GoldenSection(v => Profile(rows, v), first + (i - 1) * Step, first + (i + 1) * Step));
        }

        return best;
    }

    private static double Profile(Observation[] rows, double v)
    {
        double theta = Math.Exp(v),
            constant = 0,
            failures = 0;
        List<(double Z, double M)> terms = [];
        foreach (var row in rows)
        {
            double z = LogOdds(row.Lower, theta),
                count = row.Count;
            if (row.Lower > 0)
                terms.Add((z, row.IsExact ? 2 * count : count));
            if (row.Entry > 0)
                terms.Add((LogOdds(row.Entry, theta), -count));
            if (row.IsRunning)
                continue;
            failures += count;
            if (row.IsExact)
            {
                constant +=
                    count
                    * (
                        theta * row.Lower
                        + 2 * v
                        + Math.Log((1 + row.Lower) / (1 + theta))
                        - 2 * Math.Log(1 + theta * row.Lower / (1 + theta))
                    );
                continue;
            }

            double upper = LogOdds(row.Upper, theta);
            terms.Add((upper, count));
            constant += count * (upper + Math.Log(OneLessExp(z - upper)));
        }

        double Height(double u) =>
            constant
            - failures * u
            - terms.Sum(term => term.M * (Math.Max(term.Z - u, 0) + SpecialFunctions.Log1p(Math.Exp(-Math.Abs(term.Z - u)))));
        double low = terms.Min(term => term.Z) - 30,
            high = terms.Max(term => term.Z) + 30,
            at = terms.Average(term => term.Z);
        for (int i = 0; i < 200; i++)
        {
            double slope = -failures,
                bend = 0;
            foreach (var (z, m) in terms)
            {
                double cdf = 1 / (1 + Math.Exp(at - z));
                (slope, bend) = (slope + m * cdf, bend + m * cdf * (1 - cdf));
            }

            if (Math.Abs(slope) < 1e-9 || high - low < 1e-9)
                break;
            (low, high) = slope > 0 ? (at, high) : (low, at);
            at = at + slope / bend is var next && next > low && next < high ? next : (low + high) / 2;
        }

        return Height(at);
    }

    /// <summary>1 − eˣ for x ≤ 0. Math.NET's Expm1 is too rough: it puts the scan above the true maximum.</summary>
    private static double OneLessExp(double x) => x < -1 ? 1 - Math.Exp(x) : -2 * Math.Exp(x / 2) * Math.Sinh(x / 2);

    private static double LogOdds(double time, double theta)
    {
        double x = theta * time,
            y = x / (1 + theta),
            remainder = 0;
        if (x > 1)
            return x + Math.Log(1 / (1 + y) - Math.Exp(-x));
        for (int k = 20; k >= 2; k--)
            remainder = (1 + remainder) * x / k;
        return Math.Log((x * remainder + theta * y) / (1 + y));
    }

    private static double GoldenSection(Func<double, double> function, double low, double high)
    {
        const double Golden = 0.6180339887498949;
        for (int i = 0; i < 30; i++)
        {
            double left = high - Golden * (high - low),
                right = low + Golden * (high - low);
            (low, high) = function(left) > function(right) ? (low, right) : (left, high);
        }

        return function((low + high) / 2);
    }
}
