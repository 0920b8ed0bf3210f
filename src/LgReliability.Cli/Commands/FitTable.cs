namespace LgReliability.Cli;

/// <summary>The results of lgrel fit for a person: for each group the ranking, the notes, and whatever else was asked.</summary>
internal static class FitTable
{
    public static void Write(TextWriter writer, FitAnswers answers)
    {
        string Text(IEnumerable<FitAnswer[]> groups)
        {
            using var text = new StringWriter(writer.FormatProvider) { NewLine = writer.NewLine };
            foreach (var group in groups)
                WriteGroup(text, group, answers);
            return text.ToString();
        }

        foreach (string text in answers.ByGroup().Each(Text))
            writer.Write(text);

        WriteTests(writer, [.. answers.GroupTests()], reference: "alike groups");
    }

    private static void WriteGroup(TextWriter writer, FitAnswer[] group, FitAnswers answers)
    {
        var (name, first) = (group[0].Group.Name, group[0].Fit);
        string title =
            $"{Words.Count(first.UnitCount, "unit")}, {Words.Count(first.FailureCount, "failure")}"
            + $"{(first.IsPartiallyPooled ? ", partially pooled" : "")}";
        if (group[0].Group != answers.Fits.Groups[0])
            writer.WriteLine();
        writer.WriteLine($"{(name is null ? "" : $"{Words.Printable(name)}: ")}{title}");
        if (first.HasEstimate)
            WriteRanking(writer, group);
        foreach (
            var alike in group
                .Where(answer => answer.Fit.Message is not null)
                .GroupBy(answer => $"{Words.Spelled(answer.Fit.Status)}: {answer.Fit.Message}")
        )
            writer.WriteLine(Words.Printable($"  {string.Join(", ", alike.Select(answer => answer.Fit.Model.Name))} ({alike.Key})"));
        if (first.Regression is not null)
            RegressionAnswer.WriteTables(writer, group, answers.Questions.Level);
        if (answers.Questions.WantsIntervals && group.Any(answer => answer.Fit.HasIntervals))
            WriteIntervals(writer, group, answers.Questions);
        var ranking = group[0].Group;
        LikelihoodRatioTest[] ofCovariates = [.. answers.TermTests(ranking), .. answers.ShapeTests(ranking)];
        WriteTests(
            writer,
            [
                .. ofCovariates,
                .. answers.SubmodelTests(ranking),
                .. answers.StatedValueTests(ranking),
                .. answers.LackOfFitTests(ranking),
            ]
        );
    }

    /// <summary>Each parameter with its estimate and, where it has one, its standard error.</summary>
    public static IEnumerable<string> Estimates(LifetimeFit fit)
    {
        var errors = fit.StandardErrors;
        foreach (var (name, value) in fit.Parameters)
            yield return $"{name} {Words.Number(value)}{(errors.TryGetValue(name, out double error) ? $" ± {Words.Number(error, 3)}" : "")}";
        if (fit.Regression?.Intercept is { } intercept)
            yield return $"intercept {Words.Number(intercept)}";
    }

    private static void WriteRanking(TextWriter writer, FitAnswer[] group)
    {
        var table = new TextTable(
            "model",
            ">-2lnL",
            ">AIC",
            ">AICc",
            ">BIC",
            ">weight",
            ">K-S",
            ">p",
            ">A-D",
            ">CvM",
            "bootstrap p (K-S, A-D, CvM)",
            "estimate ± standard error"
        );
        foreach (var (ranking, fit, goodness, bootstrap, _) in group.Where(answer => answer.Fit.HasEstimate))
        {
            table.Add(
                fit.Model.Name,
                Words.Fixed(-2 * fit.LogLikelihood, 2),
                Words.Fixed(fit.Aic, 2),
                Words.Fixed(fit.Aicc, 2),
                Words.Fixed(fit.Bic, 2),
                Words.Fixed(ranking.AkaikeWeight(fit.Model.Name), 3),
                Words.Fixed(goodness?.KolmogorovSmirnov, 4),
                Words.Fixed(goodness?.KolmogorovSmirnovPValue, 4),
                Words.Fixed(goodness?.AndersonDarling, 4),
                Words.Fixed(goodness?.CramerVonMises, 4),
                bootstrap is null ? "" : $"{bootstrap.KolmogorovSmirnov:F3}, {bootstrap.AndersonDarling:F3}, {bootstrap.CramerVonMises:F3}",
                string.Join(", ", Estimates(fit))
            );
        }

        table.WriteTo(writer);
    }

    private static void WriteIntervals(TextWriter writer, FitAnswer[] group, FitQuestions questions)
    {
        string quantity = questions.Use is null || questions.WantsParameterIntervals ? "quantity" : "in use";
        var table = new TextTable("model", quantity, ">estimate", $"{Words.Percent(questions.Level)} interval", "method");
        foreach (var answer in group)
        {
            foreach (var (name, interval) in answer.Intervals)
            {
                if (interval is not { } known)
                    continue;
                string estimate = answer.Fit.HasEstimate ? Words.Number(known.Estimate) : "none";
                table.Add(answer.Fit.Model.Name, name, estimate, Words.Range(known.Lower, known.Upper), Words.Spelled(known.Method));
            }
        }

        writer.WriteLine();
        table.WriteTo(writer);
    }

    private static void WriteTests(TextWriter writer, LikelihoodRatioTest[] tests, string reference = "chi-square")
    {
        if (tests.Length == 0)
            return;
        var table = new TextTable("model", "hypothesis", ">w", ">df", ">p", "reference");
        foreach (var test in tests)
            table.Add(
                test.Model,
                test.Hypothesis,
                Words.Fixed(test.Statistic, 3),
                $"{test.DegreesOfFreedom}",
                Words.Number(test.PValue, 3),
                test.IsOnEdge ? "chi-square mixture (edge)" : reference
            );
        writer.WriteLine();
        table.WriteTo(writer);
    }
}
