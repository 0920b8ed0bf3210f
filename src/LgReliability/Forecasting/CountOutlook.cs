namespace LgReliability.Forecasting;

/// <summary>
/// The count of one group in one window: its moments under the fit, and how its mean moves with the error of the fit.
/// The error is measured on the scale of the log hazard that gives that mean, so no error takes the count out of its range.
/// </summary>
/// <param name="Moments">Under the fit.</param>
/// <param name="Capacity">What the mean tends to as the hazard grows.</param>
/// <param name="Shifts">The change on that scale at each of the <see cref="Knots"/>.</param>
internal sealed record CountOutlook(CountMoments Moments, double Capacity, double[] Shifts)
{
    private const double KnotSpacing = 1.25;
    private const double LargestShift = 60;

    /// <summary>Errors of the fit, as normal scores.</summary>
    public static readonly double[] Knots = [-2 * KnotSpacing, -KnotSpacing, 0, KnotSpacing, 2 * KnotSpacing];

    /// <summary>How much less a count varies than that of units which all have one risk.</summary>
    private readonly double _unevenness =
        Moments.Mean > 0 && Moments.Mean < Capacity ? 1 - Moments.Variance / (Moments.Mean * (1 - Moments.Mean / Capacity)) : 0;

    /// <summary>The mean on that scale. Where nearly all units fail, the mean itself has lost those digits.</summary>
    public double Centre { get; init; } = OnScale(Moments.Mean, Capacity);

    public static double OnScale(double mean, double capacity) =>
        Math.Log(-LogMath.Log1P(-(capacity > 0 ? Math.Clamp(mean / capacity, 1e-300, 1 - 1e-15) : 0.5)));

    public static double Limited(double shift) => Math.Clamp(shift, -LargestShift, LargestShift);

    public double MeanAfter(double shift) => Capacity * RiskAfter(shift);

    /// <summary>The moments at an error of z, with the shift linear between and beyond the knots.</summary>
    public CountMoments At(double z)
    {
        double position = z / KnotSpacing + 2;
        int knot = Math.Clamp((int)position, 0, Shifts.Length - 2);
        double shift = double.Lerp(Limited(Shifts[knot]), Limited(Shifts[knot + 1]), position - knot),
            risk = RiskAfter(shift),
            mean = Capacity * risk;
        return new(mean, mean * (1 - risk) * Math.Max(1 - _unevenness * (mean < Moments.Mean ? mean / Moments.Mean : 1), 0));
    }

    private double RiskAfter(double shift) => -LogMath.ExpM1(-Math.Exp(Centre + Limited(shift)));
}
