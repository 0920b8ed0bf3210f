namespace LgReliability.Tests;

/// <summary>Forecasts under a named model, for groups that rest on the fit to all rows.</summary>
public class BorrowingTests
{
    // At the others' mean rate the sound group would have had some 20 failures, so its own rate is far lower.
    [Fact]
    public void A_group_without_failures_may_stay_without_where_groups_differ()
    {
        var sound = StandIn(othersFailures: [2, 5, 10, 20, 40, 60], age: 1);
        Assert.InRange(sound.Expected, 10, 30);
        Assert.Equal(0, sound.Lower);
    }

    // A new group's 100 units then have a binomial count with a risk of about 1 − exp(−20/90) = 0.2, whose interval is 12 to 28.
    [Fact]
    public void The_pooled_fit_speaks_for_a_new_group_where_groups_are_alike()
    {
        var fresh = StandIn(othersFailures: [20, 20, 20, 20, 20, 20], age: 1e-6);
        Assert.InRange(fresh.Lower, 10, 12);
        Assert.InRange(fresh.Upper, 28, 30);
    }

    // Ten failures say little of the shape, and dividing them into groups cannot tell more.
    [Fact]
    public void Partial_pooling_is_no_surer_of_the_total_than_one_fit_to_all_rows()
    {
        FailureForecast Total(int groups)
        {
            var builder = new FleetBuilder();
            for (int unit = 0; unit < 800; unit++)
                builder.Add($"{unit % groups}", unit < 10 ? Observation.Failed(Math.Cbrt((unit + 0.5) / 10)) : Observation.Running(1));
            var fleet = builder.Build();
            return fleet.Fit("weibull", new() { Pooling = Pooling.Partial }).Forecast(fleet, 2).Total;
        }

        var (one, many) = (Total(groups: 1), Total(groups: 40));
        Assert.True((double)many.Upper / many.Lower >= (double)one.Upper / one.Lower, $"{many} against {one}");
    }

    /// <summary>The forecast for a group of 100 without failures, beside groups of 100 that were watched to the age 1.</summary>
    private static FailureForecast StandIn(int[] othersFailures, double age)
    {
        var builder = new FleetBuilder();
        builder.Add("without", Observation.Running(age, 100));
        foreach (var (group, failures) in othersFailures.Index())
        {
            builder.Add($"{group}", Observation.Failed(0.5, failures));
            builder.Add($"{group}", Observation.Running(1, 100 - failures));
        }

        var fleet = builder.Build();
        var forecast = fleet.Fit("exponential").Forecast(fleet, 1).Groups[0];
        Assert.Equal(FitSource.Pooled, forecast.Source);
        return forecast.Failures;
    }
}
