using MathNet.Numerics;

namespace LgReliability.Plugins.Classic;

/// <summary>The normal tail on the log scale, beyond the point where erfc underflows.</summary>
internal static class StandardNormal
{
    private const double FarTail = 8;

    public static double LogDensity(double z) => -z * z / 2 - Constants.LogSqrt2Pi;

    public static double LogSurvival(double z) =>
        z switch
        {
            < 0 => LogMath.Log1P(-UpperTail(-z)),
            < FarTail => Math.Log(UpperTail(z)),
            _ => LogDensity(z) - Math.Log(FarHazard(z)),
        };

    public static double LogHazard(double z) => z < FarTail ? LogDensity(z) - LogSurvival(z) : Math.Log(FarHazard(z));

    public static (double LogSurvival, double Hazard) LogSurvivalAndHazard(double z)
    {
        if (!(Math.Abs(z) < FarTail))
            return (LogSurvival(z), Math.Exp(LogHazard(z)));
        double tail = UpperTail(Math.Abs(z)),
            density = Math.Exp(LogDensity(z));
        return z < 0 ? (LogMath.Log1P(-tail), density / (1 - tail)) : (Math.Log(tail), density / tail);
    }

    private static double UpperTail(double z) => SpecialFunctions.Erfc(z * Constants.Sqrt1Over2) / 2;

    /// <summary>Laplace's continued fraction, z + 1/(z + 2/(z + …)).</summary>
    private static double FarHazard(double z)
    {
        double fraction = z;
        for (int k = 20; k > 0; k--)
            fraction = z + k / fraction;
        return fraction;
    }
}
