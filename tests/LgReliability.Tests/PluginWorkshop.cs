using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace LgReliability.Tests;

/// <summary>Each test compiles real assemblies into a folder, beside a sound plugin that must load whatever else happens.</summary>
public abstract class PluginWorkshop : IDisposable
{
    private protected const string Export = "[System.Composition.Export(typeof(LgReliability.IDistributionModel))]";

    private static readonly string[] Platform =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileNameWithoutExtension(path)
                    is "System.Private.CoreLib"
                        or "System.Runtime"
                        or "System.Collections"
                        or "System.Composition.AttributedModel"
                        or "LgReliability.Abstractions"
                        or "LgReliability"
            ),
    ];

    private protected PluginWorkshop() => File.Copy(Path.Combine(TestData.Built("samples/Gompertz"), "Gompertz.dll"), Folder["Gompertz.dll"]);

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string Helper(int version) =>
        $"[assembly: System.Reflection.AssemblyVersion(\"{version}.0.0.0\")] public static class Helper {{ public static double Factor() => {version}; }}";

    private protected static string Model(string name, string factor = "1", string members = "", string attribute = Export) =>
        $$"""
            {{attribute}}
            public class {{name}} : LgReliability.IDistributionModel
            {
                {{members}}
                public string Name => "{{name}}";
                public IReadOnlyList<LgReliability.Parameter> Parameters => new[] { LgReliability.Parameter.Positive("rate") };
                public double LogSurvival(double time, LgReliability.ParameterValues values) => -values[0] * time * {{factor}};
                public double LogHazard(double time, LgReliability.ParameterValues values) => Math.Log(values[0] * {{factor}});
                public IEnumerable<double[]> StartingValues(LgReliability.LifetimeSample sample) => new[] { new[] { 1 / sample.MeanLife } };
            }
            """;

    private protected string Compile(string file, string source, params string[] dependencies)
    {
        var references = dependencies
            .Concat(Platform)
            .DistinctBy(Path.GetFileName)
            .Where(path => Path.GetFileName(path) != Path.GetFileName(file));
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(file),
            [CSharpSyntaxTree.ParseText($"using System; using System.Collections.Generic; {source}")],
            references.Select(path => MetadataReference.CreateFromImage(File.ReadAllBytes(path))),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[file])!);
        var result = compilation.Emit(Folder[file]);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return Folder[file];
    }

    private protected ModelCatalog Load()
    {
        var catalog = ModelCatalog.Load(Folder.Path);
        Assert.NotNull(catalog.Find("gompertz"));
        return catalog;
    }

    private protected void Reports(string file, string cause, params string[] survivors)
    {
        using var catalog = Load();
        Assert.Equal(Folder[file], Assert.Single(catalog.Problems).File);
        Assert.Contains(cause, catalog.Problems[0].Cause);
        Assert.Equal(["gompertz", .. survivors], catalog.Models.Except(ModelCatalog.Default.Models).Select(model => model.Name));
    }
}
