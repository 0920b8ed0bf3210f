using System.Composition;
using LgReliability;
using static LgReliability.Formula;

namespace Samples;

/// <summary>Gompertz: a hazard of rate · exp(growth · t).</summary>
[Export(typeof(IDistributionModel))]
public sealed class Gompertz : IFormulaModel
{
    public string Name => "gompertz";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate"), Parameter.Positive("growth")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (rate, growth) = values;
        return -rate / growth * ExpM1(growth * time);
    }

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (rate, growth) = values;
        return Log(rate) + growth * time;
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [0.5 / sample.MeanLife, 1 / sample.LongestTime],
        ];
}
