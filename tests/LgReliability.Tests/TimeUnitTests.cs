namespace LgReliability.Tests;

/// <summary>Fits made in days meet ages in hours.</summary>
public class TimeUnitTests
{
    private static readonly FleetFit InDays = Units("a", TimeUnit.Days, 1).Fit("lindley");

    [Fact]
    public void The_unit_survives_saving_and_merging()
    {
        var loaded = StorageTests.Parse(StorageTests.Text(InDays));
        Assert.Equal(TimeUnit.Days, loaded.Unit);
        Assert.Equal(TimeUnit.Days, FleetFit.Merge([Units("b", null, 1).Fit("lindley"), loaded]).Unit);
        Assert.Null(FleetFit.Load(TestData.PathOf("fixtures/fits-v1.json"), ModelCatalog.Default).Unit);
    }

    [Fact]
    public void Fits_in_different_units_are_not_merged()
    {
        var inHours = Units("b", TimeUnit.Hours, 24).Fit("lindley");
        Assert.Contains("Days and Hours", Assert.Throws<ArgumentException>(() => FleetFit.Merge([InDays, inHours])).Message);
        Assert.Contains("Days and Hours", Assert.Throws<ArgumentException>(() => FleetFit.Merge([InDays], pooled: inHours)).Message);
    }

    [Fact]
    public void A_forecast_converts_ages_and_horizon_since_Lindley_has_no_scale()
    {
        double theta = InDays.Groups[0].Best!.Parameters["theta"];
        double Survival(double days) => (1 + theta * days / (1 + theta)) * Math.Exp(-theta * days);
        var forecast = InDays.Forecast(Units("a", TimeUnit.Hours, 24), horizon: 48, null, TestContext.Current.CancellationToken);
        Near.Relative(10 * (1 - Survival(6) / Survival(4)), forecast.Total.Expected, 1e-9);
    }

    private static Fleet Units(string group, TimeUnit? unit, double perDay)
    {
        var builder = new FleetBuilder { Unit = unit };
        builder.Add(group, Observation.Failed(2 * perDay, 5));
        builder.Add(group, new Observation(3 * perDay, 5 * perDay, 5));
        builder.Add(group, Observation.Running(4 * perDay, 10));
        return builder.Build();
    }
}
