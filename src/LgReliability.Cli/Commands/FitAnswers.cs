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
);

/// <summary>Works out the answers group by group, as the output asks for them.</summary>
internal sealed class FitAnswers(FleetFit fits, FitQuestions questions, Terminal terminal)
{
    private const int BatchSize = 64;

    // Made at once, so that a value outside its domain is refused before any output.
    private readonly ILookup<GroupFit, LikelihoodRatioTest> _statedValueTests = (questions.StatedValues.Count > 0 ? fits.Groups : [])
        .SelectMany(group =>
            group.Fits.Where(fit => fit.HasEstimate && questions.CanState(fit.Model)).Select(fit => Tuple.Create(group, fit))
        )
        .ToLookup(pair => pair.Item1, pair => pair.Item2.TestValues(questions.StatedValues, terminal.Stopping));

    public FleetFit Fits => fits;

    public FitQuestions Questions => questions;

    public IEnumerable<FitAnswer[]> ByGroup()
    {
        for (int first = 0; first < fits.Groups.Count; first += BatchSize)
        {
            terminal.Advance("writing", (double)first / fits.Groups.Count);
            var batch = fits.Groups.Skip(first).Take(BatchSize);
            FitAnswer[][] answers = [.. questions.WantsIntervals ? InParallel(batch) : batch.Select(Answer)];
            foreach (var group in answers)
                yield return group;
        }
    }

    /// <summary>An answer without its work, which shows the fields that a model's answers have.</summary>
    public FitAnswer Blank(IDistributionModel model) =>
        new(
            fits.Groups[0],
            fits.Groups[0][model.Name],
            null,
            null,
            [.. Quantities(model).Select(quantity => (quantity.Name, (ConfidenceInterval?)null))]
        );

    public IEnumerable<LikelihoodRatioTest> StatedValueTests(GroupFit group) => _statedValueTests[group];

    public IEnumerable<LikelihoodRatioTest> SubmodelTests(GroupFit group) => questions.WantsTests ? group.TestSubmodels() : [];

    public IEnumerable<LikelihoodRatioTest> LackOfFitTests(GroupFit group) =>
        questions.WantsTests ? group.Fits.Select(fit => fit.TestLackOfFit()).OfType<LikelihoodRatioTest>() : [];

    public IEnumerable<LikelihoodRatioTest> GroupTests() =>
        questions.WantsTests ? fits.Models.Select(model => fits.TestGroupsDiffer(model.Name, terminal.Stopping)).OfType<LikelihoodRatioTest>() : [];

    /// <summary>A query that knows the token throws its cancellation as it is, and not wrapped.</summary>
    private ParallelQuery<FitAnswer[]> InParallel(IEnumerable<GroupFit> groups) =>
        groups.AsParallel().AsOrdered().WithCancellation(terminal.Stopping).Select(Answer);

    private FitAnswer[] Answer(GroupFit group) => [.. group.Fits.Select(fit => Answer(group, fit))];

    private FitAnswer Answer(GroupFit group, LifetimeFit fit)
    {
        try
        {
            return new(
                group,
                fit,
                fit.MeasureGoodnessOfFit(),
                questions.Replicates > 0 ? fit.BootstrapGoodnessOfFit(questions.Replicates, questions.Seed, terminal.Stopping) : null,
                questions.WantsIntervals
                    ?
                    [
                        .. Quantities(fit.Model)
                            .Select(quantity => (quantity.Name, fit.HasIntervals ? quantity.Of(fit) : (ConfidenceInterval?)null)),
                    ]
                    : []
            );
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

    private IEnumerable<(string Name, Func<LifetimeFit, ConfidenceInterval> Of)> Quantities(IDistributionModel model)
    {
        var (level, method, stopping) = (questions.Level, questions.Method, terminal.Stopping);
        foreach (var parameter in questions.WantsParameterIntervals ? model.Parameters : [])
            yield return (parameter.Name, fit => fit.ParameterInterval(parameter.Name, level, method, stopping));
        foreach (double age in questions.Ages)
        {
            yield return ($"S({age})", fit => fit.SurvivalInterval(age, level, method, stopping));
            yield return ($"h({age})", fit => fit.HazardInterval(age, level, method, stopping));
        }

        foreach (double probability in questions.Probabilities)
            yield return (FitQuestions.BLife(probability), fit => fit.QuantileInterval(probability, level, method, stopping));
    }
}
