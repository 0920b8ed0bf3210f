using LgReliability.ML;
using Microsoft.ML;

namespace LgReliability.Benchmarks;

/// <summary>LG's survival and hazard through a cursor, against the same cursor without them, and against stock transformers.</summary>
internal static class Scoring
{
    public static void Run()
    {
        var (times, failed, groups) = Bench.Read(Bench.FleetFile(100, 10_000));
        var ml = new MLContext();
        var data = ml.Data.LoadFromEnumerable(
            times
                .Select(
                    (time, i) =>
                        new Row
                        {
                            Time = time,
                            Failed = failed[i],
                            Group = groups[i],
                        }
                )
                .ToArray()
        );
        var transformer = ml.Transforms.FitLifetime("Time", "Failed", "Group").Fit(data);

        // What a user would write without this library, with the paper's formulas.
        var parameters = transformer.Fits.Groups.Select(group => KeyValuePair.Create(group.Name!, group.Best!.Parameters.Values.ToArray()));
        var chain = ml
            .Transforms.Conversion.MapValue("Parameters", parameters, "Group")
            .Append(
                ml.Transforms.CustomMapping<Mapped, Scores>(
                    (row, scores) => (scores.Survival, scores.Hazard) = Formulas(row.Parameters, row.Time),
                    contractName: null
                )
            )
            .Fit(data);

        using var file = new MemoryStream();
        ml.Model.Save(transformer, data.Schema, file);
        Action Through(ITransformer model) => () => Pass<double>(model.Transform(data), "Survival", "Hazard");
        double PerRow(double seconds) => seconds / times.Length * 1e9;
        var byName = parameters.ToDictionary();
        double[] turns = Bench.InTurns(
            21,
            () => Pass<ReadOnlyMemory<char>>(data, "Time", "Group"),
            Through(transformer),
            () => ByHand(data, byName),
            Through(chain)
        );
        var (bare, own, byHand, stock) = (PerRow(turns[0]), PerRow(turns[1]), PerRow(turns[2]), PerRow(turns[3]));
        double loaded = PerRow(Bench.Seconds(Through(ml.Model.Load(file, out _)), runs: 5));

        long before = GC.GetAllocatedBytesForCurrentThread();
        Pass<double>(transformer.Transform(data), "Survival", "Hazard");
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Console.WriteLine(
            $"  ns a row: bare cursor {bare:F1}, transformer {own:F1}, a loop by hand {byHand:F1} ({byHand / bare:F2} bare cursors), "
                + $"MapValue and CustomMapping {stock:F1}, stock-loaded model {loaded:F1}"
        );
        Console.WriteLine($"  {allocated} bytes allocated for {times.Length} rows: {Bench.Verdict(allocated < times.Length)}");
        Console.WriteLine(
            $"  {own / bare:F2} times the bare cursor, target 2.5: {Bench.Verdict(own / bare <= 2.5)}; {stock / own:F1} times as fast as the chain, target 5: {Bench.Verdict(stock / own >= 5)}"
        );
    }

    private static (double Survival, double Hazard) Formulas(double[] parameters, double time)
    {
        var (p, theta) = (parameters[0], parameters[1]);
        double b = (1 + theta * time / (1 + theta)) * Math.Exp(-theta * time);
        return ((1 - p) * b / (1 - p * b), theta * theta * (1 + time) / (1 + theta + theta * time) / (1 - p * b));
    }

    /// <summary>The floor: the bare cursor, a dictionary and the formulas, with no transformer, no plugin and no checks.</summary>
    private static double ByHand(IDataView view, Dictionary<string, double[]> parameters)
    {
        var (ages, groups) = (view.Schema["Time"], view.Schema["Group"]);
        using var cursor = view.GetRowCursor([ages, groups]);
        var (readAge, readGroup) = (cursor.GetGetter<double>(ages), cursor.GetGetter<ReadOnlyMemory<char>>(groups));
        var (age, group, sum, byName) = (0.0, ReadOnlyMemory<char>.Empty, 0.0, parameters.GetAlternateLookup<ReadOnlySpan<char>>());
        while (cursor.MoveNext())
        {
            readAge(ref age);
            readGroup(ref group);
            var (survival, hazard) = Formulas(byName[group.Span], age);
            sum += survival + hazard;
        }

        return sum;
    }

    private static void Pass<T>(IDataView view, string first, string second)
        where T : struct
    {
        using var cursor = view.GetRowCursor([view.Schema[first], view.Schema[second]]);
        var (readFirst, readSecond) = (cursor.GetGetter<double>(view.Schema[first]), cursor.GetGetter<T>(view.Schema[second]));
        (double one, T other) = (0, default);
        while (cursor.MoveNext())
        {
            readFirst(ref one);
            readSecond(ref other);
        }
    }

    private sealed class Row
    {
        public double Time { get; set; }

        public bool Failed { get; set; }

        public string Group { get; set; } = "";
    }

    private sealed class Mapped
    {
        public double Time { get; set; }

        public double[] Parameters { get; set; } = [];
    }

    private sealed class Scores
    {
        public double Survival { get; set; }

        public double Hazard { get; set; }
    }
}
