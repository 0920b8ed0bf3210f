namespace LgReliability.Tests;

internal static class Models
{
    public static IDistributionModel Named(string name) => ModelCatalog.Default[name];

    public static TheoryData<string> Names => [.. ModelCatalog.Default.Models.Select(model => model.Name)];

    /// <summary>A distribution from the reference files' notation, such as "p=0.3 theta=0.7".</summary>
    public static LifetimeDistribution Make(string name, string parameters) =>
        new(Named(name), [.. parameters.Split(' ').Select(pair => TestData.Number(pair.Split('=')[1]))]);

    public static LifetimeFit Fit(string file, string model, string? group = null) => TestData.Sample(file, group).Fit(Named(model));

    public static LifetimeSample Complete(params double[] times) => new(times.Select(time => Observation.Failed(time)));
}
