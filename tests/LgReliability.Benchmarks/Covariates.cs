using System.Runtime.InteropServices;

namespace LgReliability.Benchmarks;

/// <summary>Regressions, to a fit with its covariance. R starts from its design matrix, and we from a fleet.</summary>
internal static class Covariates
{
    private const int Rows = 1_000_000;
    private const int Width = 10;

    private static readonly LifetimeDistribution Weibull = new(ModelCatalog.Default["weibull"], 1.5, 100);
    private static readonly LifetimeDistribution Lg = new(ModelCatalog.Default["lg"], 0.5, 0.7);

    public static void Run()
    {
        foreach (var life in (LifetimeDistribution[])[Weibull, Lg])
            Compare(life);
        double[] wide = Draw(Weibull, Rows / 10, 200);
        Console.WriteLine(
            $"Weibull, 100,000 rows with 200 covariates: {Bench.Seconds(() => Fit(Build(wide, 200), "weibull"), runs: 3):F2} s"
        );
    }

    private static void Compare(LifetimeDistribution life)
    {
        double[] rows = Draw(life, Rows, Width);
        string file = Path.Combine(Bench.Folder, "covariates.bin");
        File.WriteAllBytes(file, MemoryMarshal.AsBytes(rows.AsSpan()));
        double[] peer = Array.ConvertAll(
            Bench.Run("Rscript", Path.Combine(AppContext.BaseDirectory, "covariates.R"), file, $"{Width}").Split(' '),
            Bench.Number
        );
        File.Delete(file);

        var fleet = Build(rows, Width);
        var (weibull, lg) = Bench.InTurns(() => Fit(fleet, "weibull"), () => Fit(fleet, "lg"), runs: 7);
        double whole = Bench.Seconds(() => Fit(Build(rows, Width), "weibull"), runs: 9, warmUpSeconds: 0);
        var (held, allocated) = (GC.GetTotalMemory(forceFullCollection: true), GC.GetTotalAllocatedBytes(precise: true));
        var builder = Collect(rows, Width);
        var fit = Fit(builder.Build(), "weibull");
        (held, allocated) = (GC.GetTotalMemory(forceFullCollection: true) - held, GC.GetTotalAllocatedBytes(precise: true) - allocated);
        GC.KeepAlive(builder);
        GC.KeepAlive(rows);
        GC.KeepAlive(fleet);
        static double Extra(long bytes) => (double)bytes / Rows - sizeof(double) * Width;
        Console.WriteLine(
            $"""
            {Rows:N0} {life.Model.Name} lives with {Width} covariates; survreg.fit {peer[0]:F2} s
              weibull {weibull * 1e3,6:F0} ms, {peer[0] / weibull:F1} times as fast as R, target 20: {Bench.Verdict(
                peer[0] / weibull >= 20
            )}
                with checking each row into the fleet {whole * 1e3:F0} ms, {peer[0] / whole:F1} times
              lg      {lg * 1e3,6:F0} ms, {lg / weibull:F1} times Weibull's time, target at most 4: {Bench.Verdict(lg <= 4 * weibull)}
              bytes a row besides the design matrix: {Extra(allocated):F1} allocated in all; {Extra(
                held
            ):F1} held by builder and fit, target 40: {Bench.Verdict(Extra(held) <= 40)}
              Weibull's ln L less R's: {fit.LogLikelihood - peer[1]:G2}
            """
        );
    }

    /// <summary>Row by row: the age, the event, and uniform covariates. Each unit is watched for a uniform time.</summary>
    private static double[] Draw(LifetimeDistribution life, int count, int width)
    {
        var random = new Random(1);
        double[] rows = new double[count * (width + 2)];
        double longest = 3 * life.Median;
        for (int at = 0; at < rows.Length; at += width + 2)
        {
            double logStretch = 0;
            for (int j = 0; j < width; j++)
                logStretch += Math.Sin(j + 1) / Math.Sqrt(width) * (rows[at + 2 + j] = 2 * random.NextDouble() - 1);
            var (age, end) = (life.Sample(random) * Math.Exp(logStretch), longest * (1 - random.NextDouble()));
            (rows[at], rows[at + 1]) = (Math.Min(age, end), age <= end ? 1 : 0);
        }

        return rows;
    }

    private static Fleet Build(double[] rows, int width) => Collect(rows, width).Build();

    private static FleetBuilder Collect(double[] rows, int width)
    {
        var builder = new FleetBuilder { Covariates = [.. Enumerable.Range(0, width).Select(j => new Covariate($"x{j}"))] };
        var details = new UnitDetails { Conditions = new CovariateValue[width] };
        for (int at = 0; at < rows.Length; at += width + 2)
        {
            for (int j = 0; j < width; j++)
                details.Conditions[j] = rows[at + 2 + j];
            builder.Add(new(rows[at], rows[at + 1] == 1 ? rows[at] : double.PositiveInfinity), details);
        }

        return builder;
    }

    private static LifetimeFit Fit(Fleet fleet, string model) =>
        fleet.Fit([ModelCatalog.Default[model]]).Groups[0].Best ?? throw new InvalidOperationException($"{model} has no estimate.");
}
