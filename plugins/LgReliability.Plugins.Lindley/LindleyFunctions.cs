namespace LgReliability.Plugins.Lindley;

/// <summary>The Lindley survival function B(t) = (1 + θt/(1 + θ)) e^(−θt), which the whole family builds on.</summary>
internal static class LindleyFunctions
{
    /// <summary>−ln B.</summary>
    public static double CumulativeHazard(double time, double theta)
    {
        // θt − ln(1 + y) cancels for small θ and t; as θy + (y − ln(1 + y)) it is a sum of positive terms.
        double y = theta / (1 + theta) * time;
        if (y > 0.03)
            return double.IsFinite(y) ? theta * time - Math.Log(1 + y) : y;
        double series =
            1.0 / 2
            - y
                * (
                    1.0 / 3
                    - y
                        * (
                            1.0 / 4
                            - y * (1.0 / 5 - y * (1.0 / 6 - y * (1.0 / 7 - y * (1.0 / 8 - y * (1.0 / 9 - y * (1.0 / 10 - y / 11))))))
                        )
                );
        return y * (theta + y * series);
    }

    /// <summary>ln of θ²(1 + t)/(1 + θ + θt).</summary>
    public static double LogHazard(double time, double logTheta) => logTheta - LogMath.Log1PlusExp(-logTheta - LogMath.Log1P(time));

    /// <summary>ln(1/B − 1), the log odds of having failed.</summary>
    public static double LogOdds(double time, double theta)
    {
        double cumulativeHazard = CumulativeHazard(time, theta);
        return cumulativeHazard + LogMath.Log1MinusExp(-cumulativeHazard);
    }

    /// <summary>The θ whose mean, (θ + 2)/(θ(θ + 1)), is the one given.</summary>
    public static double ThetaForMean(double mean)
    {
        double root = double.Hypot(mean - 1, Math.Sqrt(8) * Math.Sqrt(mean));
        return mean > 1 ? 4 / (mean - 1 + root) : (1 - mean + root) / (2 * mean);
    }
}
