using LgReliability.Derivation;
using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Regression;

/// <summary>Fits the regression of each model to one group: an estimate, or the reason why there is none.</summary>
internal static class RegressionFitter
{
    /// <summary>No real covariate stretches life by e⁵⁰ for each of its standard deviations; a search that ran away does.</summary>
    private const double LargestSlope = 50;

    /// <summary>Why these cannot be combined with covariates, or null.</summary>
    public static string? FindUnsupported(IDistributionModel[] models, FitOptions options) =>
        Array.Exists(models, model => model is AutoModel)
            ? "auto takes no covariates, since its hazard has no formula to stretch. Name a model, such as weibull."
        : options.Pooling == Pooling.Partial
            ? "Partial pooling takes no covariates. To let groups share their coefficients, make the group a category."
        : options.Method is { } method ? $"The method '{method}' takes no covariates. Use the direct search."
        : options.Information == InformationKind.Expected ? "The expected information is not made for covariates. Use the observed one."
        : null;

    /// <param name="models">The models.</param>
    /// <param name="rows">The group's rows.</param>
    /// <param name="sample">The same rows without their covariates.</param>
    /// <param name="penalty">The L2 penalty.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static SampleFit[] Fit(
        IDistributionModel[] models,
        RegressionRows rows,
        LifetimeSample sample,
        double penalty,
        CancellationToken cancellationToken
    )
    {
        cancellationToken.ThrowIfCancellationRequested();
        string? fault = Estimability.FindObstacleToAnyModel(sample);
        var problem = fault is null ? new RegressionProblem(rows, DesignMaker.For(rows, penalty > 0), penalty) : null;
        fault ??= DesignFaults.Find(problem!, sample.FailureCount, cancellationToken);
        return Array.ConvertAll(models, model =>
        {
            try
            {
                return (fault ?? FindObstacle(model, sample)) is { } obstacle
                    ? Without(model, sample, FitStatus.NoEstimate, obstacle)
                    : Fit(model, problem!, sample, cancellationToken);
            }
            catch (Exception failure) when (ModelFailure.Is(failure))
            {
                return Without(model, sample, FitStatus.Failed, ModelFailure.Describe(model, failure));
            }
        });
    }

    private static string? FindObstacle(IDistributionModel model, LifetimeSample sample) =>
        model is DerivedModel { FixesTime: true }
            ? "covariates stretch every scale and threshold, so none can be fixed; only a shape or a share can"
            : Estimability.FindObstacle(model, sample);

    private static SampleFit Without(IDistributionModel model, LifetimeSample sample, FitStatus status, string? message) =>
        new(model, sample.UnitCount, sample.FailureCount, status, message, null);

    private static SampleFit Fit(
        IDistributionModel model,
        RegressionProblem problem,
        LifetimeSample sample,
        CancellationToken cancellationToken
    )
    {
        var wide = JointModel.Of(model, problem.Design);
        var summits = problem.FindSummits(wide, cancellationToken);
        if (summits is not [var best, ..])
            return Without(model, sample, FitStatus.Failed, $"{ModelFailure.Culprit(model)} gave no starting values");

        int own = best.Coordinates.Length - problem.Design.Columns.Length;
        double[] slopes = best.Coordinates[own..];
        int steepest = Furthest(slopes);
        if (best is { Ending: Ending.Plateau, Drift.Index: var drifting } && drifting >= own)
            return Without(model, sample, FitStatus.NoEstimate, DesignFaults.Undetermined(problem.Design, drifting - own));
        if (Math.Abs(slopes[steepest]) > LargestSlope && best.Ending != Ending.Undefined)
            return Without(model, sample, FitStatus.NoEstimate, DesignFaults.Undetermined(problem.Design, steepest));

        var carried = problem.Scout.Carried(problem.Speeds(slopes));
        var verdict = Fitter.Judge(wide.Baseline, carried, AtCentre(wide, best, own), cancellationToken);
        if (!verdict.HasEstimate)
            return Without(model, sample, verdict.Status, verdict.Message);
        if (verdict.Estimate.Ending != best.Ending)
            summits[0] = best = best with { Ending = verdict.Estimate.Ending, Covariance = null, Drift = verdict.Estimate.Drift };

        var wider = new WiderLikelihood(wide, summits, token => problem.Likelihood(wide, token), problem.SpikeTest(wide), life => life);
        var joint = new SampleFit(wide, sample.UnitCount, sample.FailureCount, verdict.Status, verdict.Message, best)
        {
            Wider = wider,
            FindRidge = token => RegressionRidge.Of(wider, sample.FailureCount, token),
        };
        return new RegressionFit(model, problem.Design, joint, problem.Penalty)
        {
            Problem = problem,
            Residuals = problem.Scout == problem.Rows ? carried : null,
        };
    }

    /// <summary>The summit without its coefficients, as far as a verdict needs it.</summary>
    private static Summit AtCentre(JointModel model, Summit joint, int own)
    {
        double[] coordinates = joint.Coordinates[..own];
        int furthest = Furthest(coordinates);
        return new(joint.Ending, coordinates, joint.Height)
        {
            Edge = joint.Edge is null ? null : ((IHasEdges)model.Baseline).Edges[model.Edges.ToList().IndexOf(joint.Edge)],
            Reason = joint.Reason,
            Drift = joint.Drift.Index < own ? joint.Drift : (furthest, coordinates[furthest] < 0 ? -1 : 1),
        };
    }

    private static int Furthest(double[] coordinates) => coordinates.Index().MaxBy(coordinate => Math.Abs(coordinate.Item)).Index;
}
