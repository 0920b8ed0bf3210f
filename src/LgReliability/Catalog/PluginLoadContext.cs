using System.Composition;
using System.Reflection;
using System.Runtime.Loader;

namespace LgReliability.Catalog;

/// <summary>A collectible home for one folder's plugins and their dependencies.</summary>
internal sealed class PluginLoadContext(string folder) : AssemblyLoadContext($"LgReliability plugins in {folder}", isCollectible: true)
{
    /// <summary>With its own copy of either, a plugin's types would not be the host's, and it would silently export nothing.</summary>
    private static readonly Assembly[] Shared = [typeof(IDistributionModel).Assembly, typeof(ExportAttribute).Assembly];

    private readonly List<AssemblyDependencyResolver> _resolvers = [];

    /// <exception cref="InvalidOperationException">The plugin's deps.json is corrupt.</exception>
    public Assembly LoadPlugin(string file)
    {
        if (File.Exists(Path.ChangeExtension(file, ".deps.json")))
            _resolvers.Add(new AssemblyDependencyResolver(file));
        return LoadFromAssemblyPath(file);
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (Array.Find(Shared, assembly => assembly.GetName().Name == assemblyName.Name) is { } shared)
            return shared;
        string path = Resolve(resolver => resolver.ResolveAssemblyToPath(assemblyName)) ?? Path.Combine(folder, $"{assemblyName.Name}.dll");
        return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        Resolve(resolver => resolver.ResolveUnmanagedDllToPath(unmanagedDllName)) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private string? Resolve(Func<AssemblyDependencyResolver, string?> ask) =>
        _resolvers.Select(ask).FirstOrDefault(path => path is not null);
}
