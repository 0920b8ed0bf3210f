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
    double Horizon
)
{
    public static ScoringLayout For(LifetimeOptions options, OutputColumn[] outputs, DataViewSchema schema) =>
        new(
            options.TimeColumnName,
            ColumnRole.Time.Find(schema, options.TimeColumnName).Type == NumberDataViewType.Single,
            [.. options.GroupColumnNames.Select(name => GroupColumn.Of(ColumnRole.Group.Find(schema, name)))],
            outputs,
            options.UnseenGroup,
            options.Level,
            options.FailureProbabilityColumnName is null ? 0 : options.Horizon ?? 0
        );
}
