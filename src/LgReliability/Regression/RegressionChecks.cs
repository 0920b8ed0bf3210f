using LgReliability.Data;
using LgReliability.Fitting;
using LgReliability.Hosting;
using LgReliability.Numerics;
using MathNet.Numerics;

namespace LgReliability.Regression;

/// <summary>Likelihood-ratio tests of a regression's terms, and of what it assumes.</summary>
internal static class RegressionChecks
{
    private const int FewestFailuresAtALevel = 3;

    /// <summary>With fewer failures than this for each coefficient, the fit has shaped its own residuals.</summary>
    private const int FailuresForEachCoefficient = 5;

    /// <summary>Each term is left out in turn. One without which the model has no estimate gets no test.</summary>
    public static LikelihoodRatioTest[] OfTerms(RegressionFit fit, CancellationToken cancellationToken)
    {
        if (fit is not { Problem: { } problem, Penalty: 0 })
            return [];
        return
        [
            .. from term in fit.Design.Columns.CountBy(column => column.Term)
            let height = Height(fit, new(problem.Rows, fit.Design.Without(term.Key), 0), cancellationToken)
            where height is not null
            select new LikelihoodRatioTest(
                fit.Model.Name,
                $"{fit.Design.NameOfTerm(term.Key)} has no effect",
                fit.Estimate.Height - height.Value,
                term.Value
            ),
        ];
    }

    /// <summary>
    /// A distribution of its own at each level, against one shape with a scale for each. So a wrong life-stress law does not count against
    /// it.
    /// </summary>
    public static LikelihoodRatioTest? OfCommonShape(RegressionFit fit, CancellationToken cancellationToken) =>
        fit.Problem is null ? null : fit.Remember(nameof(OfCommonShape), _ => TestShapes(fit, cancellationToken));

    /// <summary>Why one fit cannot be tested within the other, as far as covariates have a say; or null.</summary>
    public static string? FindIncomparable(SampleFit full, SampleFit simpler) =>
        (full as RegressionFit, simpler as RegressionFit) switch
        {
            _ when !full.HasEstimate || !simpler.HasEstimate => null,
            (null, null) => null,
            ({ Penalty: > 0 }, _) or (_, { Penalty: > 0 }) =>
                "A likelihood-ratio test needs maximum likelihood fits, and these are penalised.",
            ({ } one, { } other) when one.Design.Covariates.SequenceEqual(other.Design.Covariates) => full.FreeSize > simpler.FreeSize
                ? null
                : "With an intercept, the two models are one.",
            _ => "The two fits have different covariates.",
        };

    /// <summary>
    /// The fit at the centre, with every age carried there; or the fit itself, which has no sample, where those ages are no fair one.
    /// </summary>
    public static SampleFit OfResiduals(SampleFit whole) =>
        whole is RegressionFit { Problem: not null, Penalty: 0 } fit && fit.FailureCount >= FailuresForEachCoefficient * fit.Slopes.Length
            ? fit.Remember(nameof(OfResiduals), _ =>
            {
                // The law there may be another than the model, such as the model with a time scale.
                double[] coordinates = fit.AtCentre.Values.Coordinates.ToArray();
                var summit = new Summit(Ending.Maximum, coordinates, double.NaN)
                {
                    Edge = new(fit.AtCentre.Model, "", (_, _) => coordinates),
                };
                return new SampleFit(fit.Model, fit.Residuals!, fit.Status, null, summit) { FurtherSize = fit.FurtherSize };
            })
            : whole;

    /// <summary>One line, however many groups there are, if the shapes at the levels differ by more than chance.</summary>
    public static string? ShapeWarning((string? Group, SampleFit Fit)[] speakers, CancellationToken cancellationToken)
    {
        var tests = new LikelihoodRatioTest?[speakers.Length];
        Workers.For(tests.Length, i => tests[i] = speakers[i].Fit is RegressionFit fit ? OfCommonShape(fit, cancellationToken) : null);
        var made = speakers.Zip(tests).Where(pair => pair.Second is not null).ToList();
        if (
            made.Count == 0
            || made.MinBy(pair => pair.Second!.PValue) is not (var (group, _), { } worst)
            || worst.PValue * made.Count >= 0.05
        )
            return null;
        return $"The shape of {worst.Model} differs between the levels of stress{(group is null ? "" : $" in {Words.Quote(group)}")} "
            + $"(p {(worst.PValue < 0.001 ? "< 0.001" : $"= {Words.Number(worst.PValue, 2)}")}), so stress does more than speed "
            + "up the clock, "
            + "and a life carried to other conditions can be far off. The harshest level may fail in another way.";
    }

    private static LikelihoodRatioTest? TestShapes(RegressionFit fit, CancellationToken cancellationToken)
    {
        var baseline = ((JointModel)fit.Joint.Model).Baseline;
        int shapes = baseline.Parameters.Count - 1;
        var levels = (shapes == 0 ? [] : StressLevels.Of(fit))
            .Where(level => level.Sample.FailureCount >= FewestFailuresAtALevel)
            .Select(level => (level.Lives, Own: Fitter.Fit(baseline, level.Sample, FitOptions.Default, cancellationToken)))
            .Where(level => level.Own.HasEstimate)
            .ToArray();
        if (levels.Length < 2)
            return null;

        var collector = new CovariateCollector([new("level", CovariateKind.Category)]);
        foreach (var (index, level) in levels.Index())
        {
            collector.Check([index]);
            foreach (var life in level.Lives)
                collector.Add(0, life, default);
        }

        var rows = RegressionRows.Of(collector.Build(1), null);
        if (
            levels.Sum(level => level.Own.Estimate.Height) - Height(fit, new(rows, DesignMaker.For(rows, false), 0), cancellationToken)
            is not { } gain
        )
            return null;

        // With few failures the statistic is larger than χ² expects. Bartlett's factor is its exact mean for normal samples, over that of
        // χ².
        static double Excess(double failures, int means) =>
            failures * (Math.Log(failures / 2) - SpecialFunctions.DiGamma((failures - means) / 2));
        double[] counts = Array.ConvertAll(levels, level => Math.Min(level.Own.FailureCount, 1e6));
        double inflation = (counts.Sum(failures => Excess(failures, 1)) - Excess(counts.Sum(), levels.Length)) / (levels.Length - 1);
        int degrees = shapes * (levels.Length - 1);
        return new(
            fit.Model.Name,
            $"one shape at {levels.Length} levels of stress",
            gain,
            degrees,
            pValue: SpecialFunctions.GammaUpperRegularized(degrees / 2.0, Math.Max(gain, 0) / inflation)
        );
    }

    private static double? Height(RegressionFit fit, RegressionProblem other, CancellationToken cancellationToken)
    {
        var baseline = ((JointModel)fit.Joint.Model).Baseline;
        return other.FindSummits(new(baseline, other.Design), cancellationToken) is [var best, ..] && SummitSearch.IsProper(baseline, best)
            ? best.Height
            : null;
    }
}
