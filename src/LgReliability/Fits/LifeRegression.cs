using System.Text.Json.Serialization;
using LgReliability.Hosting;
using LgReliability.Regression;

namespace LgReliability;

/// <summary>
/// How life depends on the covariates in one fit: S(t | x) = S₀(t · exp(−intercept − Σβx)), so a positive coefficient means a longer life.
/// Conditions are one value for each of <see cref="Covariates"/>, as it stands in its column.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class LifeRegression
{
    private readonly RegressionFit _fit;

    internal LifeRegression(RegressionFit fit) => _fit = fit;

    /// <summary>The covariates.</summary>
    public IReadOnlyList<Covariate> Covariates => _fit.Design.Covariates.AsReadOnly();

    /// <summary>Each β by name. A category has one for each level but its first.</summary>
    public IReadOnlyDictionary<string, double> Coefficients => ByName(Coefficient);

    /// <summary>Their standard errors. It is empty unless the fit converged.</summary>
    public IReadOnlyDictionary<string, double> CoefficientErrors =>
        ByName(_fit.Status == FitStatus.Converged ? j => Math.Sqrt(_fit.Variance(Effects.UnitStep(_fit.Design, j))) : null);

    /// <summary>
    /// What each x multiplies the hazard by as it grows by 1. It is empty unless that is the same at every age, as for Weibull.
    /// </summary>
    public IReadOnlyDictionary<string, double> HazardRatios =>
        ByName(Effects.HazardPower(_fit) is { } power ? j => Math.Exp(-power * Coefficient(j)) : null);

    /// <summary>Null where the model's own parameters hold the scale of time. LG's do not, so it gets this.</summary>
    public double? Intercept => _fit.AtOrigin.Size > _fit.Size ? _fit.AtOrigin.Estimate.InModel(double.PositiveInfinity)[^1] : null;

    /// <summary>The distribution at the mean of every x in the data. <see cref="Speed"/> carries it to any conditions.</summary>
    public LifetimeDistribution AtMean => _fit.AtCentre;

    /// <summary>
    /// How many times as fast units age under these conditions as at the mean: S(t) is <see cref="AtMean"/>'s at t times this.
    /// </summary>
    /// <exception cref="ArgumentException">A value is missing or impossible, or a level was not in the data.</exception>
    public double Speed(params ReadOnlySpan<CovariateValue> conditions) => _fit.Speed(conditions);

    /// <summary>A sentence for each covariate whose value here lies outside its range in the data.</summary>
    /// <inheritdoc cref="Speed"/>
    public IReadOnlyList<string> FindExtrapolations(params ReadOnlySpan<CovariateValue> conditions) =>
        [.. _fit.Design.Extrapolations(_fit.Design.Standardize(conditions)).Distinct()];

    /// <summary>A confidence interval for a coefficient.</summary>
    /// <param name="name">Its name in <see cref="Coefficients"/>.</param>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    /// <param name="method">The method. On a boundary, the ridge stands in for Wald's; the result says so.</param>
    /// <param name="cancellationToken">Stops a profile.</param>
    /// <exception cref="InvalidOperationException">The profile is needed, and the fit was stored without its data.</exception>
    public ConfidenceInterval CoefficientInterval(
        string name,
        double level = 0.95,
        IntervalMethod method = IntervalMethod.Wald,
        CancellationToken cancellationToken = default
    ) => new Effects(_fit, level, method, cancellationToken).OfCoefficient(name);

    /// <summary>A confidence interval for one of the <see cref="HazardRatios"/>.</summary>
    /// <inheritdoc cref="CoefficientInterval"/>
    public ConfidenceInterval HazardRatioInterval(
        string name,
        double level = 0.95,
        IntervalMethod method = IntervalMethod.Wald,
        CancellationToken cancellationToken = default
    ) => new Effects(_fit, level, method, cancellationToken).OfHazardRatio(name);

    /// <summary>The acceleration factor, with its interval: how many hours in use one hour of the test stands for.</summary>
    /// <exception cref="ArgumentException">A value is missing or impossible, or a level was not in the data.</exception>
    public ConfidenceInterval AccelerationInterval(
        IReadOnlyList<CovariateValue> test,
        IReadOnlyList<CovariateValue> use,
        double level = 0.95,
        IntervalMethod method = IntervalMethod.Wald,
        CancellationToken cancellationToken = default
    ) =>
        new Effects(_fit, level, method, cancellationToken).OfAcceleration(
            _fit.Design.Standardize([.. test]),
            _fit.Design.Standardize([.. use])
        );

    /// <summary>Tests each term by leaving it out. A category, or a full set of one-hot columns, is one term.</summary>
    /// <returns>Nothing for a fit that is penalised, or was stored without its data.</returns>
    public IReadOnlyList<LikelihoodRatioTest> TestTerms(CancellationToken cancellationToken = default) =>
        RegressionChecks.OfTerms(_fit, cancellationToken);

    /// <summary>Tests whether the shape is the same at every level of stress, on which carrying a life to other conditions rests.</summary>
    /// <returns>Null for a model without a shape, without the data, and unless two levels have three failures each.</returns>
    public LikelihoodRatioTest? TestCommonShape(CancellationToken cancellationToken = default) =>
        RegressionChecks.OfCommonShape(_fit, cancellationToken);

    /// <summary>
    /// The units by their conditions, the mildest first. Where there are more than 24 such levels, in four bands of the fitted stress.
    /// </summary>
    /// <returns>Nothing for a fit that was stored without its data.</returns>
    public IReadOnlyList<StressLevel> GetLevels() => StressLevels.Of(_fit);

    /// <summary>The rows that were fitted, sorted by kind; none for a fit that was stored without its data.</summary>
    public IEnumerable<(Observation Life, IReadOnlyList<CovariateValue> Conditions)> GetRows() =>
        _fit.Problem?.Rows is { } rows
            ? rows.All().Select(row => (rows.Table.Life(row), (IReadOnlyList<CovariateValue>)rows.Table.Conditions(row)))
            : [];

    /// <summary>Every unit's age, carried to the mean of every x. Under a right model they are a sample of <see cref="AtMean"/>.</summary>
    /// <returns>Null for a fit that was stored without its data.</returns>
    public LifetimeSample? GetResiduals() => _fit.Residuals;

    /// <summary>The coefficients, such as <c>log:volts = -1.62334</c>.</summary>
    public override string ToString() => string.Join(", ", Coefficients.Select(pair => $"{pair.Key} = {Words.Number(pair.Value, 6)}"));

    private double Coefficient(int column) => _fit.Slopes[column] / _fit.Design.Columns[column].Spread;

    private OrderedDictionary<string, double> ByName(Func<int, double>? number)
    {
        OrderedDictionary<string, double> numbers = [];
        for (int j = 0; j < _fit.Slopes.Length && number is not null; j++)
            numbers[_fit.Design.NameOf(_fit.Design.Columns[j])] = number(j);
        return numbers;
    }
}
