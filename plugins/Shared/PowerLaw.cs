namespace LgReliability.Plugins;

internal static class PowerLaw
{
    /// <summary>ln(xᵖ) from ln x, where x⁰ is 1 even at 0 and ∞.</summary>
    public static double Log(double logBase, double power) => power == 0 ? 0 : power * logBase;

    /// <summary>ln(t/scale). The quotient keeps digits that a large shape would magnify; the logarithms serve where it is out of range.</summary>
    public static double LogRatio(double time, double scale, double logScale) =>
        double.IsNormal(time / scale) ? Math.Log(time / scale) : Math.Log(time) - logScale;
}
