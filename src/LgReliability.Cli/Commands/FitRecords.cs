namespace LgReliability.Cli;

/// <summary>The results of lgrel fit as JSON and CSV. Outside programs depend on these names.</summary>
internal static class FitRecords
{
    public static Record Json(FitAnswers answers)
    {
        var json = new Record
        {
            { "fits", answers.ByGroup().SelectMany(group => group).Select(answer => Of(answer, answers.Questions, withCovariance: true)) },
        };
        if (answers.Questions.WantsTests || answers.Questions.StatedValues.Count > 0 || answers.Fits.Covariates.Count > 0)
        {
            var withinGroups = answers.Fits.Groups.SelectMany(group =>
                answers
                    .SubmodelTests(group)
                    .Select(test => Of("submodel", group.Name, test))
                    .Concat(answers.StatedValueTests(group).Select(test => Of("values", group.Name, test)))
                    .Concat(answers.TermTests(group).Select(test => Of("term", group.Name, test)))
                    .Concat(answers.ShapeTests(group).Select(test => Of("shape", group.Name, test)))
            );
            var ofFit = answers.Fits.Groups.SelectMany(group => answers.LackOfFitTests(group).Select(test => Of("lack-of-fit", group.Name, test)));
            json.Add("tests", withinGroups.Concat(answers.GroupTests().Select(test => Of("groups", null, test))).Concat(ofFit));
        }

        return json;
    }

    /// <summary>The fits alone, for a command that asks nothing more of them.</summary>
    public static IEnumerable<Record> Of(FleetFit fits)
    {
        var nothing = new FitQuestions(0.95, IntervalMethod.Wald, WantsParameterIntervals: false, [], [], WantsTests: false, [], 0, 0);
        return fits.Groups.SelectMany(group => group.Fits.Select(fit => Of(new(group, fit, null, null, []), nothing, withCovariance: true)));
    }

    public static Batched<Record> Rows(FitAnswers answers) =>
        answers.ByGroup().SelectMany(group => group).Select(answer => Of(answer, answers.Questions));

    /// <summary>Records that between them have every field of the <see cref="Rows"/>.</summary>
    public static IEnumerable<Record> Patterns(FitAnswers answers) =>
        answers.Fits.Models.Select(model => Of(answers.Blank(model), answers.Questions));

    private static Record Of(FitAnswer answer, FitQuestions questions, bool withCovariance = false)
    {
        var (group, fit, goodness, bootstrap, intervals) = answer;
        var record = new Record
        {
            { "group", group.Name },
            { "model", fit.Model.Name },
            { "status", Words.Spelled(fit.Status) },
            { "message", fit.Message },
            { "n", fit.UnitCount },
            { "failures", fit.FailureCount },
            { "logLikelihood", fit.LogLikelihood },
            { "aic", fit.Aic },
            { "aicc", fit.Aicc },
            { "bic", fit.Bic },
            { "parameters", ByParameter(fit, fit.Parameters) },
            { "akaikeWeight", group.AkaikeWeight(fit.Model.Name) },
            { "standardErrors", ByParameter(fit, fit.StandardErrors) },
            { "ks", goodness?.KolmogorovSmirnov },
            { "ksPValue", goodness?.KolmogorovSmirnovPValue },
            { "ad", goodness?.AndersonDarling },
            { "cm", goodness?.CramerVonMises },
            { "method", fit.IsPartiallyPooled ? "partial-pooling" : fit.Method ?? "direct" },
            {
                "information",
                fit.Status != FitStatus.Converged ? null
                : fit.IsPartiallyPooled ? "posterior"
                : Words.Spelled(fit.Information)
            },
        };
        answer.Regression?.AddTo(record, fit, hasUse: questions.Use is not null);
        if (withCovariance)
            record.Add("covariance", fit.GetCovariance()?.Cast<double>().Chunk(Math.Max(fit.Model.Parameters.Count, 1)));
        if (questions.Replicates > 0)
            record.Add(
                "bootstrap",
                new Record
                {
                    { "replicates", bootstrap?.Replicates },
                    { "ksPValue", bootstrap?.KolmogorovSmirnov },
                    { "adPValue", bootstrap?.AndersonDarling },
                    { "cmPValue", bootstrap?.CramerVonMises },
                }
            );
        if (questions.WantsIntervals)
        {
            Record byName = [];
            foreach (var (name, interval) in intervals)
                byName.Add(name, Of(interval));
            record.Add("intervals", byName);
        }

        return record;
    }

    private static Record ByParameter(LifetimeFit fit, IReadOnlyDictionary<string, double> numbers)
    {
        Record record = [];
        foreach (var parameter in fit.Model.Parameters)
            record.Add(parameter.Name, numbers.Count > 0 ? numbers[parameter.Name] : null);
        return record;
    }

    public static Record Of(ConfidenceInterval? interval) =>
        new()
        {
            { "estimate", interval?.Estimate },
            { "lower", interval?.Lower },
            { "upper", interval?.Upper },
            { "level", interval?.Level },
            { "method", interval is { } known ? Words.Spelled(known.Method) : null },
        };

    private static Record Of(string kind, string? group, LikelihoodRatioTest test) =>
        new()
        {
            { "kind", kind },
            { "group", group },
            { "model", test.Model },
            { "hypothesis", test.Hypothesis },
            { "statistic", test.Statistic },
            { "degreesOfFreedom", test.DegreesOfFreedom },
            { "onEdge", test.IsOnEdge },
            { "pValue", test.PValue },
        };
}
