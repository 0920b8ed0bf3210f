using System.Text.Json.Serialization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>All that scoring needs besides the fits. Saved models hold it as JSON, so its names are fixed.</summary>
internal sealed record ScoringLayout(
    string TimeColumn,
    bool IsSingle,
    GroupColumn[] Groups,
    OutputColumn[] Outputs,
    [property: JsonConverter(typeof(JsonStringEnumConverter<UnseenGroupPolicy>))] UnseenGroupPolicy UnseenGroup,
    double Level,
    double Horizon,
    [property: JsonConverter(typeof(JsonStringEnumConverter<TimeUnit>))] TimeUnit? Unit = null,
    string? FeatureColumn = null,
    LabelColumns? Labels = null
)
{
    public static ScoringLayout For(LifetimeOptions options, OutputColumn[] outputs, DataViewSchema schema)
    {
        var time = ColumnRole.Time.Find(schema, options.TimeColumnName);
        var unit = TimeAnnotations.Unit(time);
        if (options.Unit is { } stated && (unit ?? stated) != stated)
            throw ColumnRole.Time.Mistyped(time.Name, $"in {stated}, as the option Unit says", $"in {unit}");
        return new(
            options.TimeColumnName,
            GivesSingle(options, time.Type),
            [.. options.GroupColumnNames.Select(name => GroupColumn.Of(ColumnRole.Group.Find(schema, name)))],
            outputs,
            options.UnseenGroup,
            options.Level,
            options.FailureProbabilityColumnName is null ? 0 : options.Horizon ?? 0,
            options.Unit ?? unit,
            options.FeatureColumnName,
            LabelColumns.Of(options)
        );
    }

    public static bool GivesSingle(LifetimeOptions options, DataViewType timeType) =>
        options.OutputType is { } type ? type == DataKind.Single : timeType == NumberDataViewType.Single;
}
