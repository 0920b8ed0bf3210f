using System.CommandLine;
using LgReliability.Files;
using LgReliability.ML;
using Microsoft.ML;

namespace LgReliability.Cli;

internal sealed class ScoreCommand : LgrelCommand
{
    private readonly ReadFlags _read;
    private readonly FitFlags _fit;
    private readonly Option<string?> _horizon;
    private readonly Option<string?> _level;
    private readonly Option<string?> _unseen;
    private readonly Option<bool> _remainingLife;
    private readonly Option<bool> _bounds;
    private readonly Option<bool> _density;
    private readonly Option<bool> _cumulativeHazard;

    public ScoreCommand(Terminal terminal)
        : base("score", "Write each row with its survival and hazard, through the ML.NET transformer.", terminal, defaultFormat: "csv")
    {
        _fit = new FitFlags(this, defaultModel: "lg", takesCovariates: true);
        _horizon = Text("--horizon", "H", "Add FailureProbability: that of failing within H, given the row's age.");
        _remainingLife = Switch("--remaining-life", "Add MeanRemainingLife and MedianRemainingLife, given the row's age.");
        _bounds = Switch("--bounds", "Add confidence bounds of survival and hazard.");
        _level = Text("--level", "LEVEL", "The confidence level of the bounds [default: 0.95].");
        _density = Switch("--density", "Add Density.");
        _cumulativeHazard = Switch("--cumulative-hazard", "Add CumulativeHazard.");
        _unseen = Choice(
            "--unseen",
            "What a group gets that the saved fits lack; empty serves a level too [default: pooled].",
            "pooled",
            "empty",
            "error"
        );
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        var purpose = _fit.SavedPath(parsed) is null ? ReadPurpose.Fit : ReadPurpose.Score;
        using var file = _read.Open(parsed, [OutputPath(parsed)], purpose, _fit.Reading(parsed));
        var (saved, view) = (_fit.Saved(parsed, file), file.Data);
        var options = TransformerOptions(parsed, file, saved?.Models ?? _fit.Models(parsed));
        if (saved is not null)
            CheckRows(file, saved, options.UnseenGroup);

        var transformer = Transformer(saved ?? _fit.Fit(parsed, file).Fits, options, view);
        string?[] groups = [.. transformer.Fits.Groups.Select(group => group.Name)];
        if (saved is null && transformer.Fits.Pooled.Best is not null)
            _fit.Caution(transformer.Fits, groups);
        else
            _fit.Warn(transformer.Fits);
        if (
            parsed.GetValue(_bounds)
            && transformer.Fits.Groups.Any(group => transformer.Fits.Resolve(group.Name).Fit is { HasIntervals: false })
        )
            Terminal.Note("Rows under a boundary fit that was saved in version 1 have no bounds; fit again to get them.");

        var rows = new ScoredRows(file, transformer);
        return WriteRows(parsed, "rows", rows.Names, rows.Read());
    }

    private static LifetimeTransformer Transformer(FleetFit fits, LifetimeOptions options, IDataView view)
    {
        try
        {
            return new MLContext().Transforms.ScoreLifetime(fits, options).Fit(view);
        }
        catch (InvalidOperationException nothingFitted)
        {
            throw new UserException(nothingFitted.Message);
        }
    }

    /// <summary>Saved fits read nothing, so this pass finds the bad rows before any output is written.</summary>
    private void CheckRows(LifetimeFile file, FleetFit saved, UnseenGroupPolicy policy)
    {
        var (time, group) = (file.Data.Schema["Time"], file.Data.Schema["Group"]);
        using var cursor = file.Data.GetRowCursor([time, group]);
        var (readAge, readName) = (cursor.GetGetter<double>(time), file.HasGroups ? cursor.GetGetter<ReadOnlyMemory<char>>(group) : null);
        var (age, label, ageless) = (0.0, ReadOnlyMemory<char>.Empty, 0L);
        HashSet<string> groups = [];
        while (cursor.MoveNext())
        {
            readAge(ref age);
            readName?.Invoke(ref label);
            ageless += double.IsNaN(age) ? 1 : 0;
            if (file.HasGroups)
                groups.Add(label.ToString());
        }

        string[] unseen = [.. groups.Where(name => saved.Find(name) is null)];
        if (unseen.Length > 0 && policy == UnseenGroupPolicy.Throw)
            throw new UserException($"The saved fits lack {Words.Count(unseen.Length, "group")}: {Words.List(unseen)}.");
        if (unseen.Length > 0)
            Terminal.Note(
                $"The saved fits lack {Words.Count(unseen.Length, "group")}, which {(policy == UnseenGroupPolicy.Pooled ? "the pooled fit scores" : "stay unscored")}: {Words.List(unseen)}."
            );
        if (ageless > 0)
            Terminal.Note($"The time is missing on {Words.Count(ageless, "row")}, whose scores stay empty.");
        NewConditions.Check(file, saved, name => policy == UnseenGroupPolicy.NaN ? null : saved.Resolve(name).Fit, Terminal);
    }

    private LifetimeOptions TransformerOptions(ParseResult parsed, LifetimeFile file, IReadOnlyList<IDistributionModel> models)
    {
        string? If(Option<bool> flag, string column) => parsed.GetValue(flag) ? column : null;
        return new()
        {
            TimeColumnName = "Time",
            GroupColumnNames = file.HasGroups ? ["Group"] : [],
            CancellationToken = Terminal.Stopping,
            UnseenGroup = parsed.GetValue(_unseen) switch
            {
                "empty" => UnseenGroupPolicy.NaN,
                "error" => UnseenGroupPolicy.Throw,
                _ => UnseenGroupPolicy.Pooled,
            },
            FitModelColumnName = models.Count > 1 ? "FitModel" : null,
            CumulativeHazardColumnName = If(_cumulativeHazard, "CumulativeHazard"),
            DensityColumnName = If(_density, "Density"),
            SurvivalLowerColumnName = If(_bounds, "SurvivalLower"),
            SurvivalUpperColumnName = If(_bounds, "SurvivalUpper"),
            HazardLowerColumnName = If(_bounds, "HazardLower"),
            HazardUpperColumnName = If(_bounds, "HazardUpper"),
            Level = parsed.Level(_level),
            Horizon = parsed.Positive(_horizon),
            FailureProbabilityColumnName = parsed.GetValue(_horizon) is null ? null : "FailureProbability",
            MeanRemainingLifeColumnName = If(_remainingLife, "MeanRemainingLife"),
            MedianRemainingLifeColumnName = If(_remainingLife, "MedianRemainingLife"),
        };
    }
}
