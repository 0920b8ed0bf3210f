using LgReliability.Extensibility;

namespace LgReliability.Distributions;

/// <summary>Stands for "no family" wherever a model is named. Each of its fits has a <see cref="HazardCurve"/> of its own.</summary>
internal sealed class AutoModel : IDistributionModel, ICustomDomain
{
    private const string NoFormula = "it has no formula and no parameters, and exists only as a fit to data";

    private AutoModel() { }

    public static AutoModel Instance { get; } = new();

    public string Name => "auto";

    public string Title => "Hazard of free shape";

    public IReadOnlyList<Parameter> Parameters => [];

    public string FindFault(ParameterValues values) => NoFormula;

    public double LogSurvival(double time, ParameterValues values) => throw new InvalidOperationException($"{Name}: {NoFormula}.");

    public double LogHazard(double time, ParameterValues values) => LogSurvival(time, values);

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [];
}
