namespace LgReliability.Tests;

/// <summary>The families that a catalog finds by name but does not list, and the wide ranking.</summary>
public class UnlistedModelTests
{
    // From the definitions, by mpmath at 120 digits.
    [Theory]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=0.7", 0.0001, -4.4188580653418556e-13, 1.2625303509523054e-08)]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=0.7", 3, -1.1029458883250611, 0.7540028444693725)]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=0.7", 500, -3014.0606184668663, 8.4597620706682)]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=-1.5", 1, -1.8685129349200663e-05, 0.0005287779144636231)]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=-1.5", 3, -0.4676415266941876, 0.3518787261686331)]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=-1.5", 1e+250, -766.4341018254206, 1.3333333333333335e-250)]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=0", 9, -4.788771493618837, 0.6059621136976797)]
    [InlineData("gengamma", "mu=1 sigma=0.5 q=0.02", 9, -4.859713405403527, 0.6210501789612067)]
    [InlineData("birnbaumsaunders", "alpha=0.6 beta=20", 0.5, -4.454826262317006e-25, 4.9926986193994343e-23)]
    [InlineData("birnbaumsaunders", "alpha=0.6 beta=20", 30, -1.3938377925035026, 0.07232806992156428)]
    [InlineData("birnbaumsaunders", "alpha=0.6 beta=20", 10000000.0, -694449.6576140102, 0.06944449444429467)]
    [InlineData("inversegaussian", "mean=10 lambda=25", 0.2, -6.049486276871476e-28, 1.9046220172154855e-25)]
    [InlineData("inversegaussian", "mean=10 lambda=25", 12, -1.2895678685658745, 0.1671339999246847)]
    [InlineData("inversegaussian", "mean=10 lambda=25", 10000.0, -1258.5480169642435, 0.12514975553384622)]
    [InlineData("inversegaussian", "mean=10 lambda=25", 1000000000000.0, -125000000036.17659, 0.1250000000015)]
    [InlineData("inversegaussian", "mean=10 lambda=1e-9", 50, -12.543463798834122, 0.010000280252348144)]
    [InlineData("expweibull", "shape=2 scale=5 power=0.3", 1e-30, -3.807307877431757e-19, 228438472645.90543)]
    [InlineData("expweibull", "shape=2 scale=5 power=0.3", 4, -1.602904903042601, 0.4248549916292158)]
    [InlineData("expweibull", "shape=2 scale=5 power=0.3", 900, -32401.203972804327, 72.0)]
    public void Both_tails_keep_their_digits(string name, string values, double age, double logSurvival, double hazard)
    {
        var life = Models.Make(name, values);
        Near.Relative(logSurvival, life.LogSurvival(age), 1e-9);
        Near.Relative(hazard, life.Hazard(age), 1e-9);
    }

    // SciPy's gengamma, fatiguelife, invgauss and exponweib, maximised by Nelder-Mead.
    [Theory]
    [InlineData("gengamma", -317.017444)]
    [InlineData("birnbaumsaunders", -320.3280435)]
    [InlineData("inversegaussian", -322.2479518)]
    [InlineData("expweibull", -317.0334097)]
    public void The_fit_is_SciPys(string name, double logLikelihood)
    {
        Near.Absolute(logLikelihood, Models.Fit("samples/bank-waiting.csv", name).LogLikelihood, 1e-6);
        Assert.DoesNotContain(ModelCatalog.Default.Models, model => model.Name == name);
    }

    [Theory]
    [InlineData("gengamma")]
    [InlineData("cure:weibull")]
    [InlineData("wide")]
    [InlineData("mix")]
    public void A_plugin_keeps_its_name(string name)
    {
        var own = new Renamed(Models.Named("exponential"), name);
        var catalog = new ModelCatalog([.. ModelCatalog.Default.Models, own]);
        Assert.Empty(catalog.Problems);
        Assert.Same(own, Assert.Single(catalog.Choose(name)));
        Assert.Equal(["rate", "threshold"], catalog[$"shift:{name}"].Parameters.Select(parameter => parameter.Name));
    }

    [Fact]
    public void Wide_adds_to_all_what_the_failures_can_support()
    {
        var (all, wide) = (ModelCatalog.Default.Choose("all"), ModelCatalog.Default.Choose("wide"));
        Assert.Equal(ModelCatalog.Default.Models, all);
        Assert.Equal(all, wide.Take(8));

        // The fans have 12 failures.
        var fleet = TestData.Fleet("samples/generator-fans.csv");
        var fits = fleet.Fit(wide).Pooled;
        Assert.True(fits["inversegaussian"].HasEstimate);
        Assert.Contains("5 failures for each parameter", fits["cure:weibull"].Message);
        Assert.True(fleet.Fit(ModelCatalog.Default.Choose("wide", "cure:weibull")).Pooled["cure:weibull"].HasEstimate);
    }

    private sealed class Renamed(IDistributionModel model, string name) : IDistributionModel
    {
        public string Name => name;

        public IReadOnlyList<Parameter> Parameters => model.Parameters;

        public double LogSurvival(double time, ParameterValues values) => model.LogSurvival(time, values);

        public double LogHazard(double time, ParameterValues values) => model.LogHazard(time, values);

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) => model.StartingValues(sample);
    }
}
