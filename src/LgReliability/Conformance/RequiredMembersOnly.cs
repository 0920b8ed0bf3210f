namespace LgReliability.Conformance;

/// <summary>A model stripped of every optional interface, so that the generic methods can be held against the tuned ones.</summary>
internal sealed class RequiredMembersOnly(IDistributionModel inner) : IDistributionModel
{
    public string Name => inner.Name;

    public IReadOnlyList<Parameter> Parameters => inner.Parameters;

    public double LogSurvival(double time, ParameterValues values) => inner.LogSurvival(time, values);

    public double LogHazard(double time, ParameterValues values) => inner.LogHazard(time, values);

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) => inner.StartingValues(sample);
}
