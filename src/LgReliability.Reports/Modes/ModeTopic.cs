using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Modes;

/// <summary>One mode of one group.</summary>
/// <param name="Name">The mode.</param>
/// <param name="Own">The group's own fits of it.</param>
/// <param name="Incidence">Null for fits without their data.</param>
internal sealed record RankedMode(string Name, GroupFit Own, IncidenceCurve? Incidence)
{
    public long Failures => Own.Fits[0].FailureCount;
}

/// <summary>
/// The report on fits by failure mode: the modes by their share, what removing each would do, and then each one's own report.
/// </summary>
/// <param name="fits">Fits with modes.</param>
/// <param name="level">The confidence level.</param>
/// <param name="topicOf">The report on one mode's fits.</param>
internal sealed class ModeTopic(FleetFit fits, double level, Func<FleetFit, ITopic> topicOf) : ITopic
{
    private const double Tenth = 0.1;

    /// <summary>A mode's plots take about 50 kB.</summary>
    private const int MostPlotted = 8;

    private readonly Dictionary<string, ITopic> _topics = fits.Modes.ToDictionary(mode => mode.Key, mode => topicOf(mode.Value));

    public string Title => "Failure modes";

    public IReadOnlyList<string> GroupNames { get; } = [.. fits.Groups.Select(group => group.Name).OfType<string>()];

    public Overview? Overview =>
        fits.Groups.Count == 1
            ? null
            : new(
                "B10 is the age by which a tenth have failed, by any mode.",
                [
                    new("Units", IsMinor: true),
                    new("Failures"),
                    new("Main mode", IsText: true),
                    new("Its share, %"),
                    new("B10"),
                    new("B10 without it"),
                ],
                SortedBy: "Failures",
                Cells
            );

    private string Interval => $"{Words.Percent(level)} interval";

    public double? Failures(int group) => fits.Groups[group].Fits[0].FailureCount is > 0 and var failures ? failures : null;

    public Section OfGroup(int group) =>
        Of(own => own.Groups[group], topic => topic.OfGroup(group) with { Figures = [] }, Page.IdOf(group));

    public Section OfFleet()
    {
        var section = Of(own => own.Groups is [var only] ? only : own.Pooled, topic => topic.OfFleet(), Page.IdOf(null));
        string groups = fits.Groups.Count > 1 ? $", in {Words.Count(fits.Groups.Count, "group")} taken together" : "";
        return section with
        {
            Scope = $"{section.Scope}{groups}. {Ages.UnitNote(fits.Unit)}",
            Cautions = [.. fits.GetWarnings(), .. section.Cautions],
        };
    }

    private static string Share(RankedMode mode, RankedMode[] all) =>
        $"{Words.Number(100.0 * mode.Failures / Math.Max(all.Sum(other => other.Failures), 1), 3)}%";

    private static string Range(ConfidenceInterval interval) =>
        double.IsFinite(interval.Upper) ? Words.Range(interval.Lower, interval.Upper) : $"{Words.Number(interval.Lower)} or more";

    private static string Gain(double after, double before) =>
        !double.IsFinite(after) ? "never reached"
        : after < 2 * before ? $"{Words.Fixed(100 * (after / before - 1), 0)}% longer"
        : $"{Words.Number(after / before, 2)} times as long";

    private Section Of(Func<FleetFit, GroupFit> pick, Func<ITopic, Section> describe, string id)
    {
        var group = pick(fits);
        LifetimeSample[] samples = [.. fits.Modes.Values.Select(own => pick(own).Fits[0].Sample).OfType<LifetimeSample>()];
        var curves = samples.Length == fits.Modes.Count ? IncidenceCurve.Estimate(samples, level) : null;
        RankedMode[] modes =
        [
            .. fits
                .Modes.Select((mode, i) => new RankedMode(mode.Key, pick(mode.Value), curves?[i]))
                .OrderByDescending(mode => mode.Failures),
        ];
        var life = group.Best?.QuantileInterval(Tenth, level);
        var removals = Array.ConvertAll(
            modes,
            mode => modes.Length > 1 ? group.Best?.Without(mode.Name).QuantileInterval(Tenth, level) : null
        );

        Html Details((int Place, RankedMode Mode) row)
        {
            var section = describe(_topics[row.Mode.Name]);
            Html body = Page.Body(row.Place < MostPlotted ? section : section with { Figures = [] }, $"{id}-m{Words.Number(row.Place)}");
            return $"<details><summary>{row.Mode.Name} <span class=\"quiet\">as if it were the only mode</span></summary>{body}</details>";
        }

        return new(
            $"{Words.Count(group.Fits[0].FailureCount, "failure")} by {Words.Count(modes.Length, "mode")} in "
                + $"{Words.Count(group.Fits[0].UnitCount, "unit")}",
            [.. Findings(modes, group, life, removals)],
            [.. Cautions(modes, group, removals)],
            () => $"{Table(modes, group.Best, life, removals)}{Html.Each(modes.Index(), Details)}",
            ModePlots.Of(modes, group.Best)
        );
    }

    private IEnumerable<string> Findings(RankedMode[] modes, GroupFit group, ConfidenceInterval? life, ConfidenceInterval?[] removals)
    {
        yield return modes[0].Failures == 0
            ? "No unit has failed."
            : "By share of the failures: "
                + $"{string.Join(", ", modes.Take(5).Select(mode => $"{Words.Quote(mode.Name)} {Share(mode, modes)}"))}"
                + (modes.Length > 5 ? $", and {Words.Count(modes.Length - 5, "other mode")}." : ".");
        if (life is not { } b10)
        {
            yield return $"There is no life for the whole unit: {group.Fits[0].Message}.";
            yield break;
        }

        if (!double.IsFinite(b10.Estimate))
        {
            yield return "Under these fits, fewer than a tenth ever fail.";
            yield break;
        }

        yield return $"A tenth fail by age {Words.Number(b10.Estimate)} ({Interval}: {Range(b10)}).";
        if (modes.Zip(removals).MaxBy(pair => pair.Second?.Estimate) is (var best, { } after))
            yield return $"Removing {Words.Quote(best.Name)} would help that B10 life most: "
                + (double.IsFinite(after.Estimate) ? $"it would be {Words.Number(after.Estimate)} ({Range(after)}), " : "it would be ")
                + $"{Gain(after.Estimate, b10.Estimate)}.";
    }

    private static IEnumerable<string> Cautions(RankedMode[] modes, GroupFit group, ConfidenceInterval?[] removals)
    {
        if (group.Best is not { } whole)
            yield break;
        if (whole.Message is { } message)
            yield return $"For want of an estimate, {message}.";
        if (modes[0].Incidence?.LastAge is { } oldest && Array.Exists(removals, after => after?.Estimate > oldest))
            yield return $"No unit is older than {Words.Number(oldest)}. A B10 life beyond that is a model's guess.";
        if (modes.Where(mode => mode.Failures < 10).Select(mode => mode.Name).ToList() is [_, ..] rare)
            yield return $"There are fewer than 10 failures of {Words.List(rare)}, so all that rests on "
                + $"{(rare.Count == 1 ? "it" : "them")} is rough.";
        if (whole.Modes.Values.Any(part => part.Model.Parameters.Count > 0))
            yield return "The intervals take each mode's best model as true.";
    }

    private Html Table(RankedMode[] modes, LifetimeFit? whole, ConfidenceInterval? life, ConfidenceInterval?[] removals) =>
        Column.Table(
            [
                new("Mode", IsText: true),
                new("Failures", IsMinor: true),
                new("Share"),
                new("Best model", IsText: true, IsMinor: true),
                .. removals[0] is null ? [] : (Column[])[new("B10 without it"), new(Interval, IsMinor: true), new("Change", IsText: true)],
            ],
            modes.Zip(
                removals,
                string[] (mode, after) =>

                    [
                        mode.Name,
                        Words.Number(mode.Failures, 9),
                        Share(mode, modes),
                        (whole?.Modes[mode.Name] ?? mode.Own.Best)?.Model.Title ?? "none",
                        .. after is { } known
                            ? [Words.Number(known.Estimate), Range(known), Gain(known.Estimate, life!.Value.Estimate)]
                            : (string[])[],
                    ]
            )
        );

    private object?[] Cells(int index)
    {
        var (group, main) = (fits.Groups[index], fits.Modes.MaxBy(mode => mode.Value.Groups[index].Fits[0].FailureCount));
        var (units, failures) = (group.Fits[0].UnitCount, group.Fits[0].FailureCount);
        return failures == 0
            ? [units, failures, null, null, null, null]
            :
            [
                units,
                failures,
                main.Key,
                Math.Round(100.0 * main.Value.Groups[index].Fits[0].FailureCount / failures),
                group.Best?.Distribution!.Quantile(Tenth),
                fits.Modes.Count > 1 ? group.Best?.Without(main.Key).Distribution!.Quantile(Tenth) : null,
            ];
    }
}
