using Microsoft.ML;

namespace LgReliability.ML.Tests;

/// <summary>Model files of format version 2, made from the capacitors.</summary>
public class Version2FixtureTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Fits_by_group_keep_their_bounds()
    {
        foreach (var scored in Scored("groups", new() { Model = "170C-350V", Time = 500 }))
        {
            // The limit law, with the c of reference/fits.json.
            Near.Relative(1 / (1 + 5.3816933270680884e-06 * (500 + 125_000)), scored.Column<double>("Survival")[0], 1e-6);
            Assert.InRange(scored.Column<double>("SurvivalLower")[0], 0.1, 0.5);
        }
    }

    [Fact]
    public void A_regression_on_features_is_that_of_survreg()
    {
        foreach (var scored in Scored("features", new() { Celsius = 170, Volts = 200, Time = 1309.91765752 }))
        {
            Near.Relative(1309.91765752, scored.Column<double>("MedianLife")[0], 1e-6);
            Near.Relative(0.5, scored.Column<double>("Survival")[0], 1e-5);
        }
    }

    private IEnumerable<IDataView> Scored(string kind, Unit unit)
    {
        var loaded = _ml.Model.Load(TestData.PathOf($"fixtures/model-v2-{kind}.zip"), out _);
        return new[] { loaded, _ml.Model.RestoreLifetime(loaded) }.Select(model => model.Transform(new[] { unit }.View()));
    }
}
