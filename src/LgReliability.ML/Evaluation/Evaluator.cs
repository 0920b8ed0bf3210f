using LgReliability.Hosting;
using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>What became of a row's units, and what was foretold: a distribution, and the speed at which they run through it.</summary>
internal readonly record struct Outcome(Observation Life, Speaker Speaker, double Speed)
{
    public double Median => Speaker.Median / Speed;

    public double LogSurvival(double age) => Speaker.Life!.LogSurvival(age * Speed);

    public double LogLikelihood()
    {
        double seen =
            Life.IsExact ? Speaker.Life!.LogHazard(Life.Lower * Speed) + Math.Log(Speed)
            : Life.IsRunning ? 0
            : Math.Log(Speaker.Life!.FailureProbability(Life.Lower * Speed, (Life.Upper - Life.Lower) * Speed));
        return LogSurvival(Life.Lower) is var survived && double.IsFinite(survived) ? survived - LogSurvival(Life.Entry) + seen : survived;
    }
}

/// <summary>Reads and scores the rows in one pass, and collects the metrics.</summary>
internal static class Evaluator
{
    public static LifetimeMetrics Evaluate(Scorer scorer, IDataView input, double? horizon, CancellationToken cancellationToken)
    {
        var labels = scorer.Layout.Labels
            ?? throw new ArgumentException(
                "The model was saved without the names of its label columns. Give them to ScoreLifetime(model.Fits, options), "
                    + "and evaluate that."
            );

        // The mapper checks the columns, and the unit of time.
        _ = new RowMapper(scorer, input.Schema);
        List<Outcome> outcomes = [];
        long unscored = 0;
        var options = labels.ToOptions(scorer.Layout.TimeColumn) with { CancellationToken = cancellationToken };
        TrainingReader.ForEachRow(input, options, scorer.Layout, scorer.Conditions, (group, life, details) =>
        {
            if (details.SeenBy is not null)
                throw new InvalidDataException("The metrics cannot allow for right truncation. Evaluate on rows without a seen-by age.");
            var (speaker, speed, _) = scorer.Find(group.Span, details.Conditions);
            if (speaker.Life is null)
                unscored += life.Count;
            else if (life.Count > 0)
                outcomes.Add(new(life, speaker, speed));
        });
        if (outcomes.Count == 0)
            throw new ArgumentException(unscored == 0 ? "There are no units to evaluate on." : "No fit speaks for any of these units.");

        List<string> notes = unscored == 0 ? [] : [$"{Words.Count(unscored, "unit")} had no score, and were left out."];
        long units = outcomes.Sum(outcome => outcome.Life.Count);
        double? concordance = Concordance.Of(outcomes, cancellationToken);
        if (concordance is null)
            notes.Add("There is no concordance, since no unit is known to have outlived a failed one.");
        var brier = Brier.Of(outcomes, horizon, notes);
        cancellationToken.ThrowIfCancellationRequested();
        return new()
        {
            UnitCount = units,
            Concordance = concordance,
            BrierScore = brier?.Score,
            BaselineBrierScore = brier?.Baseline,
            Horizon = brier?.Horizon ?? horizon,
            LogLikelihood = outcomes.Sum(outcome => outcome.Life.Count * outcome.LogLikelihood()) / units,
            Notes = notes,
        };
    }
}
