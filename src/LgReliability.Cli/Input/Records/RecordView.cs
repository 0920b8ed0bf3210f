using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.Cli;

/// <summary>A record file as ML.NET data, streamed. An interval's Time is the age at which its unit was last seen.</summary>
internal sealed class RecordView(RecordFile file) : IDataView
{
    public const string Time = "Time";
    public const string Lower = "Lower";
    public const string Upper = "Upper";
    public const string Count = "Count";
    public const string Entry = "Entry";
    public const string Group = "Group";

    /// <summary>The pass behind the latest cursor, whose raw cells are carried along to the output.</summary>
    public RecordReader? Records { get; private set; }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; } = MakeSchema();

    public static double AgeOf(Observation unit) => unit.IsRunning ? unit.Lower : unit.Upper;

    public long? GetRowCount() => null;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(Schema, Records = file.Read());

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];

    private static DataViewSchema MakeSchema()
    {
        var schema = new DataViewSchema.Builder();
        foreach (string name in (string[])[Time, Lower, Upper, Count, Entry])
            schema.AddColumn(name, NumberDataViewType.Double);
        schema.AddColumn(Group, TextDataViewType.Instance);
        return schema.ToSchema();
    }

    private sealed class Cursor(DataViewSchema schema, RecordReader records) : DataViewRowCursor
    {
        private long _position = -1;

        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => schema;

        public override bool MoveNext()
        {
            bool hasRow = records.MoveNext();
            _position = hasRow ? _position + 1 : -1;
            return hasRow;
        }

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new((ulong)_position, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)(
                column.Name switch
                {
                    Time => Number(AgeOf),
                    Lower => Number(unit => unit.Lower),
                    Upper => Number(unit => unit.Upper),
                    Count => Number(unit => unit.Count),
                    Entry => Number(unit => unit.Entry),
                    _ => (Delegate)new ValueGetter<ReadOnlyMemory<char>>((ref name) => name = records.Group.ToString().AsMemory()),
                }
            );

        protected override void Dispose(bool disposing)
        {
            records.Dispose();
            base.Dispose(disposing);
        }

        private ValueGetter<double> Number(Func<Observation, double> part) =>
            (ref value) => value = records.Current is { } unit ? part(unit) : double.NaN;
    }
}
