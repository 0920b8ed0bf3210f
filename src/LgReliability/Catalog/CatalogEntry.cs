using System.Text.Json.Serialization;
using LgReliability.Distributions;

namespace LgReliability;

/// <summary>A model in a catalog.</summary>
public sealed class CatalogEntry
{
    internal CatalogEntry(IDistributionModel model, string file) => (Model, File) = (model, file);

    /// <summary>The model.</summary>
    [JsonConverter(typeof(BriefJson))]
    public IDistributionModel Model { get; }

    /// <summary>The path of a plugin from a folder, or the file name of an assembly of the application.</summary>
    public string File { get; }
}

/// <summary>Something in a plugin folder that could not be loaded.</summary>
public sealed class PluginProblem
{
    internal PluginProblem(string file, string cause) => (File, Cause) = (file, cause);

    /// <summary>The file at fault.</summary>
    public string File { get; }

    /// <summary>What is wrong with it.</summary>
    public string Cause { get; }

    /// <summary>The file and the cause.</summary>
    public override string ToString() => $"{File}: {Cause}";
}
