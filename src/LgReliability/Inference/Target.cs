using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>Something to put an interval on, seen on a scale without bounds.</summary>
/// <param name="OnScale">Its value under a distribution, on that scale.</param>
/// <param name="FromScale">The way back, which may be increasing or decreasing.</param>
internal sealed record Target(Func<LifetimeDistribution, double> OnScale, Func<double, double> FromScale)
{
    /// <summary>Past these values on the scale, a bound is as good as open. By default, the logarithms of the range of doubles.</summary>
    public (double Least, double Greatest) Range { get; init; } = (-700, 700);

    /// <summary>A search may try values so wild that the model is NaN; it then steps back.</summary>
    public double TryOnScale(LifetimeDistribution life)
    {
        try
        {
            return OnScale(life);
        }
        catch (ArithmeticException)
        {
            return double.NaN;
        }
    }

    /// <summary>The delta method's standard error on the scale. A summit on an edge gives that within the edge's law.</summary>
    public double StandardError(IDistributionModel model, Summit summit) =>
        DeltaMethod.StandardErrors(model, summit, life => [OnScale(life)], count: 1)[0];
}
