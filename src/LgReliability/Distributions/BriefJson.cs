using System.Text.Json;
using System.Text.Json.Serialization;

namespace LgReliability.Distributions;

/// <summary>Writes a model as its name, and a distribution as its model and values. Their other properties are code, or take long to compute.</summary>
internal sealed class BriefJson : JsonConverter<object>
{
    public override bool CanConvert(Type typeToConvert) => true;

    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Results are written as JSON, not read. To keep fits, use FleetFit.Save and FleetFit.Load.");

    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options)
    {
        string Named(string property) => options.PropertyNamingPolicy?.ConvertName(property) ?? property;
        if (value is LifetimeDistribution life)
        {
            writer.WriteStartObject();
            writer.WriteString(Named(nameof(life.Model)), life.Model.Name);
            writer.WriteStartObject(Named(nameof(life.Model.Parameters)));
            foreach (var (i, parameter) in life.Model.Parameters.Index())
            {
                if (double.IsFinite(life.Values[i]))
                    writer.WriteNumber(parameter.Name, life.Values[i]);
                else
                    writer.WriteString(parameter.Name, FormattableString.Invariant($"{life.Values[i]}"));
            }

            writer.WriteEndObject();
            writer.WriteEndObject();
        }
        else if (value is IEnumerable<IDistributionModel> models)
        {
            writer.WriteStartArray();
            foreach (var model in models)
                writer.WriteStringValue(model.Name);
            writer.WriteEndArray();
        }
        else
            writer.WriteStringValue(((IDistributionModel)value).Name);
    }
}
