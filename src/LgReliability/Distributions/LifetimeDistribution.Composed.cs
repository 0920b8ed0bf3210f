using LgReliability.Distributions;

namespace LgReliability;

// What only a law that is built from others can have: a threshold, units that never fail, and parts far apart.
public sealed partial class LifetimeDistribution
{
    /// <summary>Before an onset the logarithm of a curve is taken to be this, so that its jump counts as a rise.</summary>
    private const double LogOfNothing = -1e6;

    /// <summary>The age before which nothing fails.</summary>
    internal double Onset => Composed?.Onset(Values) ?? 0;

    /// <summary>The law of the wait from the <see cref="Onset"/>, where the model holds that as a part.</summary>
    internal LifetimeDistribution? AfterOnset => Composed?.AfterOnset(Values);

    /// <summary>ln S(∞).</summary>
    internal double LogShareNeverFailing => Composed?.LogShareNeverFailing(Values) ?? double.NegativeInfinity;

    internal bool CanLastForEver => LogShareNeverFailing > double.NegativeInfinity;

    private IComposedLaw? Composed => Model as IComposedLaw;

    /// <summary>The quantile among the units that fail at all.</summary>
    internal double QuantileOfMortal(double probability) => Quantile(probability * Cdf(double.PositiveInfinity));

    /// <summary>H(age + wait) − H(age).</summary>
    internal double HazardOver(double age, double wait) =>
        wait == 0 ? 0
        : IsFarOut(age) ? Hazard(age) * wait
        : HazardOver(age, wait, CumulativeHazard(age));

    private IEnumerable<double> PartAges() => Composed?.Marks(Values, part => part.BodyAges()) ?? [];

    private CurveShape ShapeOf(Func<double, double> logCurve) =>
        Turns.Classify(Onset > 0 ? age => Math.Max(logCurve(age), LogOfNothing) : logCurve, ShapeGrid());

    /// <summary>The parts' grids as one, less the points that are too close to the one before to bracket a turn.</summary>
    private IEnumerable<double> MergedGrid(IComposedLaw composed)
    {
        double previous = 0;
        foreach (double age in composed.Marks(Values, part => part.ShapeGrid()).Where(age => age < 1e300).Order())
        {
            if (age > previous * (1 + 1e-10))
                yield return previous = age;
        }
    }
}
