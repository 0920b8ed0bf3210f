namespace LgReliability.Cli;

/// <summary>A file of failure records, with its table found and its columns chosen.</summary>
internal sealed class RecordFile : IDisposable
{
    private readonly InputFile _input;
    private readonly Terminal _terminal;
    private bool _hasBeenRead;

    public RecordFile(ReadOptions options, Terminal terminal)
    {
        (Options, _terminal) = (options, terminal);
        _input = new InputFile(options.Path, terminal);
        try
        {
            Table = TableFinder.Find(_input, options, terminal.Note);
            Columns = new ColumnChoice(Table, options);
        }
        catch
        {
            _input.Dispose();
            throw;
        }
    }

    public ReadOptions Options { get; }

    public Table Table { get; }

    public ColumnChoice Columns { get; }

    public bool HasGroups => Columns[Role.Group] is not null;

    /// <summary>Starts a pass. Only the first one speaks.</summary>
    public RecordReader Read()
    {
        var reader = new RecordReader(this, _terminal, _hasBeenRead ? _ => { } : _terminal.Note);
        _hasBeenRead = true;
        return reader;
    }

    public Fleet ReadFleet()
    {
        using var records = Read();
        var builder = new FleetBuilder();
        for (bool hasGroups = HasGroups; records.MoveNext();)
        {
            if (hasGroups)
                builder.Add(records.Group, records.Current!.Value);
            else
                builder.Add(records.Current!.Value);
        }

        var fleet = builder.Build();
        SimilarNames.Warn(fleet.Names, _terminal);
        return fleet;
    }

    public void Dispose() => _input.Dispose();
}
