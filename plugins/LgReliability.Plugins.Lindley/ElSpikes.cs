namespace LgReliability.Plugins.Lindley;

/// <summary>
/// With θ = 1/(longest time) and γ → ∞, the Weibull part becomes a spike on the last few failures.
/// With γ → 0 and θ → 0 or ∞, it becomes one at age 0. A spike whose top lies past the longest age is a wall:
/// the data see only its foot, which any late cluster of failures will fit.
/// </summary>
internal static class ElSpikes
{
    /// <summary>A Weibull part steeper than this must explain <see cref="FewestWearOutFailures"/>, or all, or else it is a spike.</summary>
    private const double SteepGamma = 10;
    private const int FewestWearOutFailures = 5;
    private const double FarthestLogScale = 100;

    /// <summary>A Weibull part steeper than this is a wall, unless it takes all failures, or <see cref="LeastToll"/> by the end.</summary>
    private const double WallGamma = 5;
    private const double LeastToll = 0.1;

    public static bool IsSpike(LifetimeSample sample, double beta, double logTheta, double gamma)
    {
        double logReach = Math.Log(sample.LongestTime) + logTheta;
        if (Math.Abs(logReach) > FarthestLogScale)
            return true;
        bool isWall = gamma > WallGamma && -LogMath.ExpM1(-Math.Exp(gamma * logReach)) < LeastToll;
        if (gamma <= SteepGamma && !isWall)
            return false;

        // So steep a part takes over at one age, so no failure before a known other one need be tried. Tied failures count once.
        Span<double> wearOut = stackalloc double[FewestWearOutFailures];
        int wearOuts = 0;
        double theta = Math.Exp(logTheta),
            lastOther = -1;
        var failures = sample.Failures.Times;
        for (int i = 0; i < failures.Length + sample.Intervals.Length; i++)
        {
            double time = i < failures.Length ? failures[i] : sample.Intervals[i - failures.Length].Upper;
            if (time <= lastOther || wearOut[..wearOuts].Contains(time))
                continue;
            if (!IsWearOut(time, beta, theta, gamma))
                lastOther = time;
            else if (!isWall)
                wearOut[wearOuts++] = time;
            if (isWall ? lastOther >= 0 : wearOuts == FewestWearOutFailures)
                return isWall;
        }

        return lastOther >= 0;
    }

    /// <summary>Whether the Weibull part has the larger hazard at this age, where β is −α.</summary>
    private static bool IsWearOut(double time, double beta, double theta, double gamma) =>
        gamma * Math.Pow(theta * time, gamma - 1) * (1 + theta + theta * time) > beta;
}
