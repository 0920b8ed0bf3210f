using System.Text.Json.Serialization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>A group column, and how its values become text. A key is named by its value where the column has key values, else by its number.</summary>
internal sealed record GroupColumn(string Name, LabelKind Kind, bool IsKey = false, bool HasKeyValues = false)
{
    /// <summary>The widest type of this kind.</summary>
    [JsonIgnore]
    public DataKind DataKind =>
        Kind switch
        {
            LabelKind.Signed => DataKind.Int64,
            LabelKind.Unsigned => DataKind.UInt64,
            LabelKind.Single => DataKind.Single,
            LabelKind.Double => DataKind.Double,
            LabelKind.Boolean => DataKind.Boolean,
            _ => DataKind.String,
        };

    public static GroupColumn Of(DataViewSchema.Column column)
    {
        bool isKey = column.Type is KeyDataViewType;
        var values = isKey ? (column.Annotations.Schema.GetColumnOrNull("KeyValues")?.Type as VectorDataViewType)?.ItemType : null;
        bool hasKeyValues = values is TextDataViewType or NumberDataViewType or BooleanDataViewType;
        var kind = Type.GetTypeCode((hasKeyValues ? values! : column.Type).RawType) switch
        {
            TypeCode.Boolean => LabelKind.Boolean,
            TypeCode.Single => LabelKind.Single,
            TypeCode.Double => LabelKind.Double,
            TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64 => LabelKind.Signed,
            TypeCode.Byte or TypeCode.UInt16 or TypeCode.UInt32 or TypeCode.UInt64 => LabelKind.Unsigned,
            _ => LabelKind.Text,
        };
        return new(column.Name, kind, isKey, hasKeyValues);
    }

    /// <summary>The column in data to be scored. With another type, every group would silently be unseen.</summary>
    public DataViewSchema.Column Find(DataViewSchema schema)
    {
        var column = ColumnRole.Group.Find(schema, Name);
        return Of(column) == this
            ? column
            : throw ColumnRole.Group.Mistyped(Name, $"{Describe()}, as in the training data", Of(column).Describe());
    }

    private string Describe() =>
        (IsKey && !HasKeyValues)
            ? "a key without key values"
            : (IsKey ? "a key of " : "")
                + Kind switch
                {
                    LabelKind.Signed => "a signed integer",
                    LabelKind.Unsigned => "an unsigned integer",
                    _ => $"{Kind}",
                };
}

[JsonConverter(typeof(JsonStringEnumConverter<LabelKind>))]
internal enum LabelKind
{
    Text,
    Signed,
    Unsigned,
    Single,
    Double,
    Boolean,
}
