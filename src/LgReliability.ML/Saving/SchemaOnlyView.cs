using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>Columns like the training data's, without rows. The stock estimators need them to be fitted, and keep only their names.</summary>
internal sealed class SchemaOnlyView : IDataView
{
    public SchemaOnlyView(ScoringLayout layout, ConditionColumns conditions)
    {
        var schema = new DataViewSchema.Builder();
        schema.AddColumn(layout.TimeColumn, NumberDataViewType.Double);
        if (conditions.Features is { } features)
            schema.AddColumn(features, new VectorDataViewType(NumberDataViewType.Single, conditions.Covariates.Count));
        foreach (var (column, kind) in conditions.Features is null ? conditions.Covariates : [])
            schema.AddColumn(column, kind == CovariateKind.Category ? TextDataViewType.Instance : NumberDataViewType.Double);
        foreach (var group in layout.Groups)
        {
            var (type, keyValues) = group.Kind switch
            {
                LabelKind.Signed => Labels<long>(NumberDataViewType.Int64),
                LabelKind.Unsigned => Labels<ulong>(NumberDataViewType.UInt64),
                LabelKind.Single => Labels<float>(NumberDataViewType.Single),
                LabelKind.Double => Labels<double>(NumberDataViewType.Double),
                LabelKind.Boolean => Labels<bool>(BooleanDataViewType.Instance),
                _ => Labels<ReadOnlyMemory<char>>(TextDataViewType.Instance),
            };
            schema.AddColumn(group.Name, group.IsKey ? new KeyDataViewType(typeof(uint), 1) : type, group.HasKeyValues ? keyValues : null);
        }

        Schema = schema.ToSchema();
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => 0;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        throw new NotSupportedException("There are no rows to read.");

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];

    private static (DataViewType Type, DataViewSchema.Annotations KeyValues) Labels<T>(PrimitiveDataViewType type)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.Add("KeyValues", new VectorDataViewType(type, 1), (ref VBuffer<T> values) => values = new VBuffer<T>(1, new T[1]));
        return (type, annotations.ToAnnotations());
    }
}
