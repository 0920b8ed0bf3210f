using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>Reads training data into a fleet, in one pass.</summary>
internal sealed class TrainingReader
{
    private readonly DataViewRow _row;
    private readonly Input? _time;
    private readonly Input? _event;
    private readonly Input? _count;
    private readonly Input? _entry;
    private readonly Input? _seenBy;
    private readonly Input? _lower;
    private readonly Input? _upper;
    private readonly Input? _inService;

    private TrainingReader(DataViewRow row, LifetimeOptions options, string? inService)
    {
        Input? Open(string? name) => name is null ? null : new(name, NumberReader.For<double>(row, row.Schema[name]));
        _row = row;
        (_event, _count, _entry) = (Open(options.EventColumnName), Open(options.CountColumnName), Open(options.EntryColumnName));
        (_lower, _upper) = (Open(options.LowerColumnName), Open(options.UpperColumnName));
        (_inService, _seenBy) = (Open(inService), Open(options.SeenByColumnName));
        _time = _lower is null ? Open(options.TimeColumnName) : null;
    }

    /// <summary>The columns that a fit reads, besides groups and conditions.</summary>
    public static IEnumerable<(ColumnRole Role, string Name)> Columns(LifetimeOptions options) =>
        from column in new (ColumnRole Role, string? Name)[]
        {
            (ColumnRole.Time, options.LowerColumnName is null ? options.TimeColumnName : null),
            (ColumnRole.Event, options.EventColumnName),
            (ColumnRole.Group with { Name = "mode" }, options.ModeColumnName),
            (ColumnRole.Number("count"), options.CountColumnName),
            (ColumnRole.Number("entry"), options.EntryColumnName),
            (ColumnRole.Number("seen-by"), options.SeenByColumnName),
            (ColumnRole.Number("lower"), options.LowerColumnName),
            (ColumnRole.Number("upper"), options.UpperColumnName),
        }
        where column.Name is not null
        select (column.Role, column.Name);

    public static Fleet Read(IDataView input, LifetimeOptions options, ScoringLayout layout)
    {
        var conditions = ConditionColumns.ForTraining(options, input.Schema);
        var fleet = new FleetBuilder { Unit = layout.Unit, Covariates = conditions.Covariates };
        ForEachRow(input, options, layout, conditions, (group, life, details) =>
        {
            if (layout.Groups.Length == 0)
                fleet.Add(life, details);
            else
                fleet.Add(group.Span, life, details);
        });
        return fleet.Build();
    }

    /// <summary>A row whose conditions or mode the taker refuses is named.</summary>
    public static void ForEachRow(
        IDataView input,
        LifetimeOptions options,
        ScoringLayout layout,
        ConditionColumns conditions,
        Action<ReadOnlyMemory<char>, Observation, UnitDetails> take
    )
    {
        options = TimeAnnotations.Complete(options, input.Schema);
        string? inService = TimeAnnotations.InService(input.Schema, options);
        DataViewSchema.Column[] needed =
        [
            .. inService is null ? [] : new[] { ColumnRole.Event.Find(input.Schema, inService) },
            .. Columns(options).Select(column => column.Role.Find(input.Schema, column.Name)),
            .. layout.Groups.Select(group => group.Find(input.Schema)),
            .. conditions.Find(input.Schema),
        ];
        using var cursor = input.GetRowCursor(needed.DistinctBy(column => column.Index));
        var reader = new TrainingReader(cursor, options, inService);
        var (group, readConditions) = (GroupReader.For(cursor, layout.Groups), conditions.ReaderFor(cursor));
        var mode = options.ModeColumnName is { } modeColumn ? GroupReader.For(cursor, [GroupColumn.Of(input.Schema[modeColumn])]) : null;
        while (cursor.MoveNext())
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            var details = new UnitDetails { IsRetired = reader._inService?.Read() == 0, Conditions = readConditions?.Invoke() };
            var (name, life) = (group?.Read() ?? default, reader.ReadObservation());
            details = details with { SeenBy = reader.ReadSeenBy(life) };
            if (mode is not null && !life.IsRunning)
                details = details with { Mode = mode.Read().Span is "NaN" ? "" : mode.Read().ToString() };
            try
            {
                take(name, life, details);
            }
            catch (ArgumentException refusal) when (readConditions is not null || mode is not null)
            {
                throw BadConditions(cursor.Position, refusal);
            }
        }
    }

    public static InvalidDataException BadConditions(long position, ArgumentException refusal) =>
        new(FormattableString.Invariant($"Row {position + 1}: {refusal.Message}"), refusal);

    public static InvalidDataException BadValue(long position, string column, double value, string rule) =>
        new(FormattableString.Invariant($"Row {position + 1}, column '{column}', has the value {value}. {rule}"));

    private Observation ReadObservation()
    {
        double count = _count?.Read() ?? 1;
        if (!(count >= 0 && count == Math.Floor(count)))
            throw Bad(_count!, "A count must be a whole number, 0 or more.");
        var (lower, upper) = _time is null ? ReadInterval(_lower!, _upper!) : ReadTime(_time);
        try
        {
            return new Observation(lower, upper, (long)count, _entry?.Read() ?? 0);
        }
        catch (ArgumentException fault)
        {
            var column = fault.ParamName switch
            {
                "count" => _count,
                "entry" => _entry,
                "upper" => _upper,
                _ => _time ?? _lower,
            };
            throw Bad(column!, fault.Message.Replace($" (Parameter '{fault.ParamName}')", "", StringComparison.Ordinal));
        }
    }

    private double? ReadSeenBy(Observation life) =>
        _seenBy?.Read() switch
        {
            null or double.NaN or double.PositiveInfinity => null,
            > 0 and var age when life.Upper <= age => age,
            _ => throw Bad(_seenBy, "A seen-by age must be above 0, and one by which the unit had failed, or else missing."),
        };

    private (double Lower, double Upper) ReadTime(Input time) =>
        (time.Read(), _event?.Read() ?? 1) switch
        {
            (var age, 1) => (age, age),
            (var age, 0) => (age, double.PositiveInfinity),
            _ => throw Bad(_event!, "An event must be 1 (failed) or 0 (still running)."),
        };

    private (double Lower, double Upper) ReadInterval(Input lower, Input upper) =>
        (lower.Read(), upper.Read()) switch
        {
            (double.NaN, double.NaN) => throw Bad(lower, "At least one end of an interval must be given."),
            (double.NaN, var end) => (0, end),
            (var start, double.NaN) => (start, double.PositiveInfinity),
            var both => both,
        };

    private InvalidDataException Bad(Input column, string rule) => BadValue(_row.Position, column.Name, column.Read(), rule);

    private sealed record Input(string Name, ValueGetter<double> Getter)
    {
        public double Read() => Getter.Read();
    }
}
