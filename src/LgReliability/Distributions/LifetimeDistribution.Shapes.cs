using LgReliability.Extensibility;

namespace LgReliability;

// The rises and falls of the hazard and the density.
public sealed partial class LifetimeDistribution
{
    /// <summary>The shape of the hazard, from its real changes of direction. Burn-in helps while it falls, replacement while it rises.</summary>
    public CurveShape HazardShape => ShapeOf(LogHazard);

    /// <summary>The shape of the density.</summary>
    public CurveShape DensityShape => ShapeOf(LogDensity);

    /// <summary>The age at which the density is greatest.</summary>
    public double Mode => Closed(Quantity.Mode) ?? Onset + AfterOnset?.Mode ?? DensityShape.TurningPoints.Prepend(0).MaxBy(LogDensity);

    internal IEnumerable<double> ShapeGrid() => Composed is { } composed ? MergedGrid(composed) : OwnGrid();

    /// <summary>Ages spaced by quantile, for tight distributions; by ratio, for wide ones; and ever more thinly out to the range of doubles.</summary>
    private IEnumerable<double> OwnGrid()
    {
        double[] body =
        [
            .. Enumerable.Range(-230, 296).Select(i => Math.Log(Math.Clamp(InverseCumulativeHazard(Math.Exp(i / 10.0)), 1e-300, 1e300))),
        ];
        double first = body[0],
            last = body[^1];
        var even = Enumerable.Range(1, (int)((last - first) / 0.04)).Select(i => first + i * 0.04);
        var far = Enumerable.Range(0, 100).Select(i => 0.04 * Math.Pow(1.11, i)).SelectMany(gap => (double[])[first - gap, last + gap]);

        // Two points that almost coincide could not bracket a turn.
        double previous = double.NegativeInfinity,
            closest = Math.Min(1e-3, (body[^65] - body[^66]) / 1000);
        foreach (double logAge in body.Concat(even).Concat(far).Where(logAge => Math.Abs(logAge) < 691).Order())
        {
            if (logAge - previous > closest)
                yield return Math.Exp(previous = logAge);
        }
    }
}
