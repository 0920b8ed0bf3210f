using System.Composition;
using LgReliability.Extensibility;
using MathNet.Numerics;

namespace LgReliability.Plugins.Classic;

/// <summary>Exponential: S(t) = exp(−rate · t), with rate &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class ExponentialModel : IDistributionModel, ITunedLikelihood, IClosedForms
{
    public string Name => "exponential";

    public string Title => "Exponential";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate")];

    public double LogSurvival(double time, ParameterValues values) => -values[0] * time;

    public double LogHazard(double time, ParameterValues values) => values.Coordinates[0];

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1 / sample.MeanLife],
        ];

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) =>
        sample.Intervals.IsEmpty
            ? new Likelihood(sample.FailureCount, Total(sample.Failures) + Total(sample.Running) - Total(sample.Entries))
            : null;

    public (double Survival, double Hazard)? SurvivalAndHazard(double time, ParameterValues values) =>
        (Math.Exp(-values[0] * time), values[0]);

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) => cumulativeHazard / values[0];

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity switch
        {
            Quantity.Moment or Quantity.ResidualMoment => Math.Exp(
                SpecialFunctions.GammaLn(1 + arguments[^1]) - arguments[^1] * values.Coordinates[0]
            ),
            Quantity.MomentGeneratingFunction => arguments[0] < values[0]
                ? values[0] / (values[0] - arguments[0])
                : double.PositiveInfinity,
            _ => null,
        };

    private static double Total(CountedTimes rows)
    {
        ReadOnlySpan<double> times = rows.Times,
            counts = rows.Counts;
        double total = 0;
        for (int i = 0; i < times.Length; i++)
            total += counts[i] * times[i];
        return total;
    }

    private sealed class Likelihood(double failures, double exposure) : ILogLikelihood
    {
        public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
        {
            double expected = Math.Exp(coordinates[0]) * exposure;
            Derivatives.Write(gradient, hessian, failures - expected, -expected);
            return failures * coordinates[0] - expected;
        }

        public void Dispose() { }
    }
}
