using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.Files;

/// <summary>
/// A file as ML.NET data, streamed. First come its cells as text; then the columns that were read, with their types, which hide that text;
/// then what each row says, under names that are the same for every file.
/// </summary>
internal sealed class RecordView : IDataView
{
    private const string ModeName = "FailureMode";

    private static readonly Dictionary<string, Role> FixedNames = new()
    {
        ["Time"] = Role.Time,
        ["Failed"] = Role.Event,
        ["Group"] = Role.Group,
        ["Count"] = Role.Count,
        ["Entry"] = Role.Entry,
        ["Lower"] = Role.Lower,
        ["Upper"] = Role.Upper,
        ["InService"] = Role.InService,
    };

    private readonly RecordSource _source;
    private readonly List<Func<Cursor, Delegate>> _getters = [];
    private readonly DataViewSchema.Builder _builder = new();

    public RecordView(RecordSource source)
    {
        _source = source;
        var columns = source.Columns;
        string[] names = CarriedNames(source);
        foreach (int i in Enumerable.Range(0, names.Length))
            Add(names[i], TextDataViewType.Instance, cursor => cursor.Records.Row[i].ToString().AsMemory());
        foreach (int i in columns.Amounts)
            Add(names[i], NumberDataViewType.Double, cursor => cursor.Number(i), i == columns[Role.Time] ? AgeAnnotations() : null);
        foreach (int i in columns.All(Role.Number))
            Add(names[i], NumberDataViewType.Single, cursor => (float)cursor.Number(i));
        if (columns[Role.Event] is { } events && !ColumnNames.IsInverted(names[events]) && !ColumnNames.IsUnclear(names[events]))
            Add(names[events], BooleanDataViewType.Instance, HasFailed, EventAnnotations());

        // An interval's Time is the age at which its unit was last seen.
        Add("Time", NumberDataViewType.Double, Part(unit => unit.IsRunning ? unit.Lower : unit.Upper), AgeAnnotations());
        Add("Failed", BooleanDataViewType.Instance, HasFailed);
        Add("Group", TextDataViewType.Instance, cursor => cursor.GroupName.AsMemory());
        Add("Count", NumberDataViewType.Double, Part(unit => unit.Count));
        Add("Entry", NumberDataViewType.Double, Part(unit => unit.Entry));
        Add("Lower", NumberDataViewType.Double, Part(unit => unit.Lower));
        Add("Upper", NumberDataViewType.Double, Part(unit => unit.Upper));
        Add("InService", BooleanDataViewType.Instance, cursor => !HasFailed(cursor) && !cursor.Records.Parser.Details.IsRetired);
        if (columns[Role.Mode] is not null)
            Add(ModeName, TextDataViewType.Instance, cursor => cursor.Records.Parser.Details.Mode.AsMemory());
        AddCovariates();
        Schema = _builder.ToSchema();
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => null;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];

    private static bool HasFailed(Cursor cursor) => cursor.Records.Current is { IsRunning: false };

    private static Func<Cursor, double> Part(Func<Observation, double> part) =>
        cursor => cursor.Records.Current is { } unit ? part(unit) : double.NaN;

    /// <summary>
    /// A name that is empty or repeated is numbered, and so is one of the fixed names on a column that holds something else.
    /// </summary>
    private static string[] CarriedNames(RecordSource source)
    {
        HashSet<string> taken = ["", .. FixedNames.Where(pair => !Fills(pair.Key, pair.Value)).Select(pair => pair.Key)];
        Dictionary<string, int> lastNumbers = [];
        return Array.ConvertAll(source.Table.Columns, name =>
        {
            string unique = name;
            while (!taken.Add(unique))
                unique = Invariant($"{name}.{lastNumbers[name] = lastNumbers.GetValueOrDefault(name) + 1}");
            return unique;
        });

        bool Fills(string name, Role role) => source.Columns.All(role) is [var only] && source.Table.Columns[only] == name;
    }

    private void AddCovariates()
    {
        foreach (var (i, covariate) in _source.Columns.Covariates.Index().DistinctBy(one => one.Item.Column))
        {
            CovariateValue Value(Cursor cursor) => cursor.Records.Parser.Details.Conditions![i];
            if (FixedNames.TryGetValue(covariate.Column, out var role) && (role != Role.Group || _source.Columns[role] is not null))
                throw new LifetimeFileException(
                    $"The covariate {Words.Quote(covariate.Column)} has the name of a column that every view has. Rename it."
                );
            if (covariate.Kind == CovariateKind.Category)
                Add(covariate.Column, TextDataViewType.Instance, cursor => Value(cursor).Level.AsMemory());
            else
                Add(covariate.Column, NumberDataViewType.Double, cursor => Value(cursor).Number);
        }
    }

    private void Add<T>(string name, DataViewType type, Func<Cursor, T> read, DataViewSchema.Annotations? annotations = null)
    {
        _builder.AddColumn(name, type, annotations);
        _getters.Add(cursor => new ValueGetter<T>((ref value) => value = read(cursor)));
    }

    /// <summary>
    /// An age names the columns that complete it, so that FitLifetime cannot overlook a count, an entry age or an interval.
    /// </summary>
    private DataViewSchema.Annotations AgeAnnotations()
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        foreach (string name in (string[])["Count", "Entry", "Lower", "Upper", "Failed", "InService"])
            annotations.AddPrimitiveValue($"Lifetime{name}", TextDataViewType.Instance, name.AsMemory());
        if (_source.Columns[Role.Mode] is not null)
            annotations.AddPrimitiveValue("LifetimeMode", TextDataViewType.Instance, ModeName.AsMemory());
        if (_source.Columns[Role.SeenBy] is { } seenBy)
            annotations.AddPrimitiveValue("LifetimeSeenBy", TextDataViewType.Instance, CarriedNames(_source)[seenBy].AsMemory());
        if (_source.Columns.Unit is { } unit)
            annotations.AddPrimitiveValue("LifetimeUnit", TextDataViewType.Instance, unit.ToString().AsMemory());
        return annotations.ToAnnotations();
    }

    private static DataViewSchema.Annotations EventAnnotations()
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddPrimitiveValue("LifetimeIsFailed", BooleanDataViewType.Instance, true);
        return annotations.ToAnnotations();
    }

    private sealed class Cursor(RecordView view) : DataViewRowCursor
    {
        private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _groups = new HashSet<string>().GetAlternateLookup<
            ReadOnlySpan<char>
        >();
        private long _position = -1;
        private bool _hasEnded;

        public RecordReader Records { get; } = new(view._source);

        public string GroupName
        {
            get
            {
                if (!_groups.TryGetValue(Records.Group, out string? name))
                    _groups.Set.Add(name = Records.Group.ToString());
                return name;
            }
        }

        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public double Number(int column) => Records.Parser.Number(Records.Row, column) ?? double.NaN;

        public override bool MoveNext()
        {
            _hasEnded = _hasEnded || !Records.MoveNext();
            _position = _hasEnded ? -1 : _position + 1;
            if (_hasEnded)
                SimilarNames.Warn(_groups.Set, view._source.Notes);
            return !_hasEnded;
        }

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new((ulong)_position, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            view._getters[column.Index](this) as ValueGetter<TValue>
            ?? throw new InvalidOperationException($"The column '{column.Name}' holds {column.Type}, not {typeof(TValue).Name}.");

        protected override void Dispose(bool disposing)
        {
            Records.Dispose();
            base.Dispose(disposing);
        }
    }
}
