namespace LgReliability.Testing;

/// <summary>Assertions on floating-point values. A NaN or a null never passes.</summary>
internal static class Near
{
    public static void Relative(double expected, double? actual, double tolerance, string what = "value") =>
        Absolute(expected, actual, double.IsFinite(expected) ? tolerance * Math.Abs(expected) : 0, what);

    public static void Absolute(double expected, double? actual, double tolerance, string what = "value") =>
        Assert.True(
            actual == expected || Math.Abs((actual ?? double.NaN) - expected) <= tolerance,
            $"{what} is {actual:R}, not {expected:R} within {tolerance:G3}"
        );
}
