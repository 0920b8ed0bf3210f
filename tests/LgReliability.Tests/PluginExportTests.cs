namespace LgReliability.Tests;

/// <summary>However a model is offered, it loads once, or is reported with its cure.</summary>
public sealed class PluginExportTests : PluginWorkshop
{
    private static readonly string Plain = Model("plain", attribute: "");

    [Theory]
    [InlineData($"public class Shelf {{ {Export} public plain One => new(); }}")]
    [InlineData($"public class Shelf {{ {Export} public LgReliability.IDistributionModel One {{ get; }} = new plain(); }}")]
    [InlineData($"{Export} public class Heir : plain {{ }}")]
    public void Any_valid_export_loads(string export)
    {
        Compile("Plugin.dll", Plain + export);
        Loads("plain");
    }

    [Fact]
    public void A_model_may_come_from_a_library_beside_the_plugin()
    {
        Compile("Plugin.dll", $"{Export} public class Heir : plain {{ }}", Compile("Library.dll", Plain));
        Loads("plain");
    }

    [Theory]
    [InlineData("", "plain is a model, but is not exported; write [Export(typeof(IDistributionModel))]")]
    [InlineData($"public class Shelf {{ {Export} public static plain One => new(); }}", "Shelf.One cannot be exported")]
    [InlineData($"public class Shelf {{ {Export} internal plain One => new(); }}", "Shelf.One cannot be exported")]
    [InlineData("public class Shelf { [System.Composition.Export] public plain One => new(); }", "not exported as the contract")]
    [InlineData($"{Export} public class Open<T> : plain {{ }}", "Open`1 cannot be exported")]
    public void A_model_that_MEF_passes_over_is_reported(string export, string cause)
    {
        Compile("Plugin.dll", Plain + Model("sound") + export);
        Reports("Plugin.dll", cause, "sound");
    }

    [Fact]
    public void The_attribute_of_the_older_MEF_is_reported()
    {
        string older = Compile(
            "System.ComponentModel.Composition.dll",
            "namespace System.ComponentModel.Composition { public class ExportAttribute(Type type) : Attribute { } }"
        );
        Compile("Plugin.dll", Model("old", attribute: Export.Replace("System.", "System.ComponentModel.")), older);
        Reports("Plugin.dll", "old has the attribute of System.ComponentModel.Composition; take that of System.Composition");
    }

    [Fact]
    public void A_contract_that_was_compiled_in_is_reported()
    {
        Compile("Plugin.dll", "namespace LgReliability { public interface IDistributionModel { } }");
        Reports("Plugin.dll", "reference the package LgReliability.Abstractions");
    }

    [Fact]
    public void A_model_that_serves_another_or_is_marked_is_no_problem()
    {
        string marked = Model("marked", attribute: "[System.Composition.PartNotDiscoverable]");
        Compile("Plugin.dll", Plain + marked + Model("outer", members: "public object Inner = new plain();"));
        Loads("outer");
    }

    [Fact]
    public void A_plugin_that_ships_the_library_uses_that_of_the_host()
    {
        foreach (var assembly in ModelCatalog.BundledAssemblies.Append(typeof(ModelCatalog).Assembly))
            File.Copy(assembly.Location, Folder[Path.GetFileName(assembly.Location)]);
        Compile("Plugin.dll", Model("user", members: "public static object Seen => LgReliability.ModelCatalog.Default;"));
        Loads("user");
        using var catalog = Load();
        Assert.Same(ModelCatalog.Default, catalog["user"].GetType().GetProperty("Seen")!.GetValue(null));
    }

    [Fact]
    public void The_folder_of_the_application_has_no_problems()
    {
        using var catalog = ModelCatalog.Load(AppContext.BaseDirectory);
        Assert.Empty(catalog.Problems);
        Assert.Equal(ModelCatalog.Default.Models, catalog.Models);
    }

    private void Loads(string name)
    {
        using var catalog = Load();
        Assert.Empty(catalog.Problems);
        Assert.Equal(["gompertz", name], catalog.Models.Except(ModelCatalog.Default.Models).Select(model => model.Name));
    }
}
