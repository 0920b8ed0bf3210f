namespace LgReliability.Files;

/// <summary>A file with its table found and its columns chosen, from which any number of passes can start.</summary>
internal sealed class RecordSource
{
    public RecordSource(InputFile input)
    {
        Notes = new Notes(input.Options.OnNote);
        var stated = new ColumnChoice(TableFinder.Find(input, Notes.Add));
        Columns = (SideBySide.Stack(stated, Notes.Add) is { } stacked ? new ColumnChoice(stacked) : stated).Complete();
    }

    public Notes Notes { get; }

    public Table Table => Columns.Table;

    public ColumnChoice Columns { get; }

    public Fleet ReadFleet()
    {
        using var records = new RecordReader(this);
        var builder = new FleetBuilder { Unit = Columns.Unit };
        for (bool hasGroups = Columns[Role.Group] is not null; records.MoveNext();)
        {
            if (records.Current is not { } unit)
                continue;
            if (hasGroups)
                builder.Add(records.Group, unit, records.Parser.Details);
            else
                builder.Add(unit, records.Parser.Details);
        }

        var fleet = builder.Build();
        SimilarNames.Warn(fleet.Names, Notes);
        return fleet;
    }
}
