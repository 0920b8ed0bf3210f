using LgReliability.Numerics;
using MathNet.Numerics.Integration;

namespace LgReliability;

// The integrals and inversions that every derived property rests on.
public sealed partial class LifetimeDistribution
{
    /// <summary>Below this a cumulative hazard is about to lose digits, and the hazard is integrated instead.</summary>
    private const double Underflow = 1e-290;

    /// <summary>Cumulative hazards whose ages cut a distribution into panels that are easy to integrate.</summary>
    private static readonly double[] Landmarks = [1e-6, 1e-3, 0.03, 0.2, 0.7, 2, 5, 12, 30];

    /// <summary>ln P(lower &lt; T ≤ upper), accurate in both tails and for narrow intervals.</summary>
    internal double LogProbabilityBetween(double lower, double upper)
    {
        double logSurvival = LogSurvival(lower);
        if (double.IsNegativeInfinity(logSurvival))
            return logSurvival;
        double hazard = HazardOver(lower, upper - lower, -logSurvival);
        if (!(hazard < Underflow))
            return logSurvival + LogMath.Log1MinusExp(-hazard);
        if (logSurvival < -Underflow)
            return logSurvival + Math.Log(hazard);
        double logUpper = LogCumulativeHazard(upper);
        return double.IsNegativeInfinity(logUpper)
            ? logUpper
            : logUpper + LogMath.Log1MinusExp(Math.Min(LogCumulativeHazard(lower) - logUpper, 0));
    }

    /// <summary>H(age + wait) − H(age), given H(age).</summary>
    internal double HazardOver(double age, double wait, double hazardSoFar)
    {
        double difference = CumulativeHazard(age + wait) - hazardSoFar;
        if (age == 0 || (double.IsFinite(hazardSoFar) && !(difference < 1e-3 * hazardSoFar)))
            return difference;
        if (Composed is { } composed)
            return composed.HazardOver(age, wait, Values);
        if (double.IsPositiveInfinity(wait))
            return difference;

        // The difference has cancelled. Over so small a share of H the hazard is smooth, and a short rule is exact.
        double width = LogMath.Log1P(wait / age);
        return width
            * ShortRule.Integrate(part =>
            {
                double time = Math.Min(age * Math.Exp(part * width), double.MaxValue);
                return time * Hazard(time);
            });
    }

    /// <summary>The wait after an age over which this much hazard accumulates.</summary>
    private double WaitForHazard(double age, double hazard)
    {
        if (CanLastForEver && hazard >= HazardOver(age, double.PositiveInfinity))
            return double.PositiveInfinity;
        double soFar = CumulativeHazard(age),
            logHazard = Math.Log(hazard),
            guess = age > 0 ? hazard / Hazard(age) : 1;
        return Roots.OfIncreasing(
            wait =>
            {
                double reached = Math.Log(HazardOver(age, wait, soFar));
                return (reached - logHazard, Math.Exp(Math.Log(wait) + LogHazard(age + wait) - reached));
            },
            double.IsNormal(guess) ? guess : age
        );
    }

    private double LogHazardFromZero(double time)
    {
        if (time <= Onset)
            return double.NegativeInfinity;

        // A search tries coordinates so large that their rounding swamps the hazard's last digits.
        double noise = Math.Max(LogQuadrature.UsualNoise, 4e-15 * Values.Coordinates.ToArray().Where(double.IsFinite).Sum(Math.Abs));
        return AfterOnset?.LogCumulativeHazard(time - Onset) ?? LogQuadrature.Integrate(LogHazard, JustBelow(time), time, noise);
    }

    /// <summary>ln E[φ(T − age) | T &gt; age].</summary>
    private double LogMeanAbove(double age, Func<double, double> logOfWait)
    {
        if (AfterOnset is { } rest && Onset is var onset)
            return rest.LogMeanAbove(Math.Max(age - onset, 0), wait => logOfWait(wait + Math.Max(onset - age, 0)));

        double soFar = CumulativeHazard(age),
            never = CanLastForEver ? logOfWait(double.PositiveInfinity) + LogShareNeverFailing + soFar : double.NegativeInfinity;
        if (double.IsPositiveInfinity(never))
            return never;
        double failing = LogQuadrature.Integrate(
            wait =>
                HazardOver(age, wait, soFar) is var hazard && double.IsPositiveInfinity(hazard)
                    ? double.NegativeInfinity
                    : logOfWait(wait) + LogHazard(age + wait) - hazard,
            Landmarks
                .Select(hazard => age == 0 ? InverseCumulativeHazard(hazard) : WaitForHazard(age, hazard))
                .Concat(PartAges().Select(mark => mark - age).Where(wait => wait > 0))
        );
        return CanLastForEver ? LogMath.LogSumExp(failing, never) : failing;
    }

    /// <summary>ln E[φ(T) | T ≤ age]. Where nothing can have failed yet, it is the limit, ln φ(age).</summary>
    private double LogMeanBelow(double age, Func<double, double> logOfTime)
    {
        double onset = Onset;
        return age <= onset ? logOfTime(age)
            : AfterOnset is { } rest ? rest.LogMeanBelow(age - onset, wait => logOfTime(Math.Min(onset + wait, age)))
            : LogQuadrature.Integrate(
                time => logOfTime(Math.Min(time, age)) + LogDensity(time),
                [.. BodyAges(), .. TailAges(), .. LogSurvival(age) > -1 ? JustBelow(age) : []],
                age
            ) - LogCdf(age);
    }

    private IEnumerable<double> BodyAges() => Composed is null ? Landmarks.Select(InverseCumulativeHazard) : PartAges();

    private double[] TailAges() => [InverseCumulativeHazard(1e-18), InverseCumulativeHazard(80)];

    /// <summary>Deep in the left tail, all the mass below an age lies just below it, within a width that the hazard's steepness gives.</summary>
    private IEnumerable<double> JustBelow(double age)
    {
        const double Step = 1e-7;
        double steepness = 1 + (LogHazard(age) - LogHazard(age * (1 - Step))) / Step;
        return steepness > 1 && double.IsFinite(steepness) ? ((double[])[1, 6, 40]).Select(drop => age * Math.Exp(-drop / steepness)) : [];
    }

    /// <summary>Gauss–Legendre on [0, 1], in a class of its own so that Math.NET loads only when it is needed.</summary>
    private static class ShortRule
    {
        private static readonly GaussLegendreRule Rule = new(0, 1, 8);
        private static readonly double[] Nodes = Rule.Abscissas;
        private static readonly double[] Weights = Rule.Weights;

        public static double Integrate(Func<double, double> function)
        {
            double sum = 0;
            for (int i = 0; i < Nodes.Length; i++)
                sum += Weights[i] * function(Nodes[i]);
            return sum;
        }
    }
}
