using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LgReliability.ML;

/// <summary>A transformer as text: a line with the format version, a line with the layout, and the saved fits.</summary>
internal static class SavedState
{
    private const string Header = "lgreliability-transformer ";
    private const int Version = 2;

    public static string Write(Scorer scorer)
    {
        using var fits = new MemoryStream();
        scorer.Fits.Save(fits);
        return $"{Header}{Version}\n{JsonSerializer.Serialize(scorer.Layout, LayoutJson.Default.ScoringLayout)}\n{Encoding.UTF8.GetString(fits.GetBuffer(), 0, (int)fits.Length)}";
    }

    public static (FleetFit Fits, ScoringLayout Layout) Read(string state, ModelCatalog catalog)
    {
        if (state.Split('\n', 3) is not [var header, var layout, var fits] || header is not (Header + "1" or Header + "2"))
            throw new InvalidDataException(
                $"The model holds '{state.Split('\n', 2)[0]}', and this release reads up to version {Version}; update LgReliability."
            );
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(fits));
        return (FleetFit.Load(stream, catalog), JsonSerializer.Deserialize(layout, LayoutJson.Default.ScoringLayout)!);
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(ScoringLayout))]
internal sealed partial class LayoutJson : JsonSerializerContext;
