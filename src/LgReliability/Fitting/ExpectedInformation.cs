using LgReliability.Formulas;

namespace LgReliability.Fitting;

/// <summary>The expected information of complete data: the observed information of an ideal sample from the fitted distribution.</summary>
internal static class ExpectedInformation
{
    private const double Step = 0.125;

    public static SampleFit Apply(SampleFit fit, LifetimeSample sample)
    {
        if (fit.Status != FitStatus.Converged)
            return fit;
        string? obstacle =
            !sample.IsComplete ? "needs complete data"
            : fit.RequireDistribution().Onset > 0 ? "of a threshold can be infinite"
            : null;
        if (obstacle is not null)
        {
            string message = $"the expected information {obstacle}, so the observed one is used";
            return Remade(fit, sample, fit.Estimate, InformationKind.Observed, fit.Message is null ? message : $"{fit.Message}; {message}");
        }

        // y = ln H(T) has the density exp(y − eʸ) under every model, and on that the trapezoid rule converges geometrically.
        var life = fit.RequireDistribution();
        double[] nodes = [.. Enumerable.Range(-240, 272).Select(i => i * Step)];
        double[] times = Array.ConvertAll(nodes, y => Math.Clamp(life.InverseCumulativeHazard(Math.Exp(y)), 1e-300, 1e300));
        double[] weights = Array.ConvertAll(nodes, y => sample.UnitCount * Step * Math.Exp(y - Math.Exp(y)));
        using var ideal = Likelihoods.For(fit.Model, [new(RowKind.Failure, new(times, weights))], CancellationToken.None);
        return Curvature.At(ideal, fit.Estimate.Coordinates).Covariance is { } covariance
            ? Remade(fit, sample, fit.Estimate with { Covariance = covariance }, InformationKind.Expected, fit.Message)
            : Remade(
                fit,
                sample,
                fit.Estimate,
                InformationKind.Observed,
                "the expected information is singular, so the observed one is used"
            );
    }

    private static SampleFit Remade(
        SampleFit fit,
        LifetimeSample sample,
        Summit estimate,
        InformationKind information,
        string? message
    ) => new(fit.Model, sample, fit.Status, message, estimate) { Method = fit.Method, Information = information };
}
