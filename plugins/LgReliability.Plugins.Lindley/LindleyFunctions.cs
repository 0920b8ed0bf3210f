using static LgReliability.Formula;

namespace LgReliability.Plugins.Lindley;

/// <summary>The Lindley survival function B(t) = (1 + θt/(1 + θ)) e^(−θt), which the whole family builds on.</summary>
internal static class LindleyFunctions
{
    /// <summary>−ln B.</summary>
    public static T CumulativeHazard<T>(T time, T theta)
        where T : IReal<T>
    {
        // θt − ln(1 + y) cancels for small θ and t; as θy + (y − ln(1 + y)) it is a sum of positive terms.
        T y = theta / (1 + theta) * time;
        return theta * y - Log1PMinusX(y);
    }

    /// <summary>ln of θ²(1 + t)/(1 + θ + θt).</summary>
    public static T LogHazard<T>(T time, T logTheta)
        where T : IReal<T> => logTheta - Log1PlusExp(-logTheta - Log1P(time));

    /// <summary>ln(1/B − 1), the log odds of having failed.</summary>
    public static T LogOdds<T>(T time, T theta)
        where T : IReal<T>
    {
        T cumulativeHazard = CumulativeHazard(time, theta);
        return cumulativeHazard + Log1MinusExp(-cumulativeHazard);
    }

    /// <summary>Lindley as a model, which evaluates ln B for plain numbers.</summary>
    public static IDistributionModel Model { get; } = new LindleyModel();

    /// <summary>The log odds, for plain numbers.</summary>
    public static double LogOdds(double time, double theta)
    {
        double logB = Model.LogSurvival(time, ParameterValues.FromValues(Model, theta));
        return LogMath.Log1MinusExp(logB) - logB;
    }

    /// <summary>The age at which −ln B reaches a value; null for extreme numbers.</summary>
    public static double? AgeAt(double cumulativeHazard, double theta)
    {
        if (cumulativeHazard is not (> 1e-100 and < 1e100) || theta is not (> 1e-50 and < 1e50))
            return null;

        // Halley's method, from the root that takes y − ln(1 + y) for y²/(2 + 4y/3).
        double half = theta - 2 * cumulativeHazard / 3,
            square = 1 + 4 * theta / 3,
            root = Math.Sqrt(half * half + 2 * square * cumulativeHazard),
            y = half > 0 ? 2 * cumulativeHazard / (half + root) : (root - half) / square;
        for (double step = y; Math.Abs(step) > 1e-6 * y; y -= step)
        {
            double remainder = 1 / (1 + y),
                slope = theta + y * remainder,
                excess = theta * y + (y < 0.01 ? y * y * SeriesOfYMinusLog(y) : y - LogMath.Log1P(y)) - cumulativeHazard;
            step = excess / (slope - excess * remainder * remainder / (2 * slope));
        }

        return y * (1 + theta) / theta;
    }

    /// <summary>eˣ − 1 − x, for x ≥ 0.</summary>
    public static double ExpRemainder(double x)
    {
        if (x > 0.1)
            return Math.Exp(x) - 1 - x;
        double tail = 1.0 / 360 + x * (1.0 / 2520 + x * (1.0 / 20160 + x * (1.0 / 181440 + x / 1814400)));
        return x * x / 2 * (1 + x * (1.0 / 3 + x * (1.0 / 12 + x * (1.0 / 60 + x * tail))));
    }

    /// <summary>The θ whose mean, (θ + 2)/(θ(θ + 1)), is the one given.</summary>
    public static double ThetaForMean(double mean)
    {
        double root = double.Hypot(mean - 1, Math.Sqrt(8) * Math.Sqrt(mean));
        return mean > 1 ? 4 / (mean - 1 + root) : (1 - mean + root) / (2 * mean);
    }

    /// <summary>(y − ln(1 + y))/y², for y below 0.01.</summary>
    private static double SeriesOfYMinusLog(double y) =>
        1.0 / 2 - y * (1.0 / 3 - y * (1.0 / 4 - y * (1.0 / 5 - y * (1.0 / 6 - y * (1.0 / 7 - y * (1.0 / 8 - y / 9))))));
}
