namespace LgReliability.Nonparametric;

/// <summary>What an estimator gives.</summary>
/// <param name="Steps">The drops.</param>
/// <param name="VarianceOf">The variance of a weighted sum of the first steps' cumulative hazards, or NaN.</param>
/// <param name="IsOptimal">Whether the conditions for the maximum of the likelihood hold.</param>
internal sealed record StepEstimate(SurvivalStep[] Steps, Func<double[], double> VarianceOf, bool IsOptimal = true);
