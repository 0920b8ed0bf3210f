using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Modes;

/// <summary>A group's modes side by side.</summary>
internal static class ModePlots
{
    private const int MostModes = 8;
    private const int MostSteps = 150;

    public static IEnumerable<Figure> Of(RankedMode[] modes, LifetimeFit? whole)
    {
        double last = modes[0].Incidence?.LastAge ?? whole?.Distribution!.Median ?? 0;
        if (!(last > 0 && double.IsFinite(last)))
            yield break;
        string omitted = modes.Length > MostModes ? $" Only the {MostModes} most frequent modes are drawn." : "";
        if (modes[0].Incidence is { Steps.Count: > 0 })
            yield return Incidence([.. modes.Take(MostModes)], last, omitted);
        if (whole is null)
            yield break;
        yield return Hazards([.. modes.Take(MostModes)], whole, last, omitted);
        yield return Survival(modes, whole, last, omitted);
    }

    private static Pen PenOf(int place) => Pen.OfModel(place) with { IsDashed = false, Thickness = 1.6 };

    private static Chart Frame(double last, string title, double least, double greatest) =>
        new(Chart.Linear("age", 0, 1.03 * last, labelRoom: 70), Chart.Linear(title, least, greatest));

    private static double[] Grid(double last) => [.. Enumerable.Range(0, 81).Select(i => last * Math.Pow(Math.Max(i, 0.3) / 80, 1.5))];

    private static List<(double X, double Y)> Stairs(IncidenceStep[] steps, Func<IncidenceStep, double> height, double first, double last)
    {
        List<(double X, double Y)> stairs = [(0, first)];
        foreach (var step in steps.Where((_, i) => (steps.Length - 1 - i) % (steps.Length / MostSteps + 1) == 0))
            stairs.AddRange([(step.Time, stairs[^1].Y), (step.Time, height(step))]);
        return [.. stairs, (last, stairs[^1].Y)];
    }

    private static Figure Incidence(RankedMode[] modes, double last, string omitted)
    {
        var chart = Frame(
            last,
            "share failed by the mode",
            0,
            1.1 * modes.Max(mode => mode.Incidence!.IncidenceInterval(last).Estimate ?? 0)
        );
        foreach (var (place, mode) in modes.Index())
            chart.Line(Stairs([.. mode.Incidence!.Steps], step => step.Incidence, 0, last), PenOf(place), mode.Name);
        return new(
            "incidence",
            "Failures by mode",
            chart,
            $"Aalen–Johansen: without a model, and whether or not the modes are independent.{omitted}"
        );
    }

    private static Figure Hazards(RankedMode[] modes, LifetimeFit whole, double last, string omitted)
    {
        // The first ages are left out of the scale, since a hazard can be infinite at 0.
        double top =
            1.1 * Grid(last).Where(age => age > last / 50).Select(whole.Distribution!.Hazard).Where(double.IsFinite).Append(1e-300).Max();
        var chart = Frame(last, "failures per unit of time", 0, top);
        foreach (var (place, mode) in modes.Index())
            chart.Line(
                Grid(last).Select(age => (age, Math.Min(whole.Modes[mode.Name].Distribution!.Hazard(age), 3 * top))),
                PenOf(place),
                mode.Name
            );
        chart.Line(
            Grid(last).Select(age => (age, Math.Min(whole.Distribution.Hazard(age), 3 * top))),
            Pen.Observed with
            {
                IsDashed = true,
            },
            "all modes"
        );
        return new("hazard", "Hazard by mode", chart, $"Each under its best model.{omitted}");
    }

    private static Figure Survival(RankedMode[] modes, LifetimeFit whole, double last, string omitted)
    {
        double fallen = Math.Max(whole.Distribution!.Cdf(last), 1e-9);
        var chart = Frame(last, "share surviving", Math.Max(0, 1 - 1.4 * fallen), 1 + 0.02 * fallen);
        void Draw(LifetimeFit fit, Pen pen, string label) =>
            chart.Line(Grid(last).Select(age => (age, fit.Distribution!.Survival(age))), pen, label);
        foreach (var (place, mode) in modes.Take(modes.Length > 1 ? MostModes : 0).Index())
            Draw(whole.Without(mode.Name), PenOf(place), $"without {mode.Name}");
        Draw(whole, Pen.Observed with { IsDashed = true }, "all modes");

        // Where all units entered late, the steps would start too high.
        IncidenceStep[] steps = [.. modes.SelectMany(mode => mode.Incidence?.Steps ?? []).OrderBy(step => step.Time)];
        if (steps.Length > 0 && modes[0].Own.Fits[0].Sample is { } sample && sample.Entries.Counts.ToArray().Sum() < sample.UnitCount)
            chart.Line(Stairs(steps, step => step.Survival, 1, last), Pen.Observed, "Kaplan–Meier");
        return new("survival", "Survival, were a mode removed", chart, $"The product of the modes' survivals.{omitted}");
    }
}
