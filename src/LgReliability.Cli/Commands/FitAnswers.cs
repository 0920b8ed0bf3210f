namespace LgReliability.Cli;

/// <summary>What lgrel fit was asked to work out besides the fits. Nothing else is computed.</summary>
internal sealed record FitQuestions(
    double Level,
    IntervalMethod Method,
    bool WantsParameterIntervals,
    double[] Ages,
    double[] Probabilities,
    bool WantsTests,
    Dictionary<string, double> StatedValues,
    int Replicates,
    int Seed
)
{
    /// <summary>The conditions at which a regression's survival and lives are given.</summary>
    public CovariateValue[]? Use { get; init; }

    public bool WantsIntervals => WantsParameterIntervals || Ages.Length + Probabilities.Length > 0;

    public static string BLife(double probability) => $"B{100 * probability:G12}";

    public bool CanState(IDistributionModel model) =>
        StatedValues.Count > 0
        && StatedValues.Keys.All(name =>
            model.Parameters.Any(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        );
}

/// <summary>One fit with its answers. An interval is null where the fit has none.</summary>
internal sealed record FitAnswer(
    GroupFit Group,
    LifetimeFit Fit,
    GoodnessOfFit? Goodness,
    BootstrapPValues? Bootstrap,
    List<(string Name, ConfidenceInterval? Interval)> Intervals
)
{
    /// <summary>Null unless the fleet has covariates.</summary>
    public RegressionAnswer? Regression { get; init; }
}

/// <summary>Works out the answers group by group, as the output asks for them.</summary>
internal sealed class FitAnswers(FleetFit fits, FitQuestions questions, Terminal terminal)
{
    // Made at once, so that a value outside its domain is refused before any output.
    private readonly ILookup<GroupFit, LikelihoodRatioTest> _statedValueTests = (questions.StatedValues.Count > 0 ? fits.Groups : [])
        .SelectMany(group =>
            group.Fits.Where(fit => fit.HasEstimate && questions.CanState(fit.Model)).Select(fit => Tuple.Create(group, fit))
        )
        .ToLookup(pair => pair.Item1, pair => pair.Item2.TestValues(questions.StatedValues, terminal.Stopping));

    private readonly RegressionAnswer? _noRegression = fits.Covariates.Count > 0 ? RegressionAnswer.Blank(fits) : null;

    public FleetFit Fits => fits;

    public FitQuestions Questions => questions;

    public Batched<FitAnswer[]> ByGroup() => Batched.OfGroups(fits.Groups.Count, terminal, "writing").Select(i => Answer(fits.Groups[i]));

    /// <summary>An answer without its work, which shows the fields that a model's answers have.</summary>
    public FitAnswer Blank(IDistributionModel model) =>
        new(
            fits.Groups[0],
            fits.Groups[0][model.Name],
            null,
            null,
            [.. Quantities(model).Select(quantity => (quantity.Name, (ConfidenceInterval?)null))]
        )
        {
            Regression = _noRegression,
        };

    public IEnumerable<LikelihoodRatioTest> StatedValueTests(GroupFit group) => _statedValueTests[group];

    public IEnumerable<LikelihoodRatioTest> SubmodelTests(GroupFit group) => questions.WantsTests ? group.TestSubmodels() : [];

    public IEnumerable<LikelihoodRatioTest> LackOfFitTests(GroupFit group) =>
        questions.WantsTests ? group.Fits.Select(fit => fit.TestLackOfFit()).OfType<LikelihoodRatioTest>() : [];

    public IEnumerable<LikelihoodRatioTest> TermTests(GroupFit group) =>
        Tested(group).SelectMany(regression => regression.TestTerms(terminal.Stopping));

    public IEnumerable<LikelihoodRatioTest> ShapeTests(GroupFit group) =>
        Tested(group).Select(regression => regression.TestCommonShape(terminal.Stopping)).OfType<LikelihoodRatioTest>();

    public IEnumerable<LikelihoodRatioTest> GroupTests() =>
        questions.WantsTests ? fits.Models.Select(model => fits.TestGroupsDiffer(model.Name, terminal.Stopping)).OfType<LikelihoodRatioTest>() : [];

    /// <summary>Unasked, only the best model is tested.</summary>
    private IEnumerable<LifeRegression> Tested(GroupFit group) =>
        group
            .Fits.Select(fit => fit.Regression)
            .OfType<LifeRegression>()
            .Where(
                (regression, rank) =>
                    questions.WantsTests || (rank == 0 && regression.Coefficients.Count <= RegressionAnswer.MostTestedUnasked)
            );

    private FitAnswer[] Answer(GroupFit group)
    {
        var levels = (questions.Use is null ? null : group.Best?.Regression?.GetLevels()) ?? [];
        return [.. group.Fits.Select(fit => Answer(group, fit, levels))];
    }

    private FitAnswer Answer(GroupFit group, LifetimeFit fit, IReadOnlyList<StressLevel> levels)
    {
        try
        {
            var use =
                fit.Regression is { } own && questions.Use is { } asked && RegressionAnswer.FindRefusal(own, asked) is null ? asked : null;
            var inUse = fit.Regression is not null && use is null ? null : fit.At(use);
            return new(
                group,
                fit,
                fit.MeasureGoodnessOfFit(),
                questions.Replicates > 0 ? fit.BootstrapGoodnessOfFit(questions.Replicates, questions.Seed, terminal.Stopping) : null,
                questions.WantsIntervals
                    ?
                    [
                        .. Quantities(fit.Model)
                            .Select(quantity => (quantity.Name, fit.HasIntervals ? quantity.Of(fit, inUse) : null)),
                    ]
                    : []
            )
            {
                Regression = fit.Regression is { } regression
                    ? RegressionAnswer.Of(regression, use, levels, questions, terminal.Stopping)
                    : _noRegression,
            };
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // A plugin that breaks here must not cost the other fits their answers.
            terminal.Note(
                $"warning: {fit.Model.Name} gives no intervals or goodness of fit{(group.Name is null ? "" : $" for {Words.Quote(group.Name)}")}: {failure.Message}"
            );
            return Blank(fit.Model) with { Group = group, Fit = fit };
        }
    }

    /// <summary>Each is made from a fit, and the same at the conditions of use, if it can take them.</summary>
    private IEnumerable<(string Name, Func<LifetimeFit, LifetimeFit?, ConfidenceInterval?> Of)> Quantities(IDistributionModel model)
    {
        var (level, method, stopping) = (questions.Level, questions.Method, terminal.Stopping);
        foreach (var parameter in questions.WantsParameterIntervals ? model.Parameters : [])
            yield return (parameter.Name, (fit, _) => fit.ParameterInterval(parameter.Name, level, method, stopping));
        foreach (double age in questions.Ages)
        {
            yield return ($"S({age})", (_, inUse) => inUse?.SurvivalInterval(age, level, method, stopping));
            yield return ($"h({age})", (_, inUse) => inUse?.HazardInterval(age, level, method, stopping));
        }

        foreach (double probability in questions.Probabilities)
            yield return (FitQuestions.BLife(probability), (_, inUse) => inUse?.QuantileInterval(probability, level, method, stopping));
    }
}
