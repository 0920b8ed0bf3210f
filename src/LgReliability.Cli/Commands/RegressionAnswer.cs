namespace LgReliability.Cli;

/// <summary>What lgrel fit says of one regression's covariates. Outside programs depend on the names in its record.</summary>
/// <param name="Effects">One for each coefficient.</param>
/// <param name="Accelerations">One for each level of stress, against the conditions of use.</param>
/// <param name="Extrapolations">Where those lie outside the data.</param>
internal sealed record RegressionAnswer(
    RegressionAnswer.Effect[] Effects,
    (StressLevel Level, ConfidenceInterval Factor)[] Accelerations,
    IReadOnlyList<string> Extrapolations
)
{
    /// <summary>Each term's test is a fit of its own, so with more than this they wait to be asked for.</summary>
    public const int MostTestedUnasked = 12;

    /// <param name="regression">The fit's.</param>
    /// <param name="use">The conditions of use, if it can take them.</param>
    /// <param name="levels">The group's levels of stress.</param>
    /// <param name="questions">The level and method of the intervals.</param>
    /// <param name="stopping">Stops a profile.</param>
    public static RegressionAnswer Of(
        LifeRegression regression,
        CovariateValue[]? use,
        IReadOnlyList<StressLevel> levels,
        FitQuestions questions,
        CancellationToken stopping
    )
    {
        var (level, method, errors) = (questions.Level, questions.Method, regression.CoefficientErrors);
        bool hasRatios = regression.HazardRatios.Count > 0;
        Effect EffectOf(string name) =>
            new(
                name,
                regression.CoefficientInterval(name, level, method, stopping),
                errors.TryGetValue(name, out double error) ? error : null,
                hasRatios ? regression.HazardRatioInterval(name, level, method, stopping) : null
            );
        return new(
            [.. regression.Coefficients.Keys.Select(EffectOf)],
            use is null
                ? []
                : [.. levels.Select(test => (test, regression.AccelerationInterval(test.Conditions, use, level, method, stopping)))],
            use is null ? [] : regression.FindExtrapolations(use)
        );
    }

    /// <summary>Why a regression cannot take these conditions, or null.</summary>
    public static string? FindRefusal(LifeRegression regression, CovariateValue[] conditions)
    {
        try
        {
            _ = regression.Speed(conditions);
            return null;
        }
        catch (ArgumentException refusal)
        {
            return refusal.Message;
        }
    }

    /// <summary>An answer without numbers, which shows every coefficient that these fits have.</summary>
    public static RegressionAnswer Blank(FleetFit fits) =>
        new(
            [
                .. fits
                    .Groups.SelectMany(group => group.Best?.Regression!.Coefficients.Keys ?? [])
                    .Distinct()
                    .Select(name => new Effect(name, null, null, null)),
            ],
            [],
            []
        );

    public void AddTo(Record record, LifetimeFit fit, bool hasUse)
    {
        Record ByName(Func<Effect, object?> value) => Record.Of(Effects.Select(effect => effect.Name), Effects.Select(value));
        record.Add("coefficients", ByName(effect => effect.Coefficient?.Estimate));
        record.Add("coefficientErrors", ByName(effect => effect.Error));
        record.Add("coefficientIntervals", ByName(effect => FitRecords.Of(effect.Coefficient)));
        record.Add("intercept", fit.Regression?.Intercept);
        record.Add("hazardRatios", ByName(effect => effect.HazardRatio?.Estimate));
        record.Add("hazardRatioIntervals", ByName(effect => FitRecords.Of(effect.HazardRatio)));
        if (!hasUse)
            return;
        record.Add("accelerationFactors", Accelerations.Select(one => Of(one.Level, one.Factor, fit.Regression!.Covariates)));
        record.Add("extrapolations", Extrapolations);
    }

    /// <summary>The coefficients of every model, and the acceleration factors under the first.</summary>
    public static void WriteTables(TextWriter writer, FitAnswer[] group, double level)
    {
        static string Range(ConfidenceInterval? interval) => interval is { } known ? Words.Range(known.Lower, known.Upper) : "";
        static string Number(double? value, int digits = 4) => value is null ? "" : Words.Number(value, digits);
        string heading = $"{Words.Percent(level)} interval";
        var effects = new TextTable("model", "term", ">coefficient", ">error", heading, ">hazard ratio", heading);
        foreach (var answer in group.Where(answer => answer.Fit.HasEstimate))
        {
            foreach (var (name, coefficient, error, ratio) in answer.Regression!.Effects)
                effects.Add(
                    answer.Fit.Model.Name,
                    name,
                    Number(coefficient?.Estimate),
                    Number(error, 3),
                    Range(coefficient),
                    Number(ratio?.Estimate),
                    Range(ratio)
                );
        }

        writer.WriteLine();
        effects.WriteTo(writer);
        if (group[0].Regression!.Accelerations is not [_, ..] accelerations)
            return;
        var factors = new TextTable("model", "level of stress", ">units", ">failures", ">acceleration", heading);
        foreach (var (test, factor) in accelerations)
            factors.Add(
                group[0].Fit.Model.Name,
                test.Name,
                $"{test.Sample.UnitCount}",
                $"{test.Sample.FailureCount}",
                Number(factor.Estimate),
                Range(factor)
            );
        writer.WriteLine();
        factors.WriteTo(writer);
    }

    private static Record Of(StressLevel test, ConfidenceInterval factor, IReadOnlyList<Covariate> covariates)
    {
        var conditions = covariates.Select(covariate => covariate.Column).Zip(test.Conditions).DistinctBy(pair => pair.First).ToList();
        var record = FitRecords.Of(factor);
        record.Add(
            "conditions",
            Record.Of(conditions.Select(pair => pair.First), conditions.Select(pair => pair.Second.Level ?? (object)pair.Second.Number))
        );
        return record;
    }

    internal sealed record Effect(string Name, ConfidenceInterval? Coefficient, double? Error, ConfidenceInterval? HazardRatio);
}
