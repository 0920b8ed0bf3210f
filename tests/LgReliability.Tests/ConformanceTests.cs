using LgReliability.Extensibility;

namespace LgReliability.Tests;

public class ConformanceTests
{
    [Fact]
    public void MEF_finds_the_eight_models()
    {
        Assert.Equal(
            ["el", "exponential", "gamma", "lg", "lindley", "loglogistic", "lognormal", "weibull"],
            ModelCatalog.Default.Models.Select(model => model.Name).Order()
        );
        Assert.Empty(ModelCatalog.Default.Problems);
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Every_model_conforms(string model) =>
        Assert.All(ConformanceCheck.Run(Models.Named(model)), check => Assert.True(check.Fault is null, $"{check.Rule}: {check.Fault}"));

    [Theory]
    [InlineData("hazard", "the density integrates to 1")]
    [InlineData("hazard", "the hazard is the slope of −ln S")]
    [InlineData("limit", "values at 0 and ∞ are the limits")]
    [InlineData("start", "starting values lie in the domain")]
    [InlineData("start", "ordinary samples can be fitted")]
    [InlineData("quantile", "quantiles make a round trip")]
    [InlineData("plain", "log forms agree with plain ones")]
    [InlineData("moment", "closed forms agree with numerical ones")]
    [InlineData("gradient", "a tuned likelihood agrees with the generic one, derivatives too")]
    public void Each_rule_catches_its_mistake(string mistake, string rule)
    {
        Assert.Null(ConformanceCheck.Run(new Mistaken("none")).Single(check => check.Rule == rule).Fault);
        Assert.NotNull(ConformanceCheck.Run(new Mistaken(mistake)).Single(check => check.Rule == rule).Fault);
    }

    /// <summary>The exponential, with one thing wrong.</summary>
    private sealed class Mistaken(string mistake) : IDistributionModel, IClosedForms, ITunedLikelihood
    {
        public string Name => "mistaken";

        public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate")];

        public double LogSurvival(double time, ParameterValues values) => -values[0] * time;

        public double LogHazard(double time, ParameterValues values) =>
            Math.Log(values[0] * Off("hazard") * (time == 0 ? Off("limit") : 1));

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
            [
                [mistake == "start" ? -1 : 1 / sample.MeanLife],
            ];

        public (double, double)? SurvivalAndHazard(double time, ParameterValues values) =>
            (Math.Exp(-values[0] * time), values[0] * Off("plain"));

        public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
            cumulativeHazard / values[0] * Off("quantile");

        public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
            quantity == Quantity.Moment && arguments is [1] ? Off("moment") / values[0] : null;

        public ILogLikelihood CreateLikelihood(LifetimeSample sample) => new Tuned(sample, Off("gradient"));

        private double Off(string where) => mistake == where ? 1.01 : 1;
    }

    private sealed class Tuned(LifetimeSample sample, double off) : ILogLikelihood
    {
        public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
        {
            double expected = Math.Exp(coordinates[0]) * sample.MeanLife * sample.FailureCount;
            gradient.Fill(sample.FailureCount - off * expected);
            hessian.Fill(-expected);
            return sample.FailureCount * coordinates[0] - expected;
        }

        public void Dispose() { }
    }
}
