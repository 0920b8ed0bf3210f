using System.Text.Json.Serialization;
using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>
/// How well a model foretells the lives of some units. What they cannot measure is null, and <see cref="Notes"/> says why.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class LifetimeMetrics
{
    internal LifetimeMetrics() { }

    /// <summary>The units that were scored.</summary>
    public long UnitCount { get; internal init; }

    /// <summary>
    /// Harrell's index: of the pairs whose order of failure is known, the share that the median lives put right. Chance gives 0.5.
    /// </summary>
    public double? Concordance { get; internal init; }

    /// <summary>
    /// The mean squared error of survival at the <see cref="Horizon"/>, with units weighted to make up for censoring. Less is better.
    /// </summary>
    public double? BrierScore { get; internal init; }

    /// <summary>The Brier score of giving all these units their own Kaplan–Meier survival. A useful model is below it.</summary>
    public double? BaselineBrierScore { get; internal init; }

    /// <summary>The age of the Brier scores, in the unit of the time column.</summary>
    public double? Horizon { get; internal init; }

    /// <summary>The mean log-likelihood of a unit. More is better. It compares models on the same data, in the same unit of time.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>What was left out or could not be measured, and why.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}

/// <summary>One fold of a cross-validation.</summary>
public sealed class LifetimeFold
{
    internal LifetimeFold(int fold, ITransformer model, LifetimeMetrics metrics) => (Fold, Model, Metrics) = (fold, model, metrics);

    /// <summary>Its number, from 0.</summary>
    public int Fold { get; }

    /// <summary>The pipeline, fitted to the other folds.</summary>
    [JsonIgnore]
    public ITransformer Model { get; }

    /// <summary>Its metrics on this fold.</summary>
    public LifetimeMetrics Metrics { get; }
}
