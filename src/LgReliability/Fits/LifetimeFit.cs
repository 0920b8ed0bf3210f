using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Hosting;
using LgReliability.Inference;
using LgReliability.Regression;

// The released methods must keep their optional parameters. The overloads with a token have none, so no call is ambiguous.
#pragma warning disable RS0027

namespace LgReliability;

/// <summary>One model fitted to one sample: an estimate, or the reason why there is none. It is immutable.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class LifetimeFit
{
    internal LifetimeFit(SampleFit result) => Result = result;

    /// <summary>The model that was fitted.</summary>
    [JsonConverter(typeof(BriefJson))]
    public IDistributionModel Model => Result.Model;

    /// <summary>What the fit found.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<FitStatus>))]
    public FitStatus Status => Result.Status;

    /// <summary>The reason for any status but <see cref="FitStatus.Converged"/>, or a caution; otherwise null.</summary>
    public string? Message => Result.Message;

    /// <summary>
    /// The data, which profile intervals and tests need. A fit that was loaded from a file has none, nor has a regression.
    /// </summary>
    [JsonIgnore]
    public LifetimeSample? Sample => Result.Sample;

    /// <summary>The number of units.</summary>
    public long UnitCount => Result.UnitCount;

    /// <summary>The number of units that are not still running.</summary>
    public long FailureCount => Result.FailureCount;

    /// <summary>The model's own fitting method, or null for the direct search.</summary>
    public string? Method => Result.Method;

    /// <summary>Where the covariance comes from.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<InformationKind>))]
    public InformationKind Information => Result.Information;

    /// <summary>Whether the estimate was drawn toward the fleet's. Its covariance is then the posterior one.</summary>
    public bool IsPartiallyPooled => Result.IsPartiallyPooled;

    /// <summary>Whether the status is <see cref="FitStatus.Converged"/> or <see cref="FitStatus.Boundary"/>.</summary>
    [MemberNotNullWhen(true, nameof(Distribution))]
    public bool HasEstimate => Result.HasEstimate;

    /// <summary>
    /// Whether intervals can be asked for. A fit without an estimate has none, unless it is a <see cref="IntervalMethod.Weibayes"/> bound.
    /// Nor has a boundary fit from a file of version 1.
    /// </summary>
    public bool HasIntervals =>
        Status == FitStatus.Converged
        || (HasEstimate ? Sample is not null || Result.Wider is not null || Result.Ridge is not null : Weibayes.IsBound(Result));

    /// <summary>
    /// The fitted distribution, or null without an estimate. That of a regression refuses to predict: use <see cref="At"/> first.
    /// </summary>
    public LifetimeDistribution? Distribution => Result.Distribution;

    /// <summary>How life depends on the fleet's covariates; null without covariates, or without an estimate.</summary>
    public LifeRegression? Regression => field ??= Result is RegressionFit fit ? new(fit) : null;

    /// <summary>For the life of a unit with failure modes, the fit that speaks for each; otherwise empty.</summary>
    public IReadOnlyDictionary<string, LifetimeFit> Modes =>
        field ??= Result is CombinedFit whole
            ? new OrderedDictionary<string, LifetimeFit>(whole.Parts.Select(part => KeyValuePair.Create(part.Mode, new LifetimeFit(part.Fit)))).AsReadOnly<string, LifetimeFit>()
            : ReadOnlyDictionary<string, LifetimeFit>.Empty;

    /// <summary>The log-likelihood at the estimate; on a boundary, its supremum.</summary>
    public double? LogLikelihood => Result.LogLikelihood;

    /// <summary>−2 ln L + 2k, for k parameters; null for <c>auto</c>, like the other criteria.</summary>
    public double? Aic => Result.Aic;

    /// <summary>AIC + 2k(k + 1)/(n − k − 1), for n units; null unless n &gt; k + 1.</summary>
    public double? Aicc => UnitCount > FreeSize + 1 ? Aic + 2.0 * FreeSize * (FreeSize + 1) / (UnitCount - FreeSize - 1) : null;

    /// <summary>−2 ln L + k ln n, for n units.</summary>
    public double? Bic => UnitCount > 0 && Aic is not null ? FreeSize * Math.Log(UnitCount) - 2 * LogLikelihood : null;

    /// <summary>The estimates by name, in the model's order; on an edge, their limits. It is empty without an estimate.</summary>
    /// <remarks>A regression's are those where every x is 0.</remarks>
    public IReadOnlyDictionary<string, double> Parameters
    {
        get
        {
            double[]? coordinates = HasEstimate ? Result.Estimate.InModel(double.PositiveInfinity) : null;
            return ByName(coordinates is null ? null : i => Model.Parameters[i].ToValue(coordinates[i]));
        }
    }

    /// <summary>The standard errors by name. It is empty unless the fit converged.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors => ByName(Status == FitStatus.Converged ? Result.StandardError : null);

    internal SampleFit Result { get; }

    private int Size => Result.Size;

    private int FreeSize => Result.FreeSize;

    /// <summary>A regression's fit under some conditions, whose intervals include the errors of the coefficients.</summary>
    /// <param name="conditions">One value for each covariate, as it stands in its column. A fit without covariates takes none.</param>
    /// <returns>An ordinary fit. One without an estimate returns itself.</returns>
    /// <exception cref="ArgumentException">A value is missing or impossible, or a level was not in the data.</exception>
    public LifetimeFit At(params ReadOnlySpan<CovariateValue> conditions) =>
        Result is RegressionFit fit ? new(fit.At(fit.Design.Standardize(conditions)))
        : conditions.IsEmpty || !HasEstimate ? this
        : throw new ArgumentException("The fit has no covariates, so it takes no conditions.");

    /// <summary>The life of the unit if one of its <see cref="Modes"/> were removed, and the others stayed as they are.</summary>
    /// <exception cref="ArgumentException">There is no such mode, or no other.</exception>
    public LifetimeFit Without(string mode) =>
        Result is CombinedFit { Parts.Length: > 1 } whole && Modes.ContainsKey(mode)
            ? new(whole.Without(mode))
            : throw new ArgumentException($"{Words.Quote(mode)} is not one of several modes. The fit has: {Words.List(Modes.Keys)}.");

    /// <summary>The covariance of the estimates, in the model's order; null unless the fit converged.</summary>
    public double[,]? GetCovariance()
    {
        if (Status != FitStatus.Converged)
            return null;
        double[,] covariance = new double[Size, Size];
        for (int i = 0; i < Size * Size; i++)
            covariance[i / Size, i % Size] = Result.Covariance(i / Size, i % Size);
        return covariance;
    }

    /// <summary>A confidence interval for a parameter.</summary>
    /// <param name="name">The parameter.</param>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    /// <param name="method">The method. On a boundary, the profile stands in for Wald's, or the ridge if the fit has no data; the result says which.</param>
    /// <exception cref="InvalidOperationException">There is no estimate, or the profile is needed and the fit has no data or is partially pooled.</exception>
    public ConfidenceInterval ParameterInterval(string name, double level = 0.95, IntervalMethod method = IntervalMethod.Wald) =>
        ParameterInterval(name, level, method, CancellationToken.None);

    /// <summary>As <see cref="ParameterInterval(string, double, IntervalMethod)"/>, with a token that stops a profile.</summary>
    public ConfidenceInterval ParameterInterval(string name, double level, IntervalMethod method, CancellationToken cancellationToken) =>
        new FitIntervals((Result as RegressionFit)?.AtOrigin ?? Result, level, method, cancellationToken).OfParameter(name);

    /// <summary>A confidence interval for S(t). Wald's works on ln(−ln S).</summary>
    /// <inheritdoc cref="ParameterInterval(string, double, IntervalMethod)"/>
    public ConfidenceInterval SurvivalInterval(double time, double level = 0.95, IntervalMethod method = IntervalMethod.Wald) =>
        SurvivalInterval(time, level, method, CancellationToken.None);

    /// <summary>As <see cref="SurvivalInterval(double, double, IntervalMethod)"/>, with a token that stops a profile.</summary>
    public ConfidenceInterval SurvivalInterval(double time, double level, IntervalMethod method, CancellationToken cancellationToken) =>
        new FitIntervals(Result, level, method, cancellationToken).OfSurvival(time);

    /// <summary>A confidence interval for h(t). Wald's works on ln h.</summary>
    /// <inheritdoc cref="ParameterInterval(string, double, IntervalMethod)"/>
    public ConfidenceInterval HazardInterval(double time, double level = 0.95, IntervalMethod method = IntervalMethod.Wald) =>
        HazardInterval(time, level, method, CancellationToken.None);

    /// <summary>As <see cref="HazardInterval(double, double, IntervalMethod)"/>, with a token that stops a profile.</summary>
    public ConfidenceInterval HazardInterval(double time, double level, IntervalMethod method, CancellationToken cancellationToken) =>
        new FitIntervals(Result, level, method, cancellationToken).OfHazard(time);

    /// <summary>A confidence interval for the age by which this share has failed: 0.1 gives the B10 life. Wald's works on ln t.</summary>
    /// <inheritdoc cref="ParameterInterval(string, double, IntervalMethod)"/>
    public ConfidenceInterval QuantileInterval(double probability, double level = 0.95, IntervalMethod method = IntervalMethod.Wald) =>
        QuantileInterval(probability, level, method, CancellationToken.None);

    /// <summary>As <see cref="QuantileInterval(double, double, IntervalMethod)"/>, with a token that stops a profile.</summary>
    public ConfidenceInterval QuantileInterval(double probability, double level, IntervalMethod method, CancellationToken cancellationToken) =>
        new FitIntervals(Result, level, method, cancellationToken).OfQuantile(probability);

    /// <summary>Tests a simpler model, which this one declares as a special case, on the same sample.</summary>
    /// <exception cref="ArgumentException">The model is not declared as a special case, or was fitted to other data.</exception>
    /// <exception cref="InvalidOperationException">One of the fits has no maximum likelihood estimate.</exception>
    public LikelihoodRatioTest TestAgainst(LifetimeFit simpler)
    {
        ArgumentNullException.ThrowIfNull(simpler);
        return RegressionChecks.FindIncomparable(Result, simpler.Result) is { } reason
            ? throw new ArgumentException(reason, nameof(simpler))
            : Submodels.Test(Result, simpler.Result);
    }

    /// <summary>Tests stated values of some or all parameters; the others are fitted anew.</summary>
    /// <exception cref="ArgumentException">A parameter is unknown, or a value is outside its domain.</exception>
    /// <exception cref="InvalidOperationException">The fit has no maximum likelihood estimate, or no data.</exception>
    public LikelihoodRatioTest TestValues(IReadOnlyDictionary<string, double> values) => TestValues(values, CancellationToken.None);

    /// <inheritdoc cref="TestValues(IReadOnlyDictionary{string, double})"/>
    public LikelihoodRatioTest TestValues(IReadOnlyDictionary<string, double> values, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(values);
        var stated = values.ToDictionary(pair => Result.IndexOf(pair.Key), pair => pair.Value);
        return StatedValues.Test(Result, stated, cancellationToken);
    }

    /// <summary>Tests the model against smooth departures of its hazard, on rows of any kind. A small p-value says that it does not fit.</summary>
    /// <returns>Null with fewer than 8 failures or too few inspections, without the data or an estimate, and for <c>auto</c>.</returns>
    public LikelihoodRatioTest? TestLackOfFit() => LackOfFit.Test(RegressionChecks.OfResiduals(Result));

    /// <summary>How far the fitted distribution is from complete data; null for other data, without them, or without an estimate.</summary>
    public GoodnessOfFit? MeasureGoodnessOfFit() => GoodnessOfFit.Of(Result, CancellationToken.None);

    /// <summary>
    /// P-values for <see cref="MeasureGoodnessOfFit"/> that allow for the estimation, from samples drawn from the fit and fitted anew.
    /// Null where that gives null, and for a partially pooled fit.
    /// </summary>
    /// <param name="replicates">How many samples to draw.</param>
    /// <param name="seed">The same seed gives the same result, on any number of threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public BootstrapPValues? BootstrapGoodnessOfFit(int replicates, int seed, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(replicates, 1);
        return !IsPartiallyPooled && Result.Curve is null && GoodnessOfFit.Of(Result, cancellationToken) is { } observed
            ? new(Result, observed, replicates, seed, cancellationToken)
            : null;
    }

    /// <summary>The fitted distribution, or the status and its reason.</summary>
    public override string ToString() =>
        Modes.Count > 0 ? string.Join("; ", Modes.Select(mode => $"{mode.Key}: {mode.Value}"))
        : Status == FitStatus.Converged ? $"{Distribution}{(Regression is null ? "" : $" with {Regression}")}" : $"{Model.Name}: {Message}";

    private OrderedDictionary<string, double> ByName(Func<int, double>? number)
    {
        OrderedDictionary<string, double> numbers = [];
        for (int i = 0; i < Size && number is not null; i++)
            numbers.Add(Model.Parameters[i].Name, number(i));
        return numbers;
    }
}
