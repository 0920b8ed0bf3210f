using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using LgReliability.Fitting;

namespace LgReliability.Catalog;

/// <summary>Loads the plugins of one folder. Whatever is wrong with one file is reported, and stops nothing else.</summary>
internal static class PluginFolder
{
    private static readonly AssemblyName Contract = typeof(IDistributionModel).Assembly.GetName();

    /// <summary>Returns the folder's load context, or null if it needed none.</summary>
    public static PluginLoadContext? Load(string folder, Action<IDistributionModel, string> add, Action<string, string> report)
    {
        PluginLoadContext? context = null;
        var dlls = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        foreach (string file in Directory.GetFiles(folder, "*.dll", dlls).Order(StringComparer.Ordinal))
        {
            try
            {
                var wanted = ContractVersion(file);
                if (wanted > Contract.Version)
                    report(
                        file,
                        $"it was built for version {wanted} of the contract, and this host has {Contract.Version}; update LgReliability"
                    );
                else if (wanted is not null)
                    Export(context ??= new PluginLoadContext(folder), file, add, cause => report(file, cause));
            }
            catch (BadImageFormatException failure)
            {
                report(file, $"it is corrupt, or a native library and no .NET assembly: {failure.Message.Trim()}");
            }
            catch (InvalidOperationException failure)
            {
                report(file, $"its .deps.json cannot be used: {failure.Message.ReplaceLineEndings(" ").Trim()}");
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                report(file, $"it cannot be loaded: {failure.Message.Trim()}");
            }
        }

        return context;
    }

    /// <summary>The version of the contract that a file refers to, read without loading it; null for a mere dependency.</summary>
    private static Version? ContractVersion(string file)
    {
        using var image = new PEReader(File.OpenRead(file));
        if (!image.HasMetadata)
            throw new BadImageFormatException("It has no metadata.");
        var metadata = image.GetMetadataReader();
        return metadata
            .AssemblyReferences.Select(metadata.GetAssemblyReference)
            .Where(reference => metadata.GetString(reference.Name) == Contract.Name)
            .Select(reference => reference.Version)
            .FirstOrDefault();
    }

    private static void Export(PluginLoadContext context, string file, Action<IDistributionModel, string> add, Action<string> report)
    {
        var assembly = context.LoadPlugin(file);

        // The runtime would notice only at the first call, in the middle of a fit.
        var missing = assembly.GetReferencedAssemblies().Where(reference => !CanLoad(context, reference)).ToList();
        foreach (var reference in missing)
            report($"its dependency {reference.Name} {reference.Version} is missing or cannot be loaded");
        foreach (var model in MefDiscovery.Export(assembly, report).Where(model => missing.Count == 0 || RunsWithoutThem(model)))
            add(model, file);
    }

    private static bool CanLoad(PluginLoadContext context, AssemblyName reference)
    {
        try
        {
            context.LoadFromAssemblyName(reference);
            return true;
        }
        catch (Exception failure) when (failure is IOException or BadImageFormatException)
        {
            return false;
        }
    }

    private static bool RunsWithoutThem(IDistributionModel model) =>
        Fitter
            .Fit(model, new LifetimeSample([Observation.Failed(1), Observation.Failed(2), Observation.Failed(4)]), FitOptions.Default)
            .Status != FitStatus.Failed;
}
