using MathNet.Numerics.Distributions;

namespace LgReliability.Numerics;

internal static class Confidence
{
    /// <summary>The z within which a normal variable lies with this probability.</summary>
    public static double NormalQuantileFor(double level) =>
        level is > 0 and < 1
            ? Normal.InvCDF(0, 1, (1 + level) / 2)
            : throw new ArgumentOutOfRangeException(
                nameof(level),
                FormattableString.Invariant($"A level must be between 0 and 1, such as 0.95, but it is {level}.")
            );
}
