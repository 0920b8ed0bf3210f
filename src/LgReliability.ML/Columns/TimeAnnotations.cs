using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>What a time column says of itself, as that of <c>LifetimeFile</c> does: its unit, and the columns that complete it.</summary>
internal static class TimeAnnotations
{
    public static TimeUnit? Unit(DataViewSchema.Column time) => Enum.TryParse(Text(time, "LifetimeUnit"), out TimeUnit unit) ? unit : null;

    /// <summary>The column that tells whether a running unit is still in use, if there is one.</summary>
    public static string? InService(DataViewSchema schema, LifetimeOptions options) => Companion(schema, options, "InService");

    /// <summary>Names the columns that the options left out, so that no count, entry age or interval is overlooked.</summary>
    public static LifetimeOptions Complete(LifetimeOptions options, DataViewSchema schema)
    {
        string? Named(string role) => Companion(schema, options, role);
        options = options with
        {
            CountColumnName = options.CountColumnName ?? Named("Count"),
            EntryColumnName = options.EntryColumnName ?? Named("Entry"),
            SeenByColumnName = options.SeenByColumnName ?? Named("SeenBy"),
            ModeColumnName = options.ModeColumnName ?? Named("Mode"),
        };
        bool hasOwnEvent =
            options.EventColumnName is { } name
            && name != Named("Failed")
            && schema.GetColumnOrNull(name)?.Annotations.Schema.GetColumnOrNull("LifetimeIsFailed") is null;
        if (hasOwnEvent || options.LowerColumnName is not null)
            return options;
        return (Named("Lower"), Named("Upper")) is ({ } lower, { } upper)
            ? options with { EventColumnName = null, LowerColumnName = lower, UpperColumnName = upper }
            : options with { EventColumnName = options.EventColumnName ?? Named("Failed") };
    }

    private static string? Companion(DataViewSchema schema, LifetimeOptions options, string role) =>
        Text(schema[options.TimeColumnName], $"Lifetime{role}") is { } name && schema.GetColumnOrNull(name) is not null ? name : null;

    private static string? Text(DataViewSchema.Column column, string annotation)
    {
        if (column.Annotations.Schema.GetColumnOrNull(annotation)?.Type is not TextDataViewType)
            return null;
        ReadOnlyMemory<char> text = default;
        column.Annotations.GetValue(annotation, ref text);
        return text.ToString();
    }
}
