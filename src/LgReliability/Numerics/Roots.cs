namespace LgReliability.Numerics;

internal static class Roots
{
    private const int MaximumSteps = 200;

    /// <summary>
    /// The x &gt; 0 at which an increasing function is 0, by Newton's method in ln x inside a bracket; 0 or ∞ if no double reaches it.
    /// Math.NET's solvers need finite values at both ends of a bracket, which the tails do not give.
    /// </summary>
    /// <param name="function">The value at x, and its derivative with respect to ln x.</param>
    /// <param name="guess">Where to start.</param>
    public static double OfIncreasing(Func<double, (double Value, double Slope)> function, double guess)
    {
        double low = 0,
            high = double.PositiveInfinity,
            x = guess,
            stride = 4,
            lastStep = double.PositiveInfinity;
        for (int i = 0; i < MaximumSteps; i++)
        {
            var (value, slope) = function(x);
            if (double.IsNaN(value))
                throw new ArithmeticException(FormattableString.Invariant($"The model returned NaN at {x}."));
            if (value == 0)
                return x;
            if (value < 0 ? x == double.MaxValue : x == double.Epsilon)
                return value < 0 ? double.PositiveInfinity : 0;

            (low, high) = value < 0 ? (x, high) : (low, x);
            double step = slope > 0 && double.IsFinite(slope) ? -value / slope : -Math.Sign(value) * stride;
            if (Math.Abs(step) < 1e-15 || (Math.Abs(step) < 1e-9 && Math.Abs(value) < 1e-9))
                return x + x * step;

            step = Math.Clamp(step, -stride, stride);
            stride = Math.Min(2 * stride, 256);
            double next = Math.Clamp(x * Math.Exp(step), double.Epsilon, double.MaxValue);
            bool isBracketed = low > 0 && double.IsFinite(high);
            if (isBracketed && (!(next > low && next < high) || Math.Abs(step) > lastStep / 2))
                next = Math.Sqrt(low) * Math.Sqrt(high);
            if (isBracketed && !(next > low && next < high))
                return x;
            lastStep = Math.Abs(Math.Log(next / x));
            x = next;
        }

        return x;
    }
}
