namespace LgReliability.Distributions;

/// <summary>The life of a unit whose modes are independent, and of which the first to strike ends it: S = ∏ Sₖ.</summary>
/// <param name="lives">Each mode's life, were it the only one.</param>
/// <param name="factor">Multiplies every hazard.</param>
internal sealed class CompetingModes(LifetimeDistribution[] lives, double factor = 1) : IDistributionModel, IComposedLaw
{
    private const int MostNamed = 4;

    public required string Name { get; init; }

    public LifetimeDistribution[] Lives => lives;

    public double Factor => factor;

    public string Title => "Independent modes";

    public IReadOnlyList<Parameter> Parameters => [];

    public bool? HasFreeScale => true;

    public static string NameOf(IReadOnlyList<IDistributionModel> models) =>
        models.Count is > 0 and <= MostNamed ? string.Join('+', models.Select(model => model.Name)) : $"{models.Count} modes";

    public double LogSurvival(double time, ParameterValues values)
    {
        double sum = 0;
        foreach (var life in lives)
            sum += life.LogSurvival(time);
        return factor * sum;
    }

    public double LogHazard(double time, ParameterValues values)
    {
        double sum = double.NegativeInfinity;
        foreach (var life in lives)
            sum = LogMath.LogSumExp(sum, life.LogHazard(time));
        return sum + Math.Log(factor);
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [];

    public double LogShareNeverFailing(ParameterValues values) => factor * lives.Sum(life => life.LogShareNeverFailing);

    public double Onset(ParameterValues values) => lives.Select(life => life.Onset).DefaultIfEmpty().Min();

    public LifetimeDistribution? AfterOnset(ParameterValues values) => null;

    public IEnumerable<double> Marks(ParameterValues values, Func<LifetimeDistribution, IEnumerable<double>> ofPart) =>
        lives.SelectMany(ofPart);

    public double HazardOver(double age, double wait, ParameterValues values) => factor * lives.Sum(life => life.HazardOver(age, wait));
}
