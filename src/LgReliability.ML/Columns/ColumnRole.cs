using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>What an input column is for, and the types that can serve.</summary>
internal sealed record ColumnRole(string Name, string Wanted, Func<DataViewType, bool, bool> Accepts)
{
    public static ColumnRole Time { get; } = Number("time");

    public static ColumnRole Event { get; } =
        new("event", "Boolean or a number", (type, isKey) => !isKey && type is (BooleanDataViewType or NumberDataViewType));

    public static ColumnRole Group { get; } =
        new("group", "text, a number, Boolean or a key", (type, isKey) =>
            isKey || type is TextDataViewType or NumberDataViewType or BooleanDataViewType
        );

    public static ColumnRole Features { get; } =
        new("feature", "a vector of Single of known size, as Concatenate makes", (type, _) => type.RawType == typeof(float))
        {
            IsVector = true,
        };

    private bool IsVector { get; init; }

    public static ColumnRole Of(Covariate covariate) =>
        covariate.Kind == CovariateKind.Category ? new("category", "text", (type, _) => type is TextDataViewType) : Number("covariate");

    public static ColumnRole Number(string name) => new(name, "a number", (type, isKey) => !isKey && type is NumberDataViewType);

    public SchemaShape.Column Find(SchemaShape inputSchema, string name)
    {
        var column = inputSchema.FirstOrDefault(candidate => candidate.Name == name);
        if (column.Name is null)
            throw Missing(name, inputSchema.Select(other => other.Name));
        bool isScalar = column.Kind == SchemaShape.Column.VectorKind.Scalar;
        return (IsVector ? column.Kind == SchemaShape.Column.VectorKind.Vector : isScalar) && Accepts(column.ItemType, column.IsKey)
            ? column
            : throw Mistyped(
                name,
                Wanted,
                !isScalar ? IsVector ? $"a {column.Kind} of {column.ItemType}" : "a vector"
                    : column.IsKey ? "a key"
                    : $"{column.ItemType}"
            );
    }

    public DataViewSchema.Column Find(DataViewSchema inputSchema, string name)
    {
        var column = inputSchema.GetColumnOrNull(name)
            ?? throw Missing(name, inputSchema.Where(other => !other.IsHidden).Select(other => other.Name));
        var type = IsVector ? column.Type is VectorDataViewType { IsKnownSize: true } vector ? vector.ItemType : null : column.Type;
        return type is not null && Accepts(type, type is KeyDataViewType) ? column : throw Mistyped(name, Wanted, $"{column.Type}");
    }

    public ArgumentOutOfRangeException Mistyped(string name, string wanted, string actual) =>
        Refusal($"The {Name} column '{name}' must be {wanted}, but it is {actual}.");

    /// <summary>The type that ML.NET's own schema checks throw.</summary>
    private static ArgumentOutOfRangeException Refusal(string message, string parameter = "inputSchema") => new(parameter, message);

    private ArgumentOutOfRangeException Missing(string name, IEnumerable<string> present) =>
        Refusal($"The {Name} column '{name}' is missing. The columns are: {string.Join(", ", present)}.");
}
