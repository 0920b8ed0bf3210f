using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using LgReliability.Distributions;
using LgReliability.Extensibility;
using static System.FormattableString;

namespace LgReliability;

/// <summary>One distribution of a lifetime T: a model with values for its parameters. It is immutable.</summary>
/// <remarks>
/// Ages run from 0 to ∞, and at either end a function gives its limit. A property that diverges is ∞, and one that is
/// undefined is null.
/// </remarks>
[JsonConverter(typeof(BriefJson))]
public sealed partial class LifetimeDistribution
{
    private readonly IClosedForms? _closedForms;

    /// <summary>Makes a distribution from parameter values, in the order of <see cref="IDistributionModel.Parameters"/>.</summary>
    /// <exception cref="ArgumentException">A value is outside its domain; the message gives its name and the allowed range.</exception>
    public LifetimeDistribution(IDistributionModel model, params ReadOnlySpan<double> values)
        : this(model, ParameterValues.FromValues(model, values))
    {
        if (FindFault() is { } fault)
            throw new ArgumentException($"{model.Name}: {fault}.");
    }

    internal LifetimeDistribution(IDistributionModel model, ParameterValues values) =>
        (Model, Values, _closedForms) = (model, values, model as IClosedForms);

    private LifetimeDistribution(LifetimeDistribution other) => (Model, Values) = (other.Model, other.Values);

    /// <summary>The model. For a fit on an edge, it is the law that holds there.</summary>
    public IDistributionModel Model { get; }

    /// <summary>The values of the model's parameters.</summary>
    public ParameterValues Values { get; }

    internal string ValuesText =>
        string.Join(", ", Model.Parameters.Select((parameter, i) => Invariant($"{parameter.Name} = {Values[i]:G6}")));

    /// <summary>S(t), the probability of surviving past an age.</summary>
    public double Survival(double time) => Math.Exp(LogSurvival(time));

    /// <summary>ln S(t).</summary>
    public double LogSurvival(double time) =>
        Age(time) switch
        {
            0 => 0,
            double.PositiveInfinity => LogShareNeverFailing,
            _ => Math.Min(Model.LogSurvival(time, Values), 0),
        };

    /// <summary>F(t), the probability of failing by an age.</summary>
    public double Cdf(double time) => 0 - LogMath.ExpM1(LogSurvival(time));

    /// <summary>ln F(t), which stays finite where F underflows.</summary>
    public double LogCdf(double time)
    {
        double logSurvival = LogSurvival(time);
        return logSurvival > -Underflow && time > 0 ? LogCumulativeHazard(time) : LogMath.Log1MinusExp(logSurvival);
    }

    /// <summary>f(t).</summary>
    public double Density(double time) => Math.Exp(LogDensity(time));

    /// <summary>ln f(t).</summary>
    public double LogDensity(double time) =>
        LogSurvival(time) is var logSurvival && double.IsNegativeInfinity(logSurvival) ? logSurvival : logSurvival + LogHazard(time);

    /// <summary>h(t) = f(t)/S(t), the failure rate among the survivors.</summary>
    public double Hazard(double time) => Math.Exp(LogHazard(time));

    /// <summary>ln h(t).</summary>
    public double LogHazard(double time) => Model.LogHazard(Age(time), Values);

    /// <summary>H(t) = −ln S(t).</summary>
    public double CumulativeHazard(double time) => 0 - LogSurvival(time);

    /// <summary>ln H(t), which stays finite where H underflows.</summary>
    public double LogCumulativeHazard(double time)
    {
        double cumulativeHazard = CumulativeHazard(time);
        return cumulativeHazard < Underflow && time > 0 ? LogHazardFromZero(time) : Math.Log(cumulativeHazard);
    }

    /// <summary>f(t)/F(t).</summary>
    public double ReversedHazard(double time) => Math.Exp(LogReversedHazard(time));

    /// <summary>ln(f(t)/F(t)).</summary>
    public double LogReversedHazard(double time) => Age(time) <= Onset ? double.PositiveInfinity : LogDensity(time) - LogCdf(time);

    /// <summary>S(t) and h(t) together, in less time than the two calls.</summary>
    public (double Survival, double Hazard) SurvivalAndHazard(double time) =>
        (time is > 0 and < double.PositiveInfinity ? _closedForms?.SurvivalAndHazard(time, Values) : null)
        ?? (Survival(time), Hazard(time));

    /// <summary>The age by which this share of the units has failed. The B10 life is the quantile at 0.1.</summary>
    public double Quantile(double probability) => InverseCumulativeHazard(-LogMath.Log1P(-Probability(probability)));

    /// <summary>Draws one lifetime: ∞ for a unit that never fails.</summary>
    public double Sample(Random random)
    {
        ArgumentNullException.ThrowIfNull(random);

        // Half a step keeps the draw off 0, where most models have no density.
        return Quantile(Math.Max(random.NextDouble(), 0.5 / int.MaxValue));
    }

    /// <summary>The model and its values, such as <c>weibull(shape = 2, scale = 100)</c>.</summary>
    public override string ToString() => $"{Model.Name}({ValuesText})";

    internal static LifetimeDistribution At(IDistributionModel model, ReadOnlySpan<double> coordinates) =>
        new(model, ParameterValues.FromCoordinates(model, coordinates));

    /// <summary>The same distribution, with every property left to the generic methods.</summary>
    internal LifetimeDistribution WithoutClosedForms() => new(this);

    internal double InverseCumulativeHazard(double cumulativeHazard) =>
        cumulativeHazard switch
        {
            0 => 0,
            _ when cumulativeHazard >= -LogShareNeverFailing => double.PositiveInfinity,
            _ => _closedForms?.InverseCumulativeHazard(cumulativeHazard, Values) ?? WaitForHazard(0, cumulativeHazard),
        };

    private static double Age(double time, [CallerArgumentExpression(nameof(time))] string? name = null) =>
        time >= 0 ? time : throw new ArgumentOutOfRangeException(name, Invariant($"An age must be 0 or more, but it is {time}."));

    private static double FiniteAge(double time, [CallerArgumentExpression(nameof(time))] string? name = null) =>
        double.IsFinite(Age(time, name)) ? time : throw new ArgumentOutOfRangeException(name, "The age must be finite.");

    private static double Probability(double probability) =>
        probability is >= 0 and <= 1
            ? probability
            : throw new ArgumentOutOfRangeException(
                nameof(probability),
                Invariant($"A probability must be from 0 to 1, but it is {probability}.")
            );

    private static double Order(double order) =>
        order >= 0 && double.IsFinite(order)
            ? order
            : throw new ArgumentOutOfRangeException(
                nameof(order),
                Invariant($"The order of a moment must be 0 or more, but it is {order}.")
            );

    private double? Closed(Quantity quantity, params ReadOnlySpan<double> arguments) => _closedForms?.Evaluate(quantity, arguments, Values);

    /// <summary>Why the values make no distribution, or null.</summary>
    internal string? FindFault() => Model is ICustomDomain custom ? custom.FindFault(Values) : FindValueOutsideDomain();

    private string? FindValueOutsideDomain() =>
        Model
            .Parameters.Select(
                (parameter, i) =>
                    parameter.Contains(Values[i])
                        ? null
                        : Invariant($"{parameter.Name} is {Values[i]}, but the allowed range is {parameter}")
            )
            .FirstOrDefault(fault => fault is not null);
}
