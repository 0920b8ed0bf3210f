using LgReliability.Files;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.Cli;

/// <summary>
/// The rows of a file with their scores. Its cells are carried along as typed, but the numbers that were read are written plainly.
/// </summary>
internal sealed class ScoredRows
{
    private readonly IDataView _input;
    private readonly IRowToRowMapper _scorer;
    private readonly DataViewSchema.Column[] _added;
    private readonly DataViewSchema.Column[] _cells;

    /// <summary>For each of the file's columns, the column that holds it as a number, if it was read as one.</summary>
    private readonly DataViewSchema.Column?[] _numbers;

    public ScoredRows(LifetimeFile file, ITransformer transformer)
    {
        (_input, _scorer) = (file.Data, transformer.GetRowToRowMapper(file.Data.Schema));
        var scored = _scorer.OutputSchema;
        DataViewSchema.Column[] scores = [.. ScoreNames(file.Data.Schema, transformer).Select(name => scored[name])];
        DataViewSchema.Column[] carried = [.. scored.ExceptBy(scores.Select(score => score.Index), column => column.Index)];
        var numbers = carried.Where(column => column.Type == NumberDataViewType.Double).ToLookup(column => column.Name);
        _cells = carried[..file.ColumnNames.Count];
        _numbers = Array.ConvertAll(_cells, cell => numbers[cell.Name].Cast<DataViewSchema.Column?>().FirstOrDefault());
        _added = file.HasDates ? [scored["Time"], .. scores] : scores;

        // The scores keep their names, so a column that already has one, as in a file scored before, is numbered.
        string[] addedNames = Array.ConvertAll(_added, column => column.Name == "Time" ? "Age" : column.Name);
        HashSet<string> taken = [.. addedNames];
        Names =
        [
            .. file.ColumnNames.Select(name =>
                taken.Add(name) ? name : Enumerable.InfiniteSequence(1, 1).Select(i => $"{name}.{i}").First(taken.Add)
            ),
            .. addedNames,
        ];
    }

    public string[] Names { get; }

    /// <summary>One thread reads the file, and all score it.</summary>
    public Batched<object?[]> Read() => new(RowBatch.Read(_input, [.. _scorer.GetDependencies(Shown())]).Select(Score));

    private DataViewSchema.Column[] Shown() => [.. _cells, .. _numbers.OfType<DataViewSchema.Column>(), .. _added];

    private IEnumerable<object?[]> Score(RowBatch batch)
    {
        using var row = _scorer.GetRow(batch, Shown());
        Func<object>[] readers =
        [
            .. _cells.Select(cell => NumberOrText(row, _numbers[cell.Index], ReaderFor(row, cell))),
            .. _added.Select(column => ReaderFor(row, column)),
        ];
        while (batch.MoveNext())
            yield return Array.ConvertAll(readers, read => read());
    }

    /// <summary>A score stands beside a column of its name, so their order shows only without the file's own columns.</summary>
    private static IEnumerable<string> ScoreNames(DataViewSchema input, ITransformer transformer)
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumns(input.Skip(input["Time"].Index));
        var bare = builder.ToSchema();
        return transformer.GetOutputSchema(bare).Skip(bare.Count).Select(column => column.Name);
    }

    private static Func<object> NumberOrText(DataViewRow row, DataViewSchema.Column? numbers, Func<object> text) =>
        numbers is { } column ? ReaderFor(row.GetGetter<double>(column), number => double.IsNaN(number) ? text() : number) : text;

    private static Func<object> ReaderFor(DataViewRow row, DataViewSchema.Column column) =>
        column.Type is TextDataViewType
            ? ReaderFor(row.GetGetter<ReadOnlyMemory<char>>(column), text => text.ToString())
            : ReaderFor(row.GetGetter<double>(column), number => number);

    private static Func<object> ReaderFor<T>(ValueGetter<T> getter, Func<T, object> toCell)
        where T : struct =>
        () =>
        {
            T value = default;
            getter(ref value);
            return toCell(value);
        };
}
