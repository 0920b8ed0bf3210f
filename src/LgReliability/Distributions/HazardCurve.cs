using LgReliability.Extensibility;

namespace LgReliability.Distributions;

/// <summary>
/// A hazard of free shape: its logarithm is linear in ln(age) between knots, and level outside them.
/// Ages are measured against an anchor, mostly the oldest age in the data, so nothing depends on the unit of time.
/// </summary>
internal sealed class HazardCurve : IDistributionModel, IClosedForms
{
    /// <summary>Far past any hazard that matters, and far from overflow.</summary>
    private const double Extreme = 300;

    private readonly double[] _logRates;
    private readonly double[] _cumulative = new double[Size];

    /// <param name="anchor">The age at which the knot 0 stands.</param>
    /// <param name="logRates">ln(hazard · anchor) at each knot.</param>
    public HazardCurve(double anchor, ReadOnlySpan<double> logRates)
    {
        (Anchor, _logRates) = (anchor, new double[Size]);
        for (int j = 0; j < Size; j++)
            _logRates[j] = Math.Clamp(logRates[j], -Extreme, Extreme);
        _cumulative[0] = Intensity(0);
        for (int j = 1; j < Size; j++)
            _cumulative[j] = _cumulative[j - 1] + HazardAfter(j - 1, Knots[j] - Knots[j - 1]);
    }

    /// <summary>ln(age/anchor). They are closest where most exposure lies and forecasts start. Saved fits depend on them.</summary>
    public static ReadOnlySpan<double> Knots =>
    [
        -12, -9, -7, -5.5, -4.5, -3.7, -3.1, -2.6, -2.3, -2, -1.8, -1.6, -1.4, -1.2, -1, -0.9, -0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.2, -0.1,
        0, 0.1, 0.2, 0.35, 0.55, 0.8, 1.2, 1.7, 2.3, 3, 4, 5.5,
    ];

    public static int Size => Knots.Length;

    public double Anchor { get; }

    public ReadOnlySpan<double> LogRates => _logRates;

    public string Name => AutoModel.Instance.Name;

    public string Title => AutoModel.Instance.Title;

    public IReadOnlyList<Parameter> Parameters => [];

    /// <summary>The knot at or before a position, and the share of the way to the next one: 0 outside the knots.</summary>
    public static (int Knot, double Share) Locate(double position)
    {
        int knot = Knots.BinarySearch(position) is var found && found >= 0 ? found : ~found - 1;
        return knot < 0 || knot == Size - 1 ? (Math.Max(knot, 0), 0) : (knot, (position - Knots[knot]) / (Knots[knot + 1] - Knots[knot]));
    }

    public double LogRateAt(double position) =>
        Locate(position) is var (knot, share) && share > 0 ? double.Lerp(_logRates[knot], _logRates[knot + 1], share) : _logRates[knot];

    public double Position(double time) => Math.Log(time / Anchor);

    /// <summary>The first age after one, on the way to another, at which the hazard has a corner; null if there is none.</summary>
    public double? FirstKnotBetween(double from, double to)
    {
        int direction = Math.Sign(to - from),
            above = Knots.BinarySearch(Position(from) + direction * 1e-9) is var found && found >= 0 ? found : ~found,
            knot = direction > 0 ? above : above - 1;
        return knot >= 0 && knot < Size && direction * (Position(to) - Knots[knot]) > 0 ? Anchor * Math.Exp(Knots[knot]) : null;
    }

    public double LogSurvival(double time, ParameterValues values)
    {
        double position = Position(time);
        int knot = Locate(position).Knot;
        return position < Knots[0] ? -Math.Exp(_logRates[0] + position) : -_cumulative[knot] - HazardAfter(knot, position - Knots[knot]);
    }

    public double LogHazard(double time, ParameterValues values) => LogRateAt(Position(time)) - Math.Log(Anchor);

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values)
    {
        int knot = Array.FindLastIndex(_cumulative, reached => reached < cumulativeHazard);
        if (knot < 0)
            return Anchor * cumulativeHazard * Math.Exp(-_logRates[0]);
        double rest = (cumulativeHazard - _cumulative[knot]) / Intensity(knot),
            power = Power(knot),
            width = power == 0 ? rest : LogMath.Log1P(Math.Max(power * rest, -1)) / power;
        return Anchor * Math.Exp(knot < Size - 1 ? Math.Min(Knots[knot] + width, Knots[knot + 1]) : Knots[knot] + width);
    }

    /// <summary>The derivatives of ln H(t) by the log rates.</summary>
    public void SlopesOfLogCumulativeHazard(double time, Span<double> slopes)
    {
        double position = Position(time),
            total = -LogSurvival(time, default);
        slopes.Clear();
        slopes[0] = position <= Knots[0] ? 1 : _cumulative[0] / total;
        for (int j = 0; j < Size && Knots[j] < position; j++)
        {
            double gap = j < Size - 1 ? Knots[j + 1] - Knots[j] : double.PositiveInfinity,
                width = Math.Min(position - Knots[j], gap),
                growth = Power(j) * width,
                part = (width < gap ? HazardAfter(j, width) : _cumulative[j + 1] - _cumulative[j]) / total;

            // The part is shared between its two knots by where its centre of mass lies.
            double onward = width / gap * (Math.Abs(growth) < 1e-4 ? 0.5 : -1 / LogMath.ExpM1(-growth) - 1 / growth);
            slopes[j] += part * (1 - onward);
            if (j < Size - 1)
                slopes[j + 1] += part * onward;
        }
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [];

    /// <summary>The hazard for each unit of ln(age), at a knot.</summary>
    private double Intensity(int knot) => Math.Exp(_logRates[knot] + Knots[knot]);

    /// <summary>The Weibull shape that holds after a knot.</summary>
    private double Power(int knot) => knot == Size - 1 ? 1 : 1 + (_logRates[knot + 1] - _logRates[knot]) / (Knots[knot + 1] - Knots[knot]);

    private double HazardAfter(int knot, double width) =>
        Intensity(knot) * (Power(knot) is var power and not 0 ? LogMath.ExpM1(power * width) / power : width);
}
