using System.Runtime.InteropServices;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace LgReliability.ML;

internal class ScoreInput
{
    [ColumnName(PrivateColumn.State)]
    public ReadOnlyMemory<char> State { get; set; }

    [ColumnName(PrivateColumn.Time)]
    public double Time { get; set; }

    [ColumnName(PrivateColumn.Group)]
    public VBuffer<ReadOnlyMemory<char>> Group { get; set; }
}

/// <summary>One property for each <see cref="OutputKind"/>, under its name.</summary>
internal class ScoreOutput
{
    [ColumnName(PrivateColumn.Prefix + nameof(FitSource))]
    public string? FitSource { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(FitModel))]
    public string? FitModel { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(Survival))]
    public double Survival { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(Hazard))]
    public double Hazard { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(CumulativeHazard))]
    public double CumulativeHazard { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(Density))]
    public double Density { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(SurvivalLower))]
    public double SurvivalLower { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(SurvivalUpper))]
    public double SurvivalUpper { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(HazardLower))]
    public double HazardLower { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(HazardUpper))]
    public double HazardUpper { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(FailureProbability))]
    public double FailureProbability { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(MeanRemainingLife))]
    public double MeanRemainingLife { get; set; }

    [ColumnName(PrivateColumn.Prefix + nameof(MedianRemainingLife))]
    public double MedianRemainingLife { get; set; }
}

/// <summary>Scores a row with the state that it carries. Every row carries the same text, which is parsed once.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class ScoreMapping : CustomMappingFactory<ScoreInput, ScoreOutput>
{
    public const string Contract = PrivateColumn.Prefix + "Score";

    private static readonly Dictionary<OutputKind, Action<ScoreOutput, double>> Setters = typeof(ScoreOutput)
        .GetProperties()
        .Where(property => property.PropertyType == typeof(double))
        .ToDictionary(
            property => Enum.Parse<OutputKind>(property.Name),
            property => property.SetMethod!.CreateDelegate<Action<ScoreOutput, double>>()
        );

    public override Action<ScoreInput, ScoreOutput> GetMapping() => (input, output) => Score(ScorerFor(input.State), input, null, output);

    /// <summary>Writes all scores but the median life.</summary>
    public static Subject Score(Scorer scorer, ScoreInput input, CovariateValue[]? conditions, ScoreOutput output)
    {
        var layout = scorer.Layout;
        if (input.Group.Length != Math.Max(layout.Groups.Length, 1))
            throw new InvalidDataException(
                $"A group column must not be a vector: {string.Join(", ", layout.Groups.Select(group => $"'{group.Name}'"))}."
            );
        char[] buffer = [];
        var subject = scorer.Find(
            layout.Groups.Length == 0 ? default : GroupReader.Join([.. input.Group.DenseValues()], ref buffer).Span,
            conditions
        );
        (output.FitSource, output.FitModel) = (subject.Speaker.Source, subject.Speaker.Model);
        foreach (var column in layout.Outputs.Where(column => column.NeedsTime))
        {
            if (Scorer.FindFault(column.Kind, input.Time) is { } rule)
                throw new InvalidDataException(
                    FormattableString.Invariant($"The column '{layout.TimeColumn}' has the value {input.Time}. {rule}")
                );
            Setters[column.Kind](output, scorer.Score(column.Kind, subject, input.Time));
        }

        return subject;
    }

    public static Scorer ScorerFor(ReadOnlyMemory<char> state)
    {
        object owner =
            MemoryMarshal.TryGetString(state, out string? text, out _, out _) ? text
            : MemoryMarshal.TryGetArray(state, out var letters) ? letters.Array!
            : new object();
        return RegisteredModels.Scorers.GetOrAdd(owner, static (_, saved) => Parse(saved.ToString()), state);
    }

    private static Scorer Parse(string state)
    {
        try
        {
            var (fits, layout) = SavedState.Read(state, RegisteredModels.Current());
            return new Scorer(fits, layout);
        }
        catch (InvalidDataException failure)
        {
            throw new InvalidDataException(
                $"{failure.Message} A plugin reaches a loaded model through ml.Model.RestoreLifetime or ml.Model.RegisterLifetimeModels.",
                failure
            );
        }
    }
}
