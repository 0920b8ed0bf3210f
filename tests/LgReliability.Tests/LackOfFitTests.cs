using LgReliability.Distributions;

namespace LgReliability.Tests;

public class LackOfFitTests
{
    [Theory, InlineData(false), InlineData(true)]
    public void A_true_model_is_rejected_about_one_time_in_twenty(bool isInspected)
    {
        double[] pValues = [.. Enumerable.Range(0, 1500).Select(seed => new LifetimeSample(Weibull(80, seed, isInspected)).Fit(Models.Named("weibull")).TestLackOfFit()!.PValue)];
        Assert.InRange(pValues.Count(p => p < 0.05) / 1500.0, 0.03, 0.07);
        Assert.InRange(pValues.Count(p => p < 0.5) / 1500.0, 0.44, 0.56);
    }

    [Fact]
    public void On_few_inspections_it_is_the_test_against_one_probability_for_each()
    {
        // 1,000 units are seen at ages 1 and 2. The exponential's one probability is 400/1900, against 100/1000 and 300/900.
        var test = new LifetimeSample([new(0, 1, 100), new(1, 2, 300), Observation.Running(2, 600)]).Fit(Models.Named("exponential")).TestLackOfFit()!;
        static double LogLikelihood(double failed, double units) => failed * Math.Log(failed / units) + (units - failed) * Math.Log(1 - failed / units);
        Assert.Equal(1, test.DegreesOfFreedom);
        Near.Relative(2 * (LogLikelihood(100, 1000) + LogLikelihood(300, 900) - LogLikelihood(400, 1900)), test.Statistic, 0.005);
    }

    [Fact]
    public void There_is_no_test_where_the_data_cannot_contradict_the_model()
    {
        Assert.Null(new LifetimeSample([new(0, 1, 100), new(1, 2, 300), Observation.Running(2, 600)]).Fit(Models.Named("weibull")).TestLackOfFit());
        Assert.Null(Models.Complete(1, 2, 3, 5).Fit(Models.Named("weibull")).TestLackOfFit());
    }

    [Fact]
    public void LG_is_flagged_on_the_most_common_drive() =>
        Assert.InRange(Models.Fit("data/backblaze-2017.csv", "lg", "ST4000DM000").TestLackOfFit()!.PValue, 0, 1e-20);

    [Fact]
    public void One_warning_covers_all_groups_names_a_better_model_and_survives_saving()
    {
        var fits = Fleet(40).Fit("lindley");
        string warning = Assert.Single(fits.GetWarnings(TestContext.Current.CancellationToken));
        Assert.Matches("^lindley does not fit 40 of the 40 groups.* (?!lindley)[a-z]+ fits better there.*the unit of time matters", warning);

        using var stream = new MemoryStream();
        fits.Save(stream);
        stream.Position = 0;
        Assert.Equal([warning], FleetFit.Load(stream, ModelCatalog.Default).GetWarnings(TestContext.Current.CancellationToken));
    }

    [Fact]
    public void The_rejections_that_chance_brings_among_many_groups_give_no_warning()
    {
        var fits = Fleet(300).Fit("weibull");
        Assert.Contains(fits.Groups, group => group.Best!.TestLackOfFit()!.PValue < 0.05);
        Assert.Empty(fits.GetWarnings(TestContext.Current.CancellationToken));
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Only_the_Lindley_family_lacks_a_free_scale(string model) =>
        Assert.Equal(model is not ("lg" or "lindley" or "el"), TimeScale.IsFree(Models.Named(model)));

    private static Fleet Fleet(int groups) =>
        Enumerable.Range(0, groups).SelectMany(group => Weibull(150, group, false).Select(row => ((string?)$"{group}", row))).ToFleet();

    private static IEnumerable<Observation> Weibull(int units, int seed, bool isInspected)
    {
        var random = new Random(seed * 7919);
        for (int i = 0; i < units; i++)
        {
            double life = 100 * Math.Pow(-Math.Log(random.NextDouble()), 1 / 0.8),
                age = 20 * random.Next(1, 10);
            yield return life > age ? Observation.Running(age)
                : isInspected ? new(20 * Math.Floor(life / 20), 20 * Math.Floor(life / 20) + 20)
                : Observation.Failed(life);
        }
    }
}
