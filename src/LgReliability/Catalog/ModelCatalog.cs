using System.Reflection;
using System.Text.Json.Serialization;
using LgReliability.Catalog;
using LgReliability.Derivation;
using LgReliability.Distributions;

namespace LgReliability;

/// <summary>The models that MEF found: those that ship with the library, and those in folders that the host names.</summary>
/// <remarks>A plugin is trusted code: it runs with all the rights of the process. Nothing is loaded from a folder that was not named.</remarks>
public sealed class ModelCatalog : IDisposable
{
    private static readonly Lazy<ModelCatalog> Bundled = new(FromBundledAssemblies);
    private static readonly Lazy<IDistributionModel[]> Unlisted = new(() =>
        [.. BundledAssemblies.SelectMany(MefDiscovery.ExportOnRequest).OrderBy(model => model.Name, StringComparer.Ordinal)]
    );

    private readonly List<CatalogEntry> _entries = [];
    private readonly List<PluginProblem> _problems = [];
    private readonly List<PluginLoadContext> _contexts = [];
    private bool _isDisposed;

    /// <summary>Makes a catalog of just these models, such as those that a host's own MEF container imported.</summary>
    public ModelCatalog(IEnumerable<IDistributionModel> models)
    {
        ArgumentNullException.ThrowIfNull(models);
        foreach (var model in models)
            Add(model, model.GetType().Module.ScopeName);
    }

    /// <summary>The models that ship with the library. Disposing of it does nothing.</summary>
    public static ModelCatalog Default => Bundled.Value;

    /// <summary>The assemblies that export the library's models, for a host's own MEF container.</summary>
    public static IReadOnlyList<Assembly> BundledAssemblies =>
        Array.ConvertAll(
            typeof(ModelCatalog)
                .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
                .Single(item => item.Key == "BundledPlugins")
                .Value!.Split(','),
            Assembly.Load
        );

    /// <summary>The models, each with the file that it came from.</summary>
    public IReadOnlyList<CatalogEntry> Entries => _isDisposed ? throw new ObjectDisposedException(nameof(ModelCatalog)) : _entries;

    /// <summary>The models, in the order of <see cref="Entries"/>.</summary>
    [JsonConverter(typeof(BriefJson))]
    public IReadOnlyList<IDistributionModel> Models => [.. Entries.Select(entry => entry.Model)];

    /// <summary>What could not be loaded, and why.</summary>
    public IReadOnlyList<PluginProblem> Problems => _problems;

    /// <summary>The model with this name, as <see cref="Find"/> reads it.</summary>
    /// <exception cref="KeyNotFoundException">There is none; the message says why, or lists those there are.</exception>
    public IDistributionModel this[string name] =>
        FindWhole(name)
        ?? (
            DerivedName.IsOne(name)
                ? DerivedName.Build(name, FindFamily)
                : throw new KeyNotFoundException(
                    $"There is no model named '{name}'. The models are: {string.Join(", ", Families.Select(model => model.Name))}. "
                        + $"Others are built from them: {DerivedName.Forms}."
                )
        );

    private IEnumerable<IDistributionModel> Families => Models.Concat(Unlisted.Value.Where(model => FindEntry(model.Name) is null));

    /// <summary>
    /// Adds the plugins in these folders to the library's own models. Each folder, and each folder directly inside one,
    /// gets its own load context with its own dependencies. What fails to load is listed in <see cref="Problems"/>.
    /// The files stay free to be replaced, and the next call loads the new build.
    /// </summary>
    /// <exception cref="DirectoryNotFoundException">A folder does not exist.</exception>
    public static ModelCatalog Load(params IEnumerable<string> pluginFolders)
    {
        string[] folders = [.. pluginFolders];
        if (Array.Find(folders, folder => !Directory.Exists(folder)) is { } missing)
            throw new DirectoryNotFoundException($"The plugin folder '{missing}' does not exist.");

        var catalog = new ModelCatalog([]);
        catalog._entries.AddRange(Default._entries);
        catalog._problems.AddRange(Default._problems);
        var roots = folders.Select(folder => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        foreach (
            string folder in roots.SelectMany(root => Directory.GetDirectories(root).Order(StringComparer.Ordinal).Prepend(root)).Distinct()
        )
        {
            if (new PluginFolder(folder, catalog.Add, catalog.Report).Load() is { } context)
                catalog._contexts.Add(context);
        }

        return catalog;
    }

    /// <summary>The model with this name, in any letter case, or null.</summary>
    /// <remarks>
    /// Unless a plugin has taken it, a name also gives what is not listed: the library's further families, such as <c>gengamma</c>;
    /// a model built from others, such as <c>cure:weibull</c>; and <c>auto</c>, a hazard of free shape.
    /// </remarks>
    public IDistributionModel? Find(string name)
    {
        try
        {
            return FindWhole(name) ?? (DerivedName.IsOne(name) ? DerivedName.Build(name, FindFamily) : null);
        }
        catch (KeyNotFoundException)
        {
            return null;
        }
    }

    /// <summary>
    /// The models with these names, each once. Unless a plugin has taken it, <c>all</c> stands for <see cref="Models"/>, and <c>wide</c>
    /// for those with further families and derived models, each of which is fitted only to a group with enough failures for it.
    /// </summary>
    /// <exception cref="KeyNotFoundException">A name gives no model; the message says why.</exception>
    public IReadOnlyList<IDistributionModel> Choose(params IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        var further = ScreenedModel.Derived.Select(Find).OfType<IDistributionModel>();
        IEnumerable<IDistributionModel> Named(string name) =>
            (FindEntry(name) is null ? name?.ToLowerInvariant() : null) switch
            {
                "all" => Models,
                "wide" => [.. Models, .. Unlisted.Value.Concat(further).Select(ScreenedModel.Of)],
                _ => [this[name!]],
            };

        // A model that is asked for by name is fitted whatever its failures.
        return
        [
            .. names
                .SelectMany(Named)
                .GroupBy(model => model.Name, StringComparer.OrdinalIgnoreCase)
                .Select(alike => alike.MinBy(model => model is ScreenedModel)!),
        ];
    }

    /// <summary>Unloads the plugins. Their memory is freed once nothing holds one of their models, or a fit of one.</summary>
    public void Dispose()
    {
        if (Bundled.IsValueCreated && this == Default)
            return;
        _isDisposed = true;
        _entries.Clear();
        _contexts.ForEach(context => context.Unload());
        _contexts.Clear();
    }

    private static ModelCatalog FromBundledAssemblies()
    {
        var catalog = new ModelCatalog([]);
        foreach (var assembly in BundledAssemblies)
        {
            string file = assembly.ManifestModule.ScopeName;
            foreach (var model in MefDiscovery.Export(assembly, cause => catalog.Report(file, cause)))
                catalog.Add(model, file);
        }

        return catalog;
    }

    private static bool IsNamed(IDistributionModel model, string name) => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private IDistributionModel? FindWhole(string name) =>
        IsNamed(AutoModel.Instance, name) ? FindEntry(name)?.Model ?? AutoModel.Instance : FindFamily(name);

    private IDistributionModel? FindFamily(string name) =>
        FindEntry(name)?.Model ?? (DerivedName.IsOne(name) ? null : Array.Find(Unlisted.Value, model => IsNamed(model, name)));

    private CatalogEntry? FindEntry(string name) => Entries.FirstOrDefault(entry => IsNamed(entry.Model, name));

    private void Report(string file, string cause) => _problems.Add(new PluginProblem(file, cause));

    private void Add(IDistributionModel model, string file)
    {
        if (FindFault(model) is { } fault)
            Report(file, $"{model.GetType().Name} is left out: {fault}");
        else
            _entries.Add(new CatalogEntry(model, file));
    }

    private string? FindFault(IDistributionModel model)
    {
        try
        {
            if (
                string.IsNullOrEmpty(model.Name)
                || model.Name.Any(letter => letter == ',' || char.IsWhiteSpace(letter) || char.IsControl(letter))
            )
                return $"its name, '{model.Name}', must be one word without a comma";
            if (model.Parameters.Count == 0 || model.Parameters.DistinctBy(parameter => parameter.Name).Count() < model.Parameters.Count)
                return "it needs at least one parameter, and a different name for each";
            return FindEntry(model.Name) is { } taken ? $"the name '{model.Name}' is already taken by {taken.File}" : null;
        }
        catch (Exception failure) when (ModelFailure.Is(failure))
        {
            return $"asking for its name and parameters threw {failure.GetType().Name}: {failure.Message}";
        }
    }
}
