namespace LgReliability;

/// <summary>
/// Logarithms and exponentials that keep their accuracy in the tails, for plugins that reference nothing else.
/// <see cref="double.LogP1"/> and <see cref="double.ExpM1"/> do not: they add and subtract the 1.
/// </summary>
public static class LogMath
{
    /// <summary>ln(1 + x).</summary>
    public static double Log1P(double x)
    {
        double sum = 1 + x;

        // The second term puts back what rounding took from the sum.
        return sum is > 0 and < 4 ? Math.Log(sum) + (x - (sum - 1)) / sum : Math.Log(sum);
    }

    /// <summary>eˣ − 1.</summary>
    public static double ExpM1(double x)
    {
        if (!(Math.Abs(x) < 0.5))
            return Math.Exp(x) - 1;
        double tanh = Math.Tanh(x / 2);
        return 2 * tanh / (1 - tanh);
    }

    /// <summary>ln(1 + eˣ).</summary>
    public static double Log1PlusExp(double x) => x > 0 ? x + Log1P(Math.Exp(-x)) : Log1P(Math.Exp(x));

    /// <summary>ln(eᵃ + eᵇ).</summary>
    public static double LogSumExp(double a, double b) => a == b ? a + Math.Log(2) : Math.Max(a, b) + Log1PlusExp(-Math.Abs(a - b));

    /// <summary>ln(1 − eˣ), for x ≤ 0.</summary>
    public static double Log1MinusExp(double x) => x > -0.693 ? Math.Log(-ExpM1(x)) : Log1P(-Math.Exp(x));
}
