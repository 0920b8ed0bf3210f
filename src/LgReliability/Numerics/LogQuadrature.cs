using MathNet.Numerics;

namespace LgReliability.Numerics;

/// <summary>
/// Integrates a positive function of x &gt; 0 over ln x and on the log scale, so that neither the range nor the values can overflow.
/// Landmarks say where the mass is; from the outermost ones, panels of doubling width follow each tail until it is negligible.
/// </summary>
internal sealed class LogQuadrature
{
    public const double UsualNoise = 1e-13;

    private const double Negligible = 40;
    private const double Tiniest = 1e-300;
    private const double Hugest = 1e300;

    private readonly Func<double, double> _logIntegrand;
    private readonly double _noise;
    private double _logTotal = double.NegativeInfinity;

    private LogQuadrature(Func<double, double> logIntegrand, double noise) => (_logIntegrand, _noise) = (logIntegrand, noise);

    /// <summary>ln ∫ exp(logIntegrand(x)) dx from 0 to <paramref name="upper"/>, or ∞ if it diverges.</summary>
    /// <remarks><paramref name="noise"/> is the relative rounding error of the logarithms, which limits the digits sought.</remarks>
    public static double Integrate(
        Func<double, double> logIntegrand,
        IEnumerable<double> landmarks,
        double upper = double.PositiveInfinity,
        double noise = UsualNoise
    )
    {
        var sum = new LogQuadrature(logIntegrand, noise);
        bool isOpen = double.IsPositiveInfinity(upper);
        if (isOpen && sum.Beyond(Hugest, direction: 1) == double.PositiveInfinity)
            return double.PositiveInfinity;

        double[] cuts =
        [
            .. landmarks
                .Select(x => Math.Clamp(x, Tiniest, Hugest))
                .Where(x => x < upper)
                .Append(upper)
                .Where(double.IsFinite)
                .Distinct()
                .Order(),
        ];

        // The highest panels go first, so that the others know how little they matter.
        foreach (
            var (from, to) in cuts.Zip(cuts.Skip(1))
                .OrderByDescending(panel => sum.Height(Math.Sqrt(panel.First) * Math.Sqrt(panel.Second)))
        )
            sum.AddPanel(from, double.IsFinite(to / from) ? Math.Log(to / from) : Math.Log(to) - Math.Log(from));

        double FirstWidth(int inner) => cuts.Length > 1 ? Math.Clamp(Math.Log(cuts[inner] / cuts[inner - 1]), 1e-14, 4) : 1;
        sum.AddTail(cuts[0], -FirstWidth(1));
        if (isOpen)
            sum.AddTail(cuts[^1], FirstWidth(cuts.Length - 1));
        return sum._logTotal;
    }

    /// <summary>The logarithm of the integrand over ln x.</summary>
    private double Height(double x) =>
        _logIntegrand(x) is var value && double.IsNaN(value)
            ? throw new ArithmeticException(FormattableString.Invariant($"The model returned NaN near {x}."))
            : value + Math.Log(x);

    private void AddPanel(double from, double width)
    {
        double At(double offset) => Height(Math.Abs(offset) < 700 ? from * Math.Exp(offset) : Math.Exp(Math.Log(from) + offset));
        double peak = double.NegativeInfinity;
        for (int i = 0; i <= 4; i++)
            peak = Math.Max(peak, At(width * i / 4));
        if (!double.IsFinite(peak))
        {
            _logTotal = Math.Max(_logTotal, peak);
            return;
        }

        // A panel that hardly matters needs few digits, and one whose logarithms are huge has few to give.
        double tolerance = Math.Clamp(1e-12 * Math.Exp(_logTotal - peak) / Math.Abs(width) + _noise * Math.Abs(peak), 1e-11, 1e-2);
        double area = MathNet.Numerics.Integrate.GaussKronrod(
            part => Math.Exp(At(part * width) - peak),
            0,
            1,
            tolerance,
            maximumDepth: 12,
            order: 21
        );
        _logTotal = LogMath.LogSumExp(_logTotal, peak + Math.Log(area * Math.Abs(width)));
    }

    private void AddTail(double x, double width)
    {
        int direction = Math.Sign(width);
        double end = direction > 0 ? Hugest : Tiniest,
            height = Height(x);
        for (double room; (room = direction * (Math.Log(end) - Math.Log(x))) > 1e-9; width = direction * Math.Min(2 * Math.Abs(width), 32))
        {
            width = direction * Math.Min(Math.Abs(width), room);
            AddPanel(x, width);
            x *= Math.Exp(width);
            (double before, height) = (height, Height(x));
            if (!(height > before) && !(height > _logTotal - Negligible))
                return;
        }

        _logTotal = LogMath.LogSumExp(_logTotal, Beyond(x, direction));
    }

    /// <summary>What lies past the range of doubles, from how the integrand ends there.</summary>
    private double Beyond(double x, int direction)
    {
        const double Span = 20;
        double height = _logIntegrand(x) + Math.Log(x);
        if (!(height > double.NegativeInfinity))
            return double.NegativeInfinity;
        double decay = (Height(x * Math.Exp(-direction * Span)) - height) / Span;
        if (!(decay > 1e-11))
            return double.PositiveInfinity;

        // A lognormal tail bends, and is then a normal one in ln x.
        double bend = (2 * decay * Span + height - Height(x * Math.Exp(-2 * direction * Span))) / (Span * Span),
            z = (decay + bend * Span / 2) / Math.Sqrt(2 * bend);
        return bend > 1e-8 && z < 25
            ? height + z * z + Math.Log(Math.Sqrt(Math.PI / (2 * bend)) * SpecialFunctions.Erfc(z))
            : height - Math.Log(decay);
    }
}
