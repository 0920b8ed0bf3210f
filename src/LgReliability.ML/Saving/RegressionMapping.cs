using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace LgReliability.ML;

/// <summary>Each vector starts with a filler, so that neither is ever empty.</summary>
internal sealed class RegressionInput : ScoreInput
{
    [ColumnName(PrivateColumn.Numbers)]
    public VBuffer<double> Numbers { get; set; }

    [ColumnName(PrivateColumn.Levels)]
    public VBuffer<ReadOnlyMemory<char>> Levels { get; set; }
}

internal sealed class RegressionOutput : ScoreOutput
{
    [ColumnName(PrivateColumn.Prefix + nameof(MedianLife))]
    public double MedianLife { get; set; }
}

/// <summary>
/// <see cref="ScoreMapping"/> with conditions and the median life. A stored chain drops its columns by name, so that one cannot grow.
/// </summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class RegressionMapping : CustomMappingFactory<RegressionInput, RegressionOutput>
{
    public const string Contract = PrivateColumn.Prefix + "Regression";

    public override Action<RegressionInput, RegressionOutput> GetMapping() =>
        (input, output) =>
        {
            var scorer = ScoreMapping.ScorerFor(input.State);
            try
            {
                var subject = ScoreMapping.Score(scorer, input, Conditions(scorer.Fits.Covariates, input), output);
                output.MedianLife = scorer.Score(OutputKind.MedianLife, subject, 0);
            }
            catch (ArgumentException refusal)
            {
                throw new InvalidDataException(refusal.Message, refusal);
            }
        };

    private static CovariateValue[]? Conditions(IReadOnlyList<Covariate> covariates, RegressionInput input)
    {
        int given = input.Numbers.Length + input.Levels.Length - 2;
        if (given != covariates.Count)
            throw new InvalidDataException($"The model was trained on {covariates.Count} features, but the row has {given}.");
        var values = new CovariateValue[given];
        for (int i = 0, numbers = 0, levels = 0; i < values.Length; i++)
        {
            values[i] = covariates[i].Kind == CovariateKind.Category
                ? new(input.Levels.GetItemOrDefault(++levels).ToString())
                : new(input.Numbers.GetItemOrDefault(++numbers));
        }

        return given == 0 ? null : values;
    }
}
