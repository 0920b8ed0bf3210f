namespace LgReliability.Cli;

/// <summary>The results of lgrel fit with failure modes: the usual ones for each mode, and then those of the whole unit.</summary>
internal sealed class ModeAnswers(FleetFit fits, FitQuestions questions, Terminal terminal)
{
    private const double Tenth = 0.1;

    private readonly (string Mode, FitAnswers Answers)[] _each =
    [
        .. fits.Modes.Select(mode => (mode.Key, new FitAnswers(mode.Value, questions, terminal))),
    ];

    public Record Json()
    {
        Record json = [];
        var lists = _each.SelectMany(one =>
            FitRecords.Json(one.Answers).Select(list => (one.Mode, list.Name, Records: (IEnumerable<Record>)list.Value!))
        );
        foreach (var alike in lists.GroupBy(list => list.Name))
            json.Add(alike.Key, alike.SelectMany(list => list.Records.Select(record => record.OfMode(list.Mode))));
        json.Add(
            "modes",
            ByGroup(Shares)
                .SelectMany(one => one.Answers.Select(mode => new Record
                {
                    { "group", one.Group.Name },
                    { "mode", mode.Name },
                    { "failures", mode.Failures },
                    { "share", mode.Share },
                    { "model", mode.Model },
                    { "b10Without", FitRecords.Of(mode.LifeWithout) },
                }))
        );
        json.Add(
            "units",
            ByGroup(Quantities)
                .Select(one => new Record
                {
                    { "group", one.Group.Name },
                    { "status", Words.Spelled(one.Group.Fits[0].Status) },
                    { "message", one.Group.Fits[0].Message },
                    { "intervals", Intervals(one.Answers) },
                })
        );
        return json;
    }

    public void WriteCsv(Stream stream)
    {
        IEnumerable<Record> All(Func<FitAnswers, IEnumerable<Record>> records) =>
            _each.SelectMany(one => records(one.Answers).Select(record => record.OfMode(one.Mode)));
        CsvOutput.Write(stream, All(FitRecords.Rows), All(FitRecords.Patterns));
    }

    public void WriteTable(TextWriter writer)
    {
        foreach (var (mode, answers) in _each)
        {
            writer.WriteLine($"Mode {Words.Printable(mode)}, with the other modes as suspensions");
            FitTable.Write(writer, answers);
            writer.WriteLine();
        }

        string interval = $"{Words.Percent(questions.Level)} interval";
        TextTable shares = new("group", "mode", ">failures", ">share", "best model", ">B10 without it", interval),
            units = new("group", "whole unit", ">estimate", interval);
        static string[] Cells(ConfidenceInterval? value) =>
            value is { } known ? [Words.Number(known.Estimate), Words.Range(known.Lower, known.Upper)] : [];
        foreach (var (group, modes) in ByGroup(Shares))
        {
            foreach (var (name, failures, share, model, life) in modes)
                shares.Add(
                    [
                        group.Name ?? "",
                        name,
                        $"{failures}",
                        share is null ? "" : $"{Words.Fixed(100 * share, 1)}%",
                        model ?? "none",
                        .. Cells(life),
                    ]
                );
        }

        foreach (var (group, quantities) in ByGroup(Quantities))
        {
            foreach (var (name, value) in quantities)
                units.Add([group.Name ?? "", name, .. Cells(value)]);
        }

        shares.WriteTo(writer);
        writer.WriteLine();
        if (fits.Groups.Any(group => group.Best is not null))
            units.WriteTo(writer);
        foreach (var group in fits.Groups.Where(group => group.Fits[0].Message is not null))
            writer.WriteLine(Words.Printable($"  {group.Name ?? "whole unit"}: {group.Fits[0].Message}"));
    }

    private static Record Intervals((string Name, ConfidenceInterval? Value)[] quantities) =>
        Record.Of(quantities.Select(one => one.Name), quantities.Select(one => FitRecords.Of(one.Value)));

    private Batched<(GroupFit Group, T[] Answers)> ByGroup<T>(Func<int, IEnumerable<T>> answer) =>
        Batched.OfGroups(fits.Groups.Count, terminal, "writing").Select(i => (fits.Groups[i], answer(i).ToArray()));

    private IEnumerable<(string Name, long Failures, double? Share, string? Model, ConfidenceInterval? LifeWithout)> Shares(int index)
    {
        var (whole, all) = (fits.Groups[index].Best, fits.Groups[index].Fits[0].FailureCount);
        return from mode in fits.Modes
               let own = mode.Value.Groups[index]
               let failures = own.Fits[0].FailureCount
               orderby failures descending
               select (
                   mode.Key,
                   failures,
                   all > 0 ? (double)failures / all : (double?)null,
                   (whole?.Modes[mode.Key] ?? own.Best)?.Model.Name,
                   fits.Modes.Count > 1
                       ? whole?.Without(mode.Key).QuantileInterval(Tenth, questions.Level, questions.Method, terminal.Stopping)
                       : null
               );
    }

    private IEnumerable<(string Name, ConfidenceInterval? Value)> Quantities(int index)
    {
        var (level, method, stopping) = (questions.Level, questions.Method, terminal.Stopping);
        stopping.ThrowIfCancellationRequested();
        if (fits.Groups[index].Best is not { } whole)
            yield break;
        foreach (double age in questions.Ages)
        {
            yield return ($"S({age})", whole.SurvivalInterval(age, level, method, stopping));
            yield return ($"h({age})", whole.HazardInterval(age, level, method, stopping));
        }

        foreach (double probability in questions.Probabilities.Union([Tenth]))
            yield return (FitQuestions.BLife(probability), whole.QuantileInterval(probability, level, method, stopping));
    }
}
