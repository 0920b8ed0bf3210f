namespace LgReliability;

/// <summary>The normal tail on the log scale, also beyond the point where erfc underflows.</summary>
internal static class StandardNormal
{
    public const double LogSqrt2Pi = 0.9189385332046728;

    public static double LogSurvival(double z) =>
        z < 0 ? LogMath.Log1P(-ScaledTail(-z) * Math.Exp(-z * z / 2)) : Math.Log(ScaledTail(z)) - z * z / 2;

    public static double LogHazard(double z) => -LogSqrt2Pi - (z < 0 ? z * z / 2 + LogSurvival(z) : Math.Log(ScaledTail(z)));

    private static double ScaledTail(double z) => Series.ScaledNormalTail<PlainReal>(z).Value;
}
