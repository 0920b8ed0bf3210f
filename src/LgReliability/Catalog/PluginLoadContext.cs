using System.Composition;
using System.Reflection;
using System.Runtime.Loader;

namespace LgReliability.Catalog;

/// <summary>A collectible home for one folder's plugins and their dependencies. It keeps none of their files in use.</summary>
/// <remarks>No field may hold an assembly of this context, or it would never unload.</remarks>
internal sealed class PluginLoadContext(string folder) : AssemblyLoadContext($"LgReliability plugins in {folder}", isCollectible: true)
{
    /// <summary>With its own copy of these, a plugin's types would not be the host's, or the library's models would come twice.</summary>
    private static readonly Dictionary<string, Assembly> Shared = new[]
    {
        typeof(IDistributionModel).Assembly,
        typeof(ExportAttribute).Assembly,
        typeof(ModelCatalog).Assembly,
    }
        .Concat(ModelCatalog.BundledAssemblies)
        .ToDictionary(assembly => assembly.GetName().Name!, StringComparer.OrdinalIgnoreCase);

    private readonly List<AssemblyDependencyResolver> _resolvers = [];
    private readonly List<StandIn> _standIns = [];

    public static bool IsShared(string assemblyName) => Shared.ContainsKey(assemblyName);

    /// <exception cref="InvalidOperationException">The plugin's deps.json is corrupt.</exception>
    public Assembly LoadPlugin(AssemblyFile file)
    {
        if (File.Exists(Path.ChangeExtension(file.Path, ".deps.json")))
            _resolvers.Add(new AssemblyDependencyResolver(file.Path));
        return Assemblies.FirstOrDefault(loaded => loaded.GetName().Name == file.Name) is { } twin && IsDependency(file)
            ? twin
            : LoadCopy(file);
    }

    /// <summary>
    /// Loads all that a plugin needs, at any depth, and tells what is missing. The runtime would wait for the first call:
    /// in the middle of a fit, when the files may be those of a later build, or when the context is unloading and takes no more.
    /// </summary>
    public List<(AssemblyName Missing, AssemblyName NeededBy)> LoadDependencies(Assembly plugin)
    {
        List<(AssemblyName, AssemblyName)> missing = [];
        List<Assembly> reached = [plugin];
        for (int i = 0; i < reached.Count; i++)
        {
            foreach (var reference in reached[i].GetReferencedAssemblies())
            {
                if (TryLoad(reference) is not { } dependency)
                    missing.Add((reference, reached[i].GetName()));
                else if (GetLoadContext(dependency) == this && !reached.Contains(dependency))
                    reached.Add(dependency);
            }
        }

        return missing;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (Shared.TryGetValue(assemblyName.Name!, out var shared))
            return shared;
        string path = Resolve(resolver => resolver.ResolveAssemblyToPath(assemblyName)) ?? Path.Combine(folder, $"{assemblyName.Name}.dll");
        return File.Exists(path) ? LoadCopy(AssemblyFile.Read(path)) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        Resolve(resolver => resolver.ResolveUnmanagedDllToPath(unmanagedDllName)) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private static bool IsDependency(AssemblyFile file) => Path.GetFileNameWithoutExtension(file.Path) == file.Name;

    private static FileStream? OpenIfPresent(string path) => File.Exists(path) ? File.OpenRead(path) : null;

    /// <summary>
    /// The runtime maps a file that it loads by path, and reuses that image for the path (dotnet/runtime 112911).
    /// Overwriting the file would then break the running code, and a new build moved over it would be ignored.
    /// </summary>
    private Assembly LoadCopy(AssemblyFile file)
    {
        string translations = $"{file.Name}.resources.dll";
        foreach (string culture in Directory.GetDirectories(Path.GetDirectoryName(file.Path)!))
        {
            using var satellite = OpenIfPresent(Path.Combine(culture, translations));
            if (satellite is not null)
                LoadFromStream(satellite);
        }

        if (!file.NeedsFolder)
        {
            using FileStream? code = File.OpenRead(file.Path),
                symbols = OpenIfPresent(Path.ChangeExtension(file.Path, ".pdb"));
            return LoadFromStream(code, symbols);
        }

        if (StandIn.For(file.Path) is not { } standIn)
            return LoadFromAssemblyPath(file.Path);
        lock (_standIns)
            _standIns.Add(standIn);
        return LoadFromAssemblyPath(standIn.Location);
    }

    private Assembly? TryLoad(AssemblyName reference)
    {
        try
        {
            return LoadFromAssemblyName(reference);
        }
        catch (Exception failure) when (failure is IOException or BadImageFormatException)
        {
            return null;
        }
    }

    private string? Resolve(Func<AssemblyDependencyResolver, string?> ask) =>
        _resolvers.Select(ask).FirstOrDefault(path => path is not null);
}
