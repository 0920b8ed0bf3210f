namespace LgReliability.Tests;

/// <summary>A host that outlives its plugins' files. A model's H(1) at rate 1 is the factor that it was compiled with.</summary>
public sealed class PluginUpdateTests : PluginWorkshop
{
    private const string Neighbour =
        "double.Parse(System.IO.File.ReadAllText(System.IO.Path.ChangeExtension(GetType().Assembly.Location, \"txt\")))";

    [Theory, InlineData(true, "1"), InlineData(false, "1"), InlineData(true, Neighbour), InlineData(false, Neighbour)]
    public void A_new_build_is_loaded_and_the_old_one_keeps_running(bool isMoved, string times)
    {
        Folder.Write("Plugin.txt", "1");
        Compile("Plugin.dll", Model("live", $"Helper.Factor() * 3 * {times}"), Compile("Helper.dll", Helper(1)));
        IDistributionModel old;
        using (var first = Load())
            old = first["live"];

        Compile("a/b/Plugin.dll", Model("live", $"Helper.Factor() * 5 * {times}"), Compile("a/b/Helper.dll", Helper(2)));
        foreach (string file in new[] { "Plugin.dll", "Helper.dll" })
        {
            if (isMoved)
                File.Move(Folder[$"a/b/{file}"], Folder[file], overwrite: true);
            else
                Folder.Write(file, File.ReadAllBytes(Folder[$"a/b/{file}"]));
        }

        using var second = Load();
        Assert.Empty(second.Problems);
        Assert.Equal((3, 10), (Factor(old), Factor(second["live"])));
    }

    [Fact]
    public void A_model_held_after_disposal_reaches_the_dependency_of_its_dependency()
    {
        CompileChain();
        IDistributionModel held;
        using (var catalog = Load())
            held = catalog["deep"];
        Assert.Equal(7, Factor(held));
    }

    [Fact]
    public void A_missing_dependency_of_a_dependency_is_reported()
    {
        CompileChain();
        File.Delete(Folder["Helper.dll"]);
        Reports("Plugin.dll", "dependency Helper 7.0.0.0, which Middle needs, is missing");
    }

    private static double Factor(IDistributionModel model) => new LifetimeDistribution(model, 1).CumulativeHazard(1);

    private void CompileChain()
    {
        string helper = Compile("Helper.dll", Helper(7));
        string middle = Compile("Middle.dll", "public static class Middle { public static double Factor() => Helper.Factor(); }", helper);
        Compile("Plugin.dll", Model("deep", "Middle.Factor()"), middle);
    }
}
