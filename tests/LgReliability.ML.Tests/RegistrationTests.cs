using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.ML;

namespace LgReliability.ML.Tests;

/// <summary>A stock-loaded model outlives the plugins that were registered for it. Registrations hold for the process, so these run alone.</summary>
[CollectionDefinition(DisableParallelization = true), Collection(typeof(RegistrationTests))]
public class RegistrationTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void A_model_that_is_still_held_does_not_keep_a_disposed_catalog_loaded()
    {
        var (model, context) = ScoreAndDispose();
        for (int i = 0; i < 20 && context.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(context.IsAlive);
        GC.KeepAlive(model);
    }

    [Fact]
    public void A_loaded_model_follows_the_latest_registration()
    {
        var data = Units.Tiny().View();
        using ModelCatalog first = new([new Scaled(1)]), second = new([new Scaled(2)]);
        using var registration = _ml.Model.RegisterLifetimeModels(first);
        var model = _ml.Reloaded(_ml.Transforms.FitLifetime(Units.ByModel with { Models = ["scaled"], Catalog = first }).Fit(data));
        double Hazard() => model.Transform(data).Column<double>("Hazard")[0];
        Near.Relative(0.25, Hazard(), 1e-6);
        using (_ml.Model.RegisterLifetimeModels(second))
            Near.Relative(0.5, Hazard(), 1e-6);
        Near.Relative(0.25, Hazard(), 1e-6);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private (ITransformer, WeakReference) ScoreAndDispose()
    {
        var data = Units.Capacitors().View();
        using var catalog = ModelCatalog.Load(TestData.Built("samples/Gompertz"));
        using var registration = _ml.Model.RegisterLifetimeModels(catalog);
        var model = _ml.Reloaded(_ml.Transforms.FitLifetime(Units.ByModel with { Models = ["gompertz"], Catalog = catalog }).Fit(data));
        Assert.Equal(64, model.Transform(data).Column<double>("Survival").Length);
        return (model, new(AssemblyLoadContext.GetLoadContext(catalog["gompertz"].GetType().Assembly), trackResurrection: true));
    }

    private sealed class Scaled(double factor) : IDistributionModel
    {
        public string Name => "scaled";

        public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate")];

        public double LogSurvival(double time, ParameterValues values) => -factor * values[0] * time;

        public double LogHazard(double time, ParameterValues values) => Math.Log(factor * values[0]);

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [[1]];
    }
}
