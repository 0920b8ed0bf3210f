using System.Globalization;
using LgReliability.Hosting;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>Reads a row's group name without allocating. The text is good until the next row.</summary>
internal static class GroupReader
{
    /// <summary>Returns null where there is no group column.</summary>
    public static ValueGetter<ReadOnlyMemory<char>>? For(DataViewRow row, GroupColumn[] groups)
    {
        var parts = Array.ConvertAll(groups, group => ForOne(row, group));
        if (parts.Length < 2)
            return parts.FirstOrDefault();

        var labels = new ReadOnlyMemory<char>[parts.Length];
        char[] buffer = [];
        return (ref name) =>
        {
            for (int i = 0; i < parts.Length; i++)
                parts[i](ref labels[i]);
            name = Join(labels, ref buffer);
        };
    }

    /// <summary>The name of the group with these labels.</summary>
    public static ReadOnlyMemory<char> Join(ReadOnlySpan<ReadOnlyMemory<char>> labels, ref char[] buffer)
    {
        if (labels is [var only])
            return only;
        int length = 0;
        foreach (var label in labels)
            length = GroupName.Append(label.Span, ref buffer, length);
        return buffer.AsMemory(0, length - 1);
    }

    /// <summary>
    /// The first key column that has no label in this name, or null. Key 0 stands for a blank and for every value that the key's maker never saw,
    /// so such a name is no group, even where the training data had it.
    /// </summary>
    public static GroupColumn? FindMissingKey(ReadOnlySpan<char> name, GroupColumn[] groups)
    {
        for (int i = 0, start = 0, column = 0; i <= name.Length && column < groups.Length; i++)
        {
            if (i == name.Length || (name[i] == '|' && groups.Length > 1))
            {
                if (i == start && groups[column].IsKey)
                    return groups[column];
                (start, column) = (i + 1, column + 1);
            }
            else if (name[i] == '\\')
                i++;
        }

        return null;
    }

    public static string Label<T>(T value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    // Adding 0 gives −0 the label of 0, which it equals.
    public static string Label(float value) => Label<float>(value + 0f);

    public static string Label(double value) => Label<double>(value + 0.0);

    private static ValueGetter<ReadOnlyMemory<char>> ForOne(DataViewRow row, GroupColumn group)
    {
        var column = row.Schema[group.Name];
        if (group.IsKey)
        {
            // Key 0 is ML.NET's missing value.
            var key = NumberReader.For<ulong>(row, column);
            var label = group.HasKeyValues ? KeyLabels(column) : Label;
            return Remembered(key, number => number == 0 ? "" : label(number));
        }

        return group.Kind switch
        {
            LabelKind.Text => row.GetGetter<ReadOnlyMemory<char>>(column),
            LabelKind.Signed => Remembered(NumberReader.For<long>(row, column), Label),
            LabelKind.Unsigned => Remembered(NumberReader.For<ulong>(row, column), Label),
            LabelKind.Single => Remembered(row.GetGetter<float>(column), Label),
            LabelKind.Double => Remembered(row.GetGetter<double>(column), Label),
            _ => Remembered(row.GetGetter<bool>(column), Label),
        };
    }

    private static ValueGetter<ReadOnlyMemory<char>> Remembered<T>(ValueGetter<T> getter, Func<T, string> label)
        where T : struct
    {
        // An engine that lives for months must not keep every unseen value that it meets.
        const int MostRemembered = 1 << 20;
        Dictionary<T, string> known = [];
        return (ref name) =>
        {
            T value = getter.Read();
            if (known.Count == MostRemembered)
                known.Clear();
            name = (known.TryGetValue(value, out string? text) ? text : known[value] = label(value)).AsMemory();
        };
    }

    private static Func<ulong, string> KeyLabels(DataViewSchema.Column column)
    {
        var itemType = ((VectorDataViewType)column.Annotations.Schema["KeyValues"].Type).ItemType.RawType;
        return ((Func<DataViewSchema.Column, Func<ulong, string>>)KeyLabelsOf<int>)
            .Method.GetGenericMethodDefinition()
            .MakeGenericMethod(itemType)
            .CreateDelegate<Func<DataViewSchema.Column, Func<ulong, string>>>()(column);
    }

    /// <summary>A hash has millions of keys and few values, so they stay sparse.</summary>
    private static Func<ulong, string> KeyLabelsOf<T>(DataViewSchema.Column column)
    {
        VBuffer<T> values = default;
        column.GetKeyValues(ref values);
        return key => Label(values.GetItemOrDefault((int)(key - 1)));
    }
}
