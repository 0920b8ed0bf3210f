using System.Reflection;
using LgReliability.Fitting;

namespace LgReliability.Catalog;

/// <summary>Loads the plugins of one folder. Whatever is wrong with one file is reported, and stops nothing else.</summary>
internal sealed class PluginFolder(string folder, Action<IDistributionModel, string> add, Action<string, string> report)
{
    private static readonly AssemblyName Contract = typeof(IDistributionModel).Assembly.GetName();

    private static readonly HashSet<string> ApplicationFiles =
    [
        .. (AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "").Split(Path.PathSeparator),
    ];

    private PluginLoadContext? _context;

    /// <summary>Returns the folder's load context, or null if it needed none.</summary>
    public PluginLoadContext? Load()
    {
        List<AssemblyFile> files = [];
        var dlls = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        foreach (string path in Directory.GetFiles(folder, "*.dll", dlls).Order(StringComparer.Ordinal))
            Guarded(path, () => files.Add(AssemblyFile.Read(path)));
        HashSet<string?> libraries = [.. files.SelectMany(file => file.References).Select(reference => reference.Name)];
        foreach (var file in files.Where(file => !PluginLoadContext.IsShared(file.Name)))
            Guarded(file.Path, () => Export(file, libraries.Contains(file.Name), cause => report(file.Path, cause)));
        return _context;
    }

    private static bool RunsWithoutThem(IDistributionModel model) =>
        Fitter.Fit(model, new([Observation.Failed(1), Observation.Failed(2), Observation.Failed(4)]), FitOptions.Default).Status
        != FitStatus.Failed;

    private void Guarded(string path, Action load)
    {
        try
        {
            load();
        }
        catch (BadImageFormatException failure)
        {
            report(path, $"it is corrupt, or a native library and no .NET assembly: {failure.Message.Trim()}");
        }
        catch (InvalidOperationException failure)
        {
            report(path, $"its .deps.json cannot be used: {failure.Message.ReplaceLineEndings(" ").Trim()}");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            report(path, $"it cannot be loaded: {failure.Message.Trim()}");
        }
    }

    private void Export(AssemblyFile file, bool isLibrary, Action<string> complain)
    {
        var wanted = Array.Find(file.References, reference => reference.Name == Contract.Name)?.Version;
        if (file.DeclaresContract)
            complain($"it has a copy of {nameof(IDistributionModel)} compiled in; reference the package {Contract.Name} in its place");
        else if (wanted > Contract.Version)
            complain($"it was built for version {wanted} of the contract, and this host has {Contract.Version}; update LgReliability");
        else if (wanted is not null)
            ModelsOf(file, isLibrary, complain).ForEach(model => add(model, file.Path));
    }

    private List<IDistributionModel> ModelsOf(AssemblyFile file, bool isLibrary, Action<string> complain)
    {
        // The application's own assemblies are loaded already, with their dependencies.
        if (ApplicationFiles.Contains(file.Path))
            return MefDiscovery.Export(Assembly.Load(file.Name), complain);

        _context ??= new PluginLoadContext(folder);
        var assembly = _context.LoadPlugin(file);
        var missing = _context.LoadDependencies(assembly);
        foreach (var (dependency, neededBy) in missing)
        {
            string through = neededBy.Name == file.Name ? "" : $", which {neededBy.Name} needs,";
            complain($"its dependency {dependency.Name} {dependency.Version}{through} is missing or cannot be loaded");
        }

        // A library's models may be there for others to build on.
        var models = MefDiscovery.Export(assembly, complain, seeksStrays: !isLibrary);
        return missing.Count == 0 ? models : models.FindAll(RunsWithoutThem);
    }
}
