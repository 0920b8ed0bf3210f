using System.Composition;
using LgReliability;

namespace Samples;

/// <summary>Gompertz: a hazard of rate · exp(growth · t).</summary>
[Export(typeof(IDistributionModel))]
public sealed class Gompertz : IDistributionModel
{
    public string Name => "gompertz";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate"), Parameter.Positive("growth")];

    public double LogSurvival(double time, ParameterValues values)
    {
        var (rate, growth) = (values[0], values[1]);
        return -rate / growth * LogMath.ExpM1(growth * time);
    }

    public double LogHazard(double time, ParameterValues values)
    {
        var (rate, growth) = (values[0], values[1]);
        return Math.Log(rate) + growth * time;
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [0.5 / sample.MeanLife, 1 / sample.LongestTime],
        ];
}
