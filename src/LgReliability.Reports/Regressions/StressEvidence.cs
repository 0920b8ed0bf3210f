using LgReliability.Reports.Fits;

namespace LgReliability.Reports.Regressions;

/// <summary>What may be said of one group's regressions. One fit speaks: the first that is plausible, or else the first.</summary>
internal sealed class StressEvidence
{
    /// <summary>Each term's test is a fit of its own.</summary>
    private const int MostTestedCoefficients = 30;

    public StressEvidence(GroupFit group, ReportOptions options, int groupCount)
    {
        Models = new(group, options.Level, groupCount);
        Fit = Models.Plausible is [var first, ..] ? first : Models.Best;
        Regression = Fit.Regression!;
        try
        {
            Extrapolations = options.Use is { } use ? Regression.FindExtrapolations([.. use]) : [];
            Use = options.Use?.ToArray();
        }
        catch (ArgumentException refusal) when (groupCount > 1)
        {
            // One group may lack the level that is asked for.
            (Extrapolations, Refusal) = ([], refusal.Message);
        }
    }

    public Evidence Models { get; }

    public LifetimeFit Fit { get; }

    public LifeRegression Regression { get; }

    public double Level => Models.Level;

    /// <summary>Null if none were given, or they were refused.</summary>
    public CovariateValue[]? Use { get; }

    public string? Refusal { get; }

    public IReadOnlyList<string> Extrapolations { get; }

    /// <summary>Empty for fits that were saved and loaded.</summary>
    public IReadOnlyList<StressLevel> Levels => field ??= Regression.GetLevels();

    public IReadOnlyList<LikelihoodRatioTest> TermTests =>
        field ??= Regression.Coefficients.Count <= MostTestedCoefficients ? Regression.TestTerms() : [];

    public string UseInWords =>
        string.Join(
            ", ",
            Regression
                .Covariates.Zip(Use!, (covariate, value) => $"{covariate.Column} = {value.Level ?? Words.Number(value.Number, 6)}")
                .Distinct()
        );

    public string Basis => Models.Plausible.Count > 0 ? Models.Basis : $"under {Fit.Model.Title}, which does not fit";

    /// <summary>
    /// A life in use, across the plausible models. Beyond the oldest means beyond every unit, once its age is carried to use.
    /// </summary>
    public BLife Life(double share)
    {
        ConfidenceInterval? Of(LifetimeFit fit) => fit.At(Use).QuantileInterval(share, Level, IntervalMethod.Ridge);
        var life = Models.Group.AcrossModels(Of) ?? Of(Fit)!.Value;
        return new(
            share,
            life.Estimate,
            (life.Lower, life.Upper),
            life.Estimate * Regression.Speed(Use) > Regression.GetResiduals()?.LongestTime
        );
    }
}
