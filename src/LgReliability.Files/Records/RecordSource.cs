namespace LgReliability.Files;

/// <summary>A file with its table found and its columns chosen, from which any number of passes can start.</summary>
internal sealed class RecordSource
{
    private int _wasSearchedForRepairs;

    public RecordSource(InputFile input)
    {
        Notes = new Notes(input.Options.OnNote);
        var stated = new ColumnChoice(NevadaChart.Unfold(TableFinder.Find(input, Notes.Add), Notes.Add));
        Columns = (SideBySide.Stack(stated, Notes.Add) is { } stacked ? new ColumnChoice(stacked) : stated).Complete();
    }

    public Notes Notes { get; }

    public Table Table => Columns.Table;

    public ColumnChoice Columns { get; }

    /// <summary>This source, unless its rows are repairs.</summary>
    public RecordSource OfLifetimes() =>
        Columns[Role.System] is null
            ? this
            : throw Table.Options.Ask(Role.System, option => $"With {option}, the rows of {Table.Name} are repairs, and not lifetimes.");

    /// <summary>It may take a pass of its own, so only the first pass that ends asks.</summary>
    public void WarnOfRepairs(EventColumn? events)
    {
        if (Interlocked.Exchange(ref _wasSearchedForRepairs, 1) == 0 && RepairLogSigns.Find(Columns, events) is { } warning)
            Notes.Add(warning);
    }

    public Fleet ReadFleet()
    {
        try
        {
            return ReadRows();
        }
        catch (ArgumentException pastALimit) when (Columns.Covariates.Length > 0)
        {
            throw new LifetimeFileException($"{Table.Name}: {pastALimit.Message}", Role.Covariate.Option(), pastALimit);
        }
        catch (ArgumentException refusal) when (Columns[Role.Mode] is not null)
        {
            throw new LifetimeFileException($"{Table.Name}: {refusal.Message}", Role.Mode.Option(), refusal);
        }
    }

    private Fleet ReadRows()
    {
        using var records = new RecordReader(OfLifetimes());
        var fleet = ParallelPass.TryRead(this, records.Row.Split(Environment.ProcessorCount)) ?? records.Collect().Build();
        SimilarNames.Warn(fleet.Names, Notes);
        SimilarNames.Warn(fleet.Modes.Keys, Notes, "modes");
        return fleet;
    }
}
