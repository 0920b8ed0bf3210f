using LgReliability.Hosting;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>Where a row's conditions stand: in the slots of one feature column, or in a column for each covariate.</summary>
internal sealed record ConditionColumns(string? Features, IReadOnlyList<Covariate> Covariates)
{
    /// <summary>The library's limit on covariates. A hash can have a billion slots, which must be refused before each is named.</summary>
    private const int MostSlots = 1000;

    public IEnumerable<(ColumnRole Role, string Name)> Roles =>
        Features is not null
            ? [(ColumnRole.Features, Features)]
            : Covariates.Select(covariate => (ColumnRole.Of(covariate), covariate.Column));

    public static ConditionColumns ForTraining(LifetimeOptions options, DataViewSchema schema) =>
        options.FeatureColumnName is { } name
            ? new(name, Array.ConvertAll(SlotNames(ColumnRole.Features.Find(schema, name)), slot => new Covariate(slot)))
            : new(null, options.Covariates);

    /// <summary>
    /// The columns in a schema. Features of another size, or with other names, would silently get the wrong coefficients.
    /// </summary>
    public DataViewSchema.Column[] Find(DataViewSchema schema)
    {
        DataViewSchema.Column[] columns = [.. Roles.Select(column => column.Role.Find(schema, column.Name))];
        if (Features is null)
            return columns;
        string[] slots = SlotNames(columns[0]);
        if (slots.Length != Covariates.Count)
            throw ColumnRole.Features.Mistyped(Features, $"of size {Covariates.Count}, as in the training data", $"of size {slots.Length}");
        foreach (var (i, covariate) in Covariates.Index())
        {
            if (slots[i] != covariate.Column && slots[i] != Numbered(Features, i) && covariate.Column != Numbered(Features, i))
                throw ColumnRole.Features.Mistyped(
                    Features,
                    $"{Words.Quote(covariate.Column)} in slot {i}, as in the training data",
                    Words.Quote(slots[i])
                );
        }

        return columns;
    }

    /// <summary>Null without covariates. It returns the same array for every row.</summary>
    public Func<CovariateValue[]>? ReaderFor(DataViewRow row)
    {
        if (Covariates.Count == 0)
            return null;
        var values = new CovariateValue[Covariates.Count];
        if (Features is not null)
        {
            var getter = row.GetGetter<VBuffer<float>>(row.Schema[Features]);
            var (features, dense) = (default(VBuffer<float>), new float[values.Length]);
            return () =>
            {
                getter(ref features);
                features.CopyTo(dense);
                for (int i = 0; i < values.Length; i++)
                    values[i] = dense[i];
                return values;
            };
        }

        Func<CovariateValue>[] readers = [.. Covariates.Select(covariate => ReaderFor(row, covariate))];
        return () =>
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = readers[i]();
            return values;
        };
    }

    private static Func<CovariateValue> ReaderFor(DataViewRow row, Covariate covariate)
    {
        var column = row.Schema[covariate.Column];
        if (covariate.Kind == CovariateKind.Category)
        {
            var text = row.GetGetter<ReadOnlyMemory<char>>(column);
            return () => text.Read().ToString();
        }

        var number = NumberReader.For<double>(row, column);
        return () => number.Read();
    }

    private static string Numbered(string column, int slot) => FormattableString.Invariant($"{column}[{slot}]");

    /// <summary>A slot without a name, or with one that stood before, is named by its place.</summary>
    private static string[] SlotNames(DataViewSchema.Column column)
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        if (column.HasSlotNames())
            column.GetSlotNames(ref names);
        HashSet<string> taken = [""];
        string Name(int slot) =>
            slot < names.Length && names.GetItemOrDefault(slot).ToString() is var name && taken.Add(name)
                ? name
                : Numbered(column.Name, slot);
        int size = ((VectorDataViewType)column.Type).Size;
        return size <= MostSlots
            ? [.. Enumerable.Range(0, size).Select(Name)]
            : throw ColumnRole.Features.Mistyped(
                column.Name,
                $"of size {MostSlots} at most",
                FormattableString.Invariant($"of size {size:N0}")
            );
    }
}
