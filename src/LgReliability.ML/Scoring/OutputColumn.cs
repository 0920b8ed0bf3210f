using System.Text.Json.Serialization;
using Microsoft.ML.Data;

namespace LgReliability.ML;

internal sealed record OutputColumn(string Name, OutputKind Kind)
{
    [JsonIgnore]
    public bool IsText => Kind is OutputKind.FitSource or OutputKind.FitModel;

    [JsonIgnore]
    public bool NeedsTime => !IsText && Kind != OutputKind.MedianLife;

    public static OutputColumn[] From(LifetimeOptions options)
    {
        (string? Name, OutputKind Kind)[] all =
        [
            (options.SurvivalColumnName, OutputKind.Survival),
            (options.HazardColumnName, OutputKind.Hazard),
            (options.FitSourceColumnName, OutputKind.FitSource),
            (options.FitModelColumnName, OutputKind.FitModel),
            (options.CumulativeHazardColumnName, OutputKind.CumulativeHazard),
            (options.DensityColumnName, OutputKind.Density),
            (options.SurvivalLowerColumnName, OutputKind.SurvivalLower),
            (options.SurvivalUpperColumnName, OutputKind.SurvivalUpper),
            (options.HazardLowerColumnName, OutputKind.HazardLower),
            (options.HazardUpperColumnName, OutputKind.HazardUpper),
            (options.FailureProbabilityColumnName, OutputKind.FailureProbability),
            (options.MeanRemainingLifeColumnName, OutputKind.MeanRemainingLife),
            (options.MedianRemainingLifeColumnName, OutputKind.MedianRemainingLife),
            (options.MedianLifeColumnName, OutputKind.MedianLife),
        ];
        OutputColumn[] outputs =
        [
            .. all.Where(output => output.Name is not null).Select(output => new OutputColumn(output.Name!, output.Kind)),
        ];
        if (
            outputs.Length == 0
            || outputs.DistinctBy(output => output.Name).Count(output => !string.IsNullOrWhiteSpace(output.Name)) < outputs.Length
        )
            throw new ArgumentException(
                $"There must be output columns, each with a name of its own, but they are: {string.Join(", ", outputs.Select(output => $"'{output.Name}'"))}."
            );
        if (options.FailureProbabilityColumnName is not null && !(options.Horizon is > 0 and < double.PositiveInfinity))
            throw new ArgumentException("The failure probability column needs a Horizon that is finite and above 0.");
        if (options.OutputType is not (null or DataKind.Single or DataKind.Double))
            throw new ArgumentException($"The OutputType must be Single or Double, not {options.OutputType}.");
        return options.Level is > 0 and < 1 ? outputs : throw new ArgumentException("The Level must be between 0 and 1, such as 0.95.");
    }
}

/// <summary>Saved models hold these names.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<OutputKind>))]
internal enum OutputKind
{
    Survival,
    Hazard,
    FitSource,
    FitModel,
    CumulativeHazard,
    Density,
    SurvivalLower,
    SurvivalUpper,
    HazardLower,
    HazardUpper,
    FailureProbability,
    MeanRemainingLife,
    MedianRemainingLife,
    MedianLife,
}
