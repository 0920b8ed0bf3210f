using System.Text.Json;
using LgReliability.Hosting;

namespace LgReliability;

// Saving and loading.
public sealed partial class FleetFit
{
    /// <summary>Saves the fits, without their data, as versioned JSON. The file appears whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the fits, without their data, as versioned JSON.</summary>
    public void Save(Stream stream) => JsonSerializer.Serialize(stream, SavedFitsFormat.From(this), SavedFitsJson.Default.SavedFleet);

    /// <summary>Reads saved fits. They predict bit for bit as those that were saved.</summary>
    /// <param name="path">The file.</param>
    /// <param name="catalog">Where to find the models, such as <see cref="ModelCatalog.Default"/>.</param>
    /// <exception cref="InvalidDataException">The file is cut short, damaged or too new, or needs a model that the catalog lacks.</exception>
    public static FleetFit Load(string path, ModelCatalog catalog)
    {
        using var stream = File.OpenRead(path);
        return Load(stream, catalog);
    }

    /// <inheritdoc cref="Load(string, ModelCatalog)"/>
    public static FleetFit Load(Stream stream, ModelCatalog catalog)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(catalog);
        try
        {
            using var document = JsonDocument.Parse(stream);
            SavedFitsFormat.CheckVersion(document.RootElement);
            return SavedFitsFormat.ToFits(document.Deserialize(SavedFitsJson.Default.SavedFleet)!, catalog);
        }
        catch (JsonException failure)
        {
            throw new InvalidDataException($"The saved fits are cut short or damaged: {failure.Message}", failure);
        }
    }
}
