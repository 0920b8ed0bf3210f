using System.Runtime.CompilerServices;
using LgReliability.Derivation;
using LgReliability.Distributions;
using LgReliability.Numerics;

namespace LgReliability.Regression;

/// <summary>
/// How a model's life is stretched. Most models do it themselves, by a straight move of their coordinates, so a Weibull stays a Weibull.
/// Any other is given a time scale.
/// </summary>
internal sealed class Stretching
{
    private static readonly ConditionalWeakTable<IDistributionModel, Stretching> Known = [];

    private Stretching(IDistributionModel model)
    {
        double[]? own = model is ScaledModel ? null : TimeScale.StraightMove(model);
        Family = own is not null || model is ScaledModel ? model : new ScaledModel(model);
        Move = own ?? [.. new double[Family.Parameters.Count - 1], 1];
        Baseline = Family == model || TimeScale.IsFree(model) ? model : Family;
    }

    /// <summary>The model that holds the stretched distributions.</summary>
    public IDistributionModel Family { get; }

    /// <summary>How its coordinates change with the logarithm of the stretch.</summary>
    public double[] Move { get; }

    /// <summary>What a regression fits: the model itself if its scale is free, and otherwise with an intercept.</summary>
    public IDistributionModel Baseline { get; }

    public static Stretching Of(IDistributionModel model) => Known.GetValue(model, static key => new(key));

    /// <summary>From the model's coordinates to the family's.</summary>
    public double[] Coordinates(ReadOnlySpan<double> own, double logStretch)
    {
        double[] moved = new double[Move.Length];
        own.CopyTo(moved);
        Cholesky.AddScaled(moved, logStretch, Move);
        return moved;
    }

    public LifetimeDistribution Apply(ReadOnlySpan<double> own, double logStretch) =>
        LifetimeDistribution.At(Family, Coordinates(own, logStretch));
}
