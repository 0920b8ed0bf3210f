using LgReliability.Extensibility;
using MathNet.Numerics.RootFinding;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// The paper's EM algorithm. An LG lifetime is the least of Z Lindley lifetimes, with Z geometric; Z is the missing datum.
/// Its mean is (1 + pB)/(1 − pB) for a failure, and 1/(1 − pB) for a running unit.
/// </summary>
/// <remarks>
/// Plain EM crawls near p = 0 and p = 1, so each pair of steps is extrapolated as in Varadhan and Roland's SQUAREM.
/// An extrapolation is kept only if it beats the plain steps, so the likelihood never falls.
/// </remarks>
internal sealed class LgExpectationMaximization : IFittingMethod
{
    private const int MaximumCycles = 20_000;

    public string Name => "em";

    public string? FindObstacle(LifetimeSample sample, ParameterValues maximum) =>
        maximum.Coordinates[0] switch
        {
            _ when !sample.Intervals.IsEmpty || sample.Entries.Length > 0 => "EM takes only complete and right-censored data",
            >= 0 => FormattableString.Invariant($"the maximum has p = {maximum[0]:G4}, and EM cannot reach p ≤ 0"),
            double.NegativeInfinity => "the best value lies on the edge p → 1, theta → 0, which EM cannot reach",
            _ => null,
        };

    public IEnumerable<double[]> Iterate(LifetimeSample sample)
    {
        using var likelihood = LgLikelihood.For(sample) ?? throw new ArgumentException("EM cannot take intervals.", nameof(sample));

        // From a fixed start EM often climbs towards the false summit on the edge, so it starts on the right hill.
        double[] start = LgProfileScan.FindSummits(sample, likelihood).FirstOrDefault()
            ?? [-1, Math.Log(LindleyFunctions.ThetaForMean(sample.MeanLife))];
        double[] here = [Math.Min(start[0], -0.1), start[1]];
        for (int cycle = 0; cycle < MaximumCycles && !IsSummit(likelihood, here); cycle++)
        {
            double[] first = Step(sample, here),
                second = Step(sample, first);
            yield return first;
            yield return second;
            here = Extrapolate(sample, likelihood, here, first, second);
            if (here != second)
                yield return here;
        }

        yield return here;
    }

    private static double[] Step(LifetimeSample sample, double[] coordinates)
    {
        double q = Math.Exp(coordinates[0]),
            p = -LogMath.ExpM1(coordinates[0]);
        var lindley = ParameterValues.FromCoordinates(LindleyFunctions.Model, coordinates[1]);
        double[] times = [.. sample.Failures.Times, .. sample.Running.Times];

        // The expected number of Lindley components still working at each row's time, and of those beyond the first.
        double[] working = [.. sample.Failures.Counts, .. sample.Running.Counts];
        double extra = 0;
        for (int i = 0; i < times.Length; i++)
        {
            double logB = LindleyFunctions.Model.LogSurvival(times[i], lindley);
            double odds = working[i] * p * Math.Exp(logB) / (q * Math.Exp(logB) - LogMath.ExpM1(logB));
            working[i] = i < sample.Failures.Length ? 2 * odds : working[i] + odds;
            extra += i < sample.Failures.Length ? 2 * odds : odds;
        }

        double failureTime = 0;
        for (int i = 0; i < sample.Failures.Length; i++)
            failureTime += sample.Failures.Counts[i] * times[i];

        double Score(double logTheta)
        {
            double rate = Math.Exp(logTheta),
                rho = 1 / (1 + rate),
                score = sample.FailureCount * (1 + rho) - rate * failureTime;
            for (int i = 0; i < times.Length; i++)
            {
                double x = rate * times[i],
                    y = x * rho;
                score -= working[i] * x * (y + rate * rho * (1 + rho)) / (1 + y);
            }

            return score;
        }

        double low = coordinates[1] - 0.1,
            high = coordinates[1] + 0.1;
        ZeroCrossingBracketing.Expand(Score, ref low, ref high);
        return
        [
            -LogMath.Log1P(extra / sample.UnitCount),
            Brent.FindRoot(Score, low, high, accuracy: 1e-13 * sample.FailureCount, maxIterations: 200),
        ];
    }

    private static double[] Extrapolate(LifetimeSample sample, LgLikelihood likelihood, double[] start, double[] first, double[] second)
    {
        double[] change = [first[0] - start[0], first[1] - start[1]];
        double[] bend = [second[0] - first[0] - change[0], second[1] - first[1] - change[1]];
        double plain = likelihood.Evaluate(second, [], []);
        for (double length = Math.Min(double.Hypot(change[0], change[1]) / double.Hypot(bend[0], bend[1]), 1e9); length > 1; length /= 2)
        {
            double[] leap = [.. start.Select((from, i) => from + 2 * length * change[i] + length * length * bend[i])];
            if (leap[0] >= 0 || double.Hypot(leap[0] - start[0], leap[1] - start[1]) > 1)
                continue;
            double[] settled = Step(sample, leap);
            if (likelihood.Evaluate(settled, [], []) > plain)
                return settled;
        }

        return second;
    }

    /// <summary>EM's own steps are short long before the end, so the test is the gain that a Newton step would bring.</summary>
    private static bool IsSummit(LgLikelihood likelihood, double[] coordinates)
    {
        Span<double> g = stackalloc double[2],
            h = stackalloc double[4];
        likelihood.Evaluate(coordinates, g, h);
        double determinant = h[0] * h[3] - h[1] * h[1];
        return determinant > 0 && -(h[3] * g[0] * g[0] - 2 * h[1] * g[0] * g[1] + h[0] * g[1] * g[1]) / determinant < 1e-10;
    }
}
