using static LgReliability.Tests.Stress;

namespace LgReliability.Tests;

public class RegressionForecastTests
{
    [Fact]
    public void Each_unit_is_forecast_on_its_own_clock()
    {
        // From survreg's fit, by pweibull.
        var forecast = Capacitors.Fit([ModelCatalog.Default["weibull"]]).Forecast(Capacitors, 100, new() { Periods = 4 });
        Near(8.26784362393, forecast.Total.Expected, 1e-6);
        Near(8.26784362393, forecast.Schedule.Sum(period => period.Failures.Expected), 1e-6);
    }

    [Fact]
    public void Renewal_and_warranty_follow_the_closed_forms_of_the_exponential()
    {
        var rows = Draw(new(3), 2000, 1, [1.5, -0.7], 60);
        var fleet = Fleet(Names(2), rows);
        var fits = fleet.Fit([ModelCatalog.Default["exponential"]]);
        double[] rates =
        [
            .. rows.Where(row => row.Life.IsRunning).Select(row => fits.Groups[0].Best!.At(row.Conditions).Distribution!.Hazard(1)),
        ];
        Near(300 * rates.Sum(), fits.Forecast(fleet, 300, new() { Renew = true }).Total.Expected, 1e-3);
        Near(rates.Sum(rate => 1 - Math.Exp(-20 * rate)), fits.Forecast(fleet, 300, new() { Warranty = 80 }).Total.Expected, 1e-9);
    }

    [Fact]
    public void The_interval_carries_the_error_of_the_coefficients()
    {
        var fits = Fleet(["x"], Draw(new(4), 200, 1, [1], 1e9)).Fit([ModelCatalog.Default["exponential"]]);
        var far = Fleet(["x"], [(Observation.Running(0, 100_000_000), [5])]);
        var total = fits.Forecast(far, 100).Total;

        // So many units leave hardly any chance in the count, and its interval is that of the share failed.
        var survival = fits.Groups[0].Best!.At(5).SurvivalInterval(100);
        Near(1e8 * (1 - survival.Upper), total.Lower, 0.03);
        Near(1e8 * (1 - survival.Lower), total.Upper, 0.03);
    }

    [Theory]
    [InlineData("lg")]
    [InlineData("el")]
    public void A_model_with_an_intercept_forecasts_about_as_Weibull_does(string model)
    {
        var total = Capacitors.Fit([ModelCatalog.Default[model]]).Forecast(Capacitors, 100).Total;
        Assert.InRange(total.Expected, 6, 11);
        Assert.InRange(total.Lower, 1, 5);
        Assert.InRange(total.Upper, 12, 20);
    }
}
