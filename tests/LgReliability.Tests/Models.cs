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

internal static class FleetShorthands
{
    public static FleetFit Fit(this Fleet fleet, string models, FitOptions? options = null) =>
        fleet.Fit(models.Split(',').Select(Models.Named), options, TestContext.Current.CancellationToken);

    public static FleetForecast Foresee(this FleetFit fits, Fleet fleet, double horizon) =>
        fits.Forecast(fleet, horizon, null, TestContext.Current.CancellationToken);

    public static Fleet ToFleet(this IEnumerable<(string? Group, Observation Observation)> rows)
    {
        var builder = new FleetBuilder();
        foreach (var (group, observation) in rows)
            builder.Add(group, observation);
        return builder.Build();
    }
}
