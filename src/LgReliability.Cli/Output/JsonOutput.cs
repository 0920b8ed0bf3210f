using System.Collections;
using System.Text.Json;

namespace LgReliability.Cli;

/// <summary>Streams a record as JSON. Numbers have full precision, and one that is not finite is null.</summary>
internal static class JsonOutput
{
    public static void Write(Stream stream, Record record)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
            Write(json, record);
        stream.WriteByte((byte)'\n');
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case string text:
                json.WriteStringValue(text);
                break;
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case long or int:
                json.WriteNumberValue(Convert.ToInt64(value, null));
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case Record record:
                json.WriteStartObject();
                foreach (var (name, field) in record)
                {
                    json.WritePropertyName(name);
                    Write(json, field);
                }

                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (object? item in items)
                    Write(json, item);
                json.WriteEndArray();
                break;
            default:
                json.WriteNullValue();
                break;
        }

        if (json.BytesPending > 1 << 16)
            json.Flush();
    }
}
