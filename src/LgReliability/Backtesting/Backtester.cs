using LgReliability.Hosting;

namespace LgReliability.Backtesting;

/// <summary>Fits and forecasts at each cut, through the very calls that a user would have made then.</summary>
internal sealed class Backtester(History history, IDistributionModel[] models, BacktestOptions options, CancellationToken cancellationToken)
{
    private readonly List<BacktestCase> _cases = [];
    private readonly List<(double Cut, string Text)> _notes = [];

    public FleetBacktest Run()
    {
        double[] chosen = [.. options.CutAges.Concat(options.CutDates.Select(history.MomentOf)).Distinct().Order()],
            cuts = chosen.Length > 0 ? chosen : DefaultCuts.Of(history);
        var progress = new Part(options.Progress, 0, 1);
        foreach (var (index, cut) in cuts.Index())
            TryCut(cut, progress.Split(index, cuts.Length));
        progress.Report(1);
        return new()
        {
            Level = options.Level,
            Unit = history.Fleet.Unit,
            Cases = _cases,
            Summary = BacktestSummary.Of(models.SelectMany(model => _cases.Where(one => one.Model == model.Name))),
            Notes = cuts.Length == 0 ? [TooFewFailures()] : [.. _notes.GroupBy(note => note.Text, note => note.Cut, Sentence)],
        };
    }

    private string TooFewFailures() =>
        $"The records hold {Words.Count(history.Fleet.Pooled.FailureCount, "failure")}, "
        + $"and a cut needs {DefaultCuts.FewestFailures} before it and one after it.";

    private string Sentence(string note, IEnumerable<double> cuts) =>
        $"Cut {(history.IsDated ? "on" : "at age")} {string.Join(", ", cuts.Select(history.Text))}: {note}.";

    private void TryCut(double cut, Part progress)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var trial = new Trial(history, cut, options.Horizon);
        _notes.AddRange(trial.Notes.Select(note => (cut, note)));
        if (trial.Total is null)
            return;

        var past = history.KnownAt(cut, trial.Counts);
        foreach (var (index, model) in models.Index())
        {
            try
            {
                Compare(model, cut, trial, Forecast(past, model, trial.Horizon, progress.Split(index, models.Length)));
            }
            catch (InvalidOperationException refusal)
            {
                // The model has no estimate yet, or broke. The others, and the later cuts, still count.
                _notes.Add((cut, $"{model.Name} gives no forecast. {refusal.Message.TrimEnd('.')}"));
            }
        }
    }

    private FleetForecast Forecast(Fleet past, IDistributionModel model, double horizon, Part progress) =>
        past.Fit([model], new() { Pooling = options.Pooling, Progress = progress.Split(0, 2) }, cancellationToken)
            .Forecast(past, horizon, new() { Level = options.Level, Seed = options.Seed, Progress = progress.Split(1, 2) },
                cancellationToken);

    private void Compare(IDistributionModel model, double cut, Trial trial, FleetForecast forecast)
    {
        void Add(string? group, FailureForecast failures, double actual) =>
            _cases.Add(new()
            {
                Group = group,
                Model = model.Name,
                Cut = cut / history.StepsPerAge,
                CutDate = history.DateOf(cut),
                Horizon = trial.Horizon,
                Running = failures.Running,
                Actual = actual,
                Expected = failures.Expected,
                Lower = failures.Lower,
                Upper = failures.Upper,
            });

        // A fleet of one named group would have the same case twice.
        if (history.Fleet.Names is not [not null])
            Add(null, forecast.Total, trial.Total!.Value);
        foreach (var group in forecast.Groups)
        {
            if (trial.Outcome(group.Name) is { } actual)
                Add(group.Name, group.Failures, actual);
        }
    }

    /// <summary>Reports the progress of one part of the work as that of the whole.</summary>
    private sealed class Part(IProgress<double>? whole, double start, double length) : IProgress<double>
    {
        public Part Split(int index, int count) => new(whole, start + length * index / count, length / count);

        public void Report(double value) => whole?.Report(Math.Min(start + length * value, 1));
    }
}
