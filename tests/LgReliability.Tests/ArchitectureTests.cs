using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace LgReliability.Tests;

/// <summary>
/// Holds the core's source to the layers in docs/contributing.md. Public types share one namespace, so only their files tell their layer,
/// and a test of the compiled assembly could not see it.
/// </summary>
public class ArchitectureTests
{
    private static readonly string Core = Path.Combine(TestData.Root, "src", "LgReliability");

    /// <summary>From the lowest up. A folder may use itself and the layers below its own.</summary>
    private static readonly string[][] Layers =
    [
        ["Numerics", "Hosting"],
        ["Distributions", "Data", "Formulas"],
        ["Fitting"],
        ["Shrinkage", "Smoothing", "Inference", "Nonparametric", "Derivation"],
        ["Regression"],
        ["Catalog", "Conformance", "Forecasting"],
        ["Storage"],
        ["Fits"],
        ["Backtesting", "Repairs"],
    ];

    private static readonly SyntaxTree[] Sources =
    [
        .. Directory
            .EnumerateFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Core, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Path.Combine(Core, path)), path: path)),
    ];

    [Fact]
    public void Every_folder_has_a_layer() => Assert.All(Sources, source => Assert.True(LayerOf(source) >= 0, source.FilePath));

    [Fact]
    public void A_folder_uses_only_the_layers_below_it() => Assert.Empty(Violations(Sources));

    [Theory]
    [InlineData("Fitting", "LifetimeFit? fit = null", "LifetimeFit")]
    [InlineData("Numerics", "var status = FitStatus.Failed", "FitStatus")]
    [InlineData("Data", "var fit = new LifetimeSample([]).Fit(null)", "FittingExtensions")]
    [InlineData("Inference", "var curve = SurvivalCurve.Estimate(null)", "SurvivalCurve")]
    public void A_planted_use_from_above_or_beside_is_found(string folder, string statement, string type)
    {
        var planted = CSharpSyntaxTree.ParseText(
            $"namespace LgReliability; class Planted {{ void Use() {{ {statement}; }} }}",
            path: $"{folder}/Planted.cs",
            cancellationToken: TestContext.Current.CancellationToken
        );
        Assert.Contains($"{folder}/Planted.cs uses {type}", Violations([planted], Sources));
    }

    [Fact]
    public void An_internal_type_has_its_folders_namespace_and_every_type_lives_in_one_folder()
    {
        var compilation = Compile(Sources);
        var types = Sources.SelectMany(source =>
            source
                .GetRoot()
                .DescendantNodes()
                .OfType<BaseTypeDeclarationSyntax>()
                .Select(type => (Folder: FolderOf(source), Type: compilation.GetSemanticModel(source).GetDeclaredSymbol(type)!))
        );
        Assert.All(types, found =>
        {
            Assert.Single(found.Type.Locations.Select(place => FolderOf(place.SourceTree!)).Distinct());
            if (found.Type is { ContainingType: null, DeclaredAccessibility: not Accessibility.Public })
                Assert.StartsWith($"LgReliability.{found.Folder}.", found.Type.ToDisplayString());
        });
    }

    private static string FolderOf(SyntaxTree source) => source.FilePath.Split('/')[0];

    private static int LayerOf(SyntaxTree source) => Array.FindIndex(Layers, layer => layer.Contains(FolderOf(source)));

    private static CSharpCompilation Compile(IEnumerable<SyntaxTree> sources) =>
        CSharpCompilation.Create(
            "LgReliability",
            sources.Append(
                CSharpSyntaxTree.ParseText(
                    "global using System; global using System.IO; global using System.Linq; global using System.Threading; global using System.Collections.Generic;"
                )
            ),
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
                .Split(Path.PathSeparator)
                .Where(path => Path.GetFileName(path) != "LgReliability.dll")
                .Select(path => MetadataReference.CreateFromFile(path))
        );

    private static List<string> Violations(SyntaxTree[] users, params SyntaxTree[] others)
    {
        var compilation = Compile(users.Concat(others));
        return
        [
            .. (
                from user in users
                let meaning = compilation.GetSemanticModel(user)
                from name in user.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                let found = meaning.GetSymbolInfo(name)
                let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
                let type = symbol as INamedTypeSymbol ?? symbol?.ContainingType
                let home = type?.Locations.FirstOrDefault()?.SourceTree
                where home is not null && FolderOf(home) != FolderOf(user) && LayerOf(home) >= LayerOf(user)
                select $"{user.FilePath} uses {type.Name}"
            ).Distinct(),
        ];
    }
}
