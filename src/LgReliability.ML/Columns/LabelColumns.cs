namespace LgReliability.ML;

/// <summary>
/// The columns that say what became of a unit. Scoring needs none, but a model remembers them so that it can be evaluated.
/// </summary>
internal sealed record LabelColumns(string? Event, string? Count, string? Entry, string? Lower, string? Upper, string? SeenBy = null)
{
    public static LabelColumns Of(LifetimeOptions options) =>
        new(
            options.EventColumnName,
            options.CountColumnName,
            options.EntryColumnName,
            options.LowerColumnName,
            options.UpperColumnName,
            options.SeenByColumnName
        );

    public LifetimeOptions ToOptions(string timeColumn) =>
        new()
        {
            TimeColumnName = timeColumn,
            EventColumnName = Event,
            CountColumnName = Count,
            EntryColumnName = Entry,
            SeenByColumnName = SeenBy,
            LowerColumnName = Lower,
            UpperColumnName = Upper,
        };
}
