using System.Globalization;
using LgReliability.Extensibility;

namespace LgReliability.Benchmarks;

/// <summary>What a model gets from its formulas alone: an outside plugin, each kernel against its model's formulas, and intervals.</summary>
internal static class Formulas
{
    public static void Run()
    {
        var (times, failed, groups) = Bench.Read(Bench.FleetFile(10_000, 100));
        Action Fit(IDistributionModel model) => () => Fleet.FromColumns(times, failed, groups).Fit([model]);

        using var catalog = ModelCatalog.Load(Bench.Publish("samples/Gompertz", "gompertz"));
        var (gompertz, weibull) = Bench.InTurns(Fit(catalog["gompertz"]), Fit(catalog["weibull"]));
        Console.WriteLine(
            $"  the Gompertz sample on the fleet {gompertz * 1e3:F0} ms, {gompertz / weibull:F1} times Weibull, target 3: {Bench.Verdict(gompertz <= 3 * weibull)}"
        );

        foreach (var model in catalog.Models.OfType<IFormulaModel>().Where(model => model is ITunedLikelihood))
        {
            var (formulas, kernel) = Bench.InTurns(Fit(WithoutKernel.Of(model)), Fit(model), runs: 7);
            Console.WriteLine(
                $"  {model.Name}: formulas {formulas * 1e3:F0} ms, {formulas / kernel:F1} times its kernel, which needs 1.5: {Bench.Verdict(formulas >= 1.5 * kernel)}"
            );
        }

        string lgrel = Bench.InstalledTool;
        var (exactFile, intervalFile) = WriteInspections(200_000);
        var (intervals, exact) = Bench.InTurns(
            () => Bench.Run(lgrel, "fit", intervalFile),
            () => Bench.Run(lgrel, "fit", exactFile),
            runs: 5
        );
        Console.WriteLine(
            $"  all eight on 200,000 intervals, whole process, {intervals:F2} s, {intervals / exact:F1} times exact times, target 5: {Bench.Verdict(intervals <= 5 * exact)}"
        );
    }

    /// <summary>Weibull lifetimes, and the same between two inspections. No two intervals are equal, so none are merged.</summary>
    private static (string Exact, string Intervals) WriteInspections(int rows)
    {
        var (random, life) = (new Random(1), new LifetimeDistribution(ModelCatalog.Default["weibull"], 1.5, 100));
        var (exact, intervals) = (Path.Combine(Bench.Folder, "exact.csv"), Path.Combine(Bench.Folder, "intervals.csv"));
        using StreamWriter one = new(exact),
            other = new(intervals);
        one.WriteLine("time,event");
        other.WriteLine("lower,upper");
        for (int i = 0; i < rows; i++)
        {
            double time = life.Sample(random),
                width = 1 + 20 * random.NextDouble(),
                upper = time + width * random.NextDouble();
            one.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{time:G7},1"));
            other.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{Math.Max(upper - width, 0):G7},{upper:G7}"));
        }

        return (exact, intervals);
    }

    /// <summary>A model with all that guides its search, but no likelihood of its own.</summary>
    private class WithoutKernel(IFormulaModel model) : IFormulaModel, ISummitSearch, IHasEdges
    {
        public string Name => model.Name;

        public IReadOnlyList<Parameter> Parameters => model.Parameters;

        public IReadOnlyList<Edge> Edges { get; } = (model as IHasEdges)?.Edges ?? [];

        public static WithoutKernel Of(IFormulaModel model) =>
            model is IUnboundedLikelihood unbounded ? new Unbounded(model, unbounded) : new WithoutKernel(model);

        public T LogSurvival<T>(T time, ParameterValues<T> values)
            where T : IReal<T> => model.LogSurvival(time, values);

        public T LogHazard<T>(T time, ParameterValues<T> values)
            where T : IReal<T> => model.LogHazard(time, values);

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) => model.StartingValues(sample);

        public IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
            (model as ISummitSearch)?.FindSummits(sample, likelihood);
    }

    private sealed class Unbounded(IFormulaModel model, IUnboundedLikelihood test) : WithoutKernel(model), IUnboundedLikelihood
    {
        public bool IsSpike(LifetimeSample sample, ParameterValues values) => test.IsSpike(sample, values);
    }
}
