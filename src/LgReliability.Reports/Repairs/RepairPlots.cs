using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Repairs;

/// <summary>The mean cumulative count and cost, and the histories behind them.</summary>
internal sealed class RepairPlots(RepairAnalysis analysis)
{
    private const int MostSteps = 300;
    private const int MostCompared = 8;

    /// <summary>More lines would run into each other.</summary>
    private const int MostHistories = 120;

    private string AgeTitle => analysis.Rates.Unit is { } unit ? $"age in {Words.Spelled(unit)}" : "age";

    /// <summary>The systems whose histories are drawn, the most often repaired first.</summary>
    public static SystemHistory[] Shown(RepairGroup group) =>
        [.. group.Systems.OrderByDescending(system => system.RepairCount).ThenByDescending(system => system.End).Take(MostHistories)];

    public IEnumerable<Figure> OfGroup(RepairGroup group, LifetimeFit? fit)
    {
        if (group.Steps.Count > 0)
            yield return Cumulative(group, "mean-count", "repairs", step => (step.MeanCount, step.Lower, step.Upper), fit);
        if (group.Steps is [.., { MeanCost: > 0 }])
            yield return Cumulative(group, "mean-cost", "cost", step => (step.MeanCost!.Value, step.CostLower, step.CostUpper), fit: null);
        if (Oldest(group) > 0)
            yield return Histories(group);
    }

    public IEnumerable<Figure> OfFleet()
    {
        RepairGroup[] groups =
        [
            .. analysis.Groups.Where(group => group.RepairCount > 0).OrderByDescending(group => group.RepairCount).Take(MostCompared),
        ];
        if (groups.Length == 0)
            yield break;
        var chart = Frame(groups.Max(Oldest), "repairs for each system", groups.Max(group => group.Steps[^1].MeanCount));
        foreach (var (place, group) in groups.Index())
            chart.Line(Stairs(group, step => step.MeanCount), Pen.OfModel(place) with { IsDashed = false, Thickness = 1.5 }, group.Name);
        string caption = groups.Length < analysis.Groups.Count ? $"The {Words.Count(groups.Length, "group")} with the most repairs." : "";
        yield return new("mean-count", "Mean cumulative repairs", chart, caption);
    }

    private static double Oldest(RepairGroup group) => group.Systems.Max(system => system.End);

    private static double FirstWatched(RepairGroup group) => group.Systems.Min(system => system.Entry);

    private static List<(double X, double Y)> Stairs(RepairGroup group, Func<MeanCountStep, double> height)
    {
        List<(double X, double Y)> stairs = [(FirstWatched(group), 0)];
        int stride = group.Steps.Count / MostSteps + 1;
        foreach (var step in group.Steps.Where((_, i) => (group.Steps.Count - 1 - i) % stride == 0))
            stairs.AddRange([(step.Time, stairs[^1].Y), (step.Time, height(step))]);
        return [.. stairs, (Oldest(group), stairs[^1].Y)];
    }

    private Chart Frame(double oldest, string title, double top) =>
        new(Chart.Linear(AgeTitle, 0, 1.03 * oldest, labelRoom: 70), Chart.Linear(title, 0, 1.06 * top));

    private Figure Cumulative(
        RepairGroup group,
        string name,
        string noun,
        Func<MeanCountStep, (double Mean, double? Lower, double? Upper)> read,
        LifetimeFit? fit
    )
    {
        // A band from two or three systems would leave no room for the curve.
        double last = read(group.Steps[^1]).Mean,
            top = Math.Clamp(group.Steps.Max(step => read(step).Upper) ?? 0, 1.05 * last, 2.5 * last);
        var chart = Frame(Oldest(group), $"{noun} for each system", top);
        string caption = "There is no band, since that needs systems with different histories.";
        if (group.Steps.Any(step => read(step).Upper is not null))
        {
            var lowers = Stairs(group, step => read(step).Lower ?? read(step).Mean);
            var uppers = Stairs(group, step => read(step).Upper ?? read(step).Mean);
            chart.Band([.. lowers.Zip(uppers, (lower, upper) => (lower.X, lower.Y, upper.Y))], 3 * top);
            caption = $"Shaded: the {Words.Percent(analysis.Level)} band of the steps, which allows for systems that differ.";
        }

        if (fit?.Distribution is { } rate && FirstWatched(group) is var first)
        {
            var ages = Enumerable.Range(0, 81).Select(i => double.Lerp(first, Oldest(group), i / 80.0));
            chart.Line(
                ages.Select(age => (age, Math.Min(rate.CumulativeHazard(age) - rate.CumulativeHazard(first), 3 * top))),
                Pen.Fitted,
                fit.Model.Title
            );
            caption += " A curve that bends upwards means more repairs with age.";
        }

        chart.Line(Stairs(group, step => read(step).Mean), Pen.Observed, "seen in the data");
        return new(name, $"Mean cumulative {noun}", chart, caption);
    }

    private Figure Histories(RepairGroup group)
    {
        var (shown, oldest) = (Shown(group), Oldest(group));
        var chart = new Chart(
            Chart.Linear(AgeTitle, 0, 1.03 * oldest, labelRoom: 70),
            new MarkedAxis(
                "system, by its rank",
                -shown.Length - 0.7,
                -0.3,
                [
                    .. shown
                        .Select((_, i) => (i - (double)shown.Length, Words.Number(shown.Length - i)))
                        .Where((_, i) => IsMarked(shown.Length - i)),
                ],
                14
            )
        );
        bool IsMarked(int rank) => shown.Length <= 12 || rank == 1 || rank % (shown.Length <= 60 ? 5 : 20) == 0;
        foreach (var (i, system) in shown.Index())
            chart.Line([(system.Entry, -i - 1), (system.End, -i - 1)], Pen.Watched);

        // Dots within a few pixels of each other would only cover each other.
        var dots = shown.SelectMany(
            (system, i) =>
                system
                    .Repairs.DistinctBy(repair => (int)(Math.Min(400, 6000 / shown.Length) * repair.Age / oldest))
                    .Select(repair => (repair.Age, -i - 1.0))
        );
        chart.Dots(dots, Pen.Fitted, size: Math.Clamp(55.0 / shown.Length, 1.1, 2.5), "a repair");
        string choice =
            shown.Length < group.Systems.Count ? $"the {Words.Count(shown.Length, "system")} with the most repairs" : "the systems";
        return new(
            "histories",
            "Histories",
            chart,
            $"Each line is the time that one system was watched. The table of {choice} gives their names."
        );
    }
}
