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

    /// <summary>The θ whose mean, (θ + 2)/(θ(θ + 1)), is the one given.</summary>
    public static double ThetaForMean(double mean)
    {
        double root = double.Hypot(mean - 1, Math.Sqrt(8) * Math.Sqrt(mean));
        return mean > 1 ? 4 / (mean - 1 + root) : (1 - mean + root) / (2 * mean);
    }
}
