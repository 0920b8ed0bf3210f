using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>A scorer bound to one input schema.</summary>
internal sealed class RowMapper : IRowToRowMapper
{
    private readonly Scorer _scorer;
    private readonly DataViewSchema.Column _time;

    // The groups and conditions.
    private readonly DataViewSchema.Column[] _subject;

    // For each column of the output, either the input column that passes through, or the score.
    private readonly List<(DataViewSchema.Column? Input, OutputColumn? Score)> _sources;

    public RowMapper(Scorer scorer, DataViewSchema inputSchema)
    {
        var layout = scorer.Layout;
        (_scorer, InputSchema) = (scorer, inputSchema);
        _time = ColumnRole.Time.Find(inputSchema, layout.TimeColumn);
        if (TimeAnnotations.Unit(_time) is { } unit && (layout.Unit ?? scorer.Fits.Unit ?? unit) is var expected && unit != expected)
            throw ColumnRole.Time.Mistyped(_time.Name, $"in {expected}", $"in {unit}; ScoreLifetime(model.Fits, options) converts it");
        _subject = [.. layout.Groups.Select(group => group.Find(inputSchema)), .. scorer.Conditions.Find(inputSchema)];

        // As with ML.NET's own transformers, a score that hides an input column stands right after it.
        _sources = [.. inputSchema.Select(column => ((DataViewSchema.Column?)column, (OutputColumn?)null))];
        foreach (var output in layout.Outputs)
            _sources.Insert(
                _sources.FindLastIndex(source => source.Input?.Name == output.Name) is var hidden and >= 0 ? hidden + 1 : _sources.Count,
                (null, output)
            );

        var schema = new DataViewSchema.Builder();
        foreach (var (input, score) in _sources)
        {
            DataViewType scoreType =
                score is { IsText: true } ? TextDataViewType.Instance
                : layout.IsSingle ? NumberDataViewType.Single
                : NumberDataViewType.Double;
            schema.AddColumn(input?.Name ?? score!.Name, input?.Type ?? scoreType, input?.Annotations);
        }

        OutputSchema = schema.ToSchema();
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns)
    {
        var needed = dependingColumns.SelectMany(column =>
            _sources[column.Index] switch
            {
                ({ } input, _) => [input],
                (_, { NeedsTime: false }) => _subject,
                _ => [_time, .. _subject],
            }
        );
        return [.. needed.DistinctBy(column => column.Index)];
    }

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        var getters = new Delegate?[OutputSchema.Count];
        var wanted = activeColumns
            .Select(column => (column.Index, _sources[column.Index].Score))
            .Where(column => column.Score is not null)
            .ToList();
        if (wanted.Count > 0)
        {
            var scores = new RowScores(_scorer, input, wanted.Exists(column => column.Score!.NeedsTime) ? _time : null);
            foreach (var (index, score) in wanted)
                getters[index] = scores.GetterFor(score!.Kind);
        }

        return new ScoredRow(this, input, getters);
    }

    private sealed class ScoredRow(RowMapper mapper, DataViewRow input, Delegate?[] getters) : DataViewRow
    {
        public override long Position => input.Position;

        public override long Batch => input.Batch;

        public override DataViewSchema Schema => mapper.OutputSchema;

        public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) =>
            mapper._sources[column.Index].Input is { } source ? input.IsColumnActive(source) : getters[column.Index] is not null;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            mapper._sources[column.Index].Input is { } source
                ? input.GetGetter<TValue>(source)
                : getters[column.Index] switch
                {
                    ValueGetter<TValue> getter => getter,
                    null => throw new InvalidOperationException($"The column '{column.Name}' is not active."),
                    _ => throw new InvalidOperationException($"The column '{column.Name}' is {column.Type}, not {typeof(TValue).Name}."),
                };

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                input.Dispose();
            base.Dispose(disposing);
        }
    }
}
