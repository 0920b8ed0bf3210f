using System.Composition.Hosting;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace LgReliability.Tests;

public sealed class PluginLoadingTests : PluginWorkshop
{
    [Fact]
    public void The_sample_plugin_conforms_and_fits_interval_data()
    {
        using var catalog = ModelCatalog.Load(TestData.Built("samples/Gompertz"));
        Assert.Empty(catalog.Problems);
        Assert.All(ConformanceCheck.Run(catalog["gompertz"]), check => Assert.True(check.Fault is null, check.Fault));

        // Two inspections determine both parameters: H(1) = ln(10/9) and H(2) = ln 2 give e^growth = H(2)/H(1) − 1.
        var fit = new LifetimeSample([Observation.FailedBefore(1, 10), new(1, 2, 40), Observation.Running(2, 50)]).Fit(catalog["gompertz"]);
        Near.Relative(Math.Log(Math.Log(2) / Math.Log(10.0 / 9) - 1), fit.Parameters["growth"], 1e-6);
    }

    [Fact]
    public void An_undeclared_edge_is_still_reported_as_a_boundary()
    {
        // A falling hazard sends Gompertz to growth = 0, the exponential.
        using var catalog = ModelCatalog.Load(Folder.Path);
        var fit = TestData.Sample("hard/heavy-tail.csv").Fit(catalog["gompertz"]);
        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.Contains("growth → 0", fit.Message);
        Near.Absolute(-60 * (1 + Math.Log(fit.Sample!.MeanLife)), fit.LogLikelihood, 1e-6);
    }

    [Fact]
    public void Corrupt_and_native_files_are_reported()
    {
        Folder.Write("Text.dll", "not a library");
        Folder.Write("Half.dll", File.ReadAllBytes(Folder["Gompertz.dll"])[..1000]);
        File.Copy(Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "*clrjit*")[0], Folder["Native.dll"]);
        using var catalog = Load();
        Assert.Equal(
            ["Half.dll", "Native.dll", "Text.dll"],
            catalog
                .Problems.Where(problem => problem.Cause.Contains("corrupt, or a native"))
                .Select(problem => Path.GetFileName(problem.File))
        );
    }

    [Fact]
    public void A_corrupt_deps_file_is_reported()
    {
        Compile("Plugin.dll", Model("one"));
        Folder.Write("Plugin.deps.json", "{ oops");
        Reports("Plugin.dll", ".deps.json");
    }

    [Fact]
    public void A_throwing_constructor_spares_its_siblings()
    {
        Compile(
            "Plugin.dll",
            Model("angry", members: "public angry() => throw new InvalidOperationException(\"No licence.\");") + Model("calm")
        );
        Reports("Plugin.dll", "angry could not be created: InvalidOperationException: No licence.", "calm");
    }

    [Fact]
    public void A_missing_dependency_is_found_at_load_time()
    {
        Compile("Plugin.dll", Model("needy", factor: "Helper.Factor()") + Model("frugal"), Compile("Helper.dll", Helper(1)));
        File.Delete(Folder["Helper.dll"]);
        Reports("Plugin.dll", "dependency Helper 1.0.0.0 is missing", "frugal");
    }

    [Fact]
    public void A_duplicate_name_is_reported_and_the_first_stays()
    {
        Compile("Plugin.dll", Model("Weibull"));
        Reports("Plugin.dll", "'Weibull' is already taken by LgReliability.Plugins.Classic.dll");
    }

    [Fact]
    public void A_newer_contract_is_reported()
    {
        string contract = Compile(
            "next/LgReliability.Abstractions.dll",
            "[assembly: System.Reflection.AssemblyVersion(\"9.0.0.0\")] public interface INext { }"
        );
        Compile("Plugin.dll", "public class Next : INext { }", contract);
        Directory.Delete(Folder["next"], recursive: true);
        Reports("Plugin.dll", "version 9.0.0.0 of the contract");
    }

    [Theory, InlineData("double.NaN", "returned NaN"), InlineData("int.Parse(\"x\")", "threw FormatException")]
    public void A_model_that_breaks_in_a_fit_stops_no_other(string factor, string cause)
    {
        Compile("Plugin.dll", Model("broken", factor));
        using var catalog = Load();
        var group = TestData
            .Fleet("samples/generator-fans.csv")
            .Fit([catalog["broken"], catalog["weibull"]], null, TestContext.Current.CancellationToken)
            .Groups[0];
        Assert.Equal([FitStatus.Converged, FitStatus.Failed], group.Fits.Select(fit => fit.Status));
        Assert.Contains($"broken (Plugin.dll) {cause}", group["broken"].Message);
    }

    [Fact]
    public void Two_plugins_use_different_versions_of_one_dependency()
    {
        foreach (int version in new[] { 1, 2 })
            Compile($"v{version}/Plugin.dll", Model($"v{version}", "Helper.Factor()"), Compile($"v{version}/Helper.dll", Helper(version)));
        using var catalog = Load();
        Assert.Empty(catalog.Problems);
        Assert.Equal([1, 2], new[] { "v1", "v2" }.Select(name => new LifetimeDistribution(catalog[name], 1).CumulativeHazard(1)));
    }

    [Fact]
    public void Disposing_of_the_catalog_unloads_its_plugins()
    {
        var (catalog, context) = UseAndDispose(Folder.Path);
        for (int i = 0; i < 20 && context.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(context.IsAlive);
        Assert.Throws<ObjectDisposedException>(() => catalog.Models);
    }

    [Fact]
    public void A_host_with_its_own_container_imports_the_contract()
    {
        using var container = new ContainerConfiguration().WithAssemblies(ModelCatalog.BundledAssemblies).CreateContainer();
        using var catalog = new ModelCatalog(container.GetExports<IDistributionModel>());
        Assert.Equal(8, catalog.Models.Count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (ModelCatalog, WeakReference) UseAndDispose(string folder)
    {
        using var catalog = ModelCatalog.Load(folder);
        StorageTests.Text(TestData.Fleet("samples/capacitor.csv").Fit([catalog["gompertz"]]));
        return (
            catalog,
            new WeakReference(AssemblyLoadContext.GetLoadContext(catalog["gompertz"].GetType().Assembly), trackResurrection: true)
        );
    }
}
