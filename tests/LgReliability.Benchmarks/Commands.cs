using System.Globalization;

namespace LgReliability.Benchmarks;

/// <summary>Every command of the installed lgrel, from start to exit, on the fleet and on ten times as many groups.</summary>
internal static class Commands
{
    private const string Fit = "fit FLEET --model lg";
    private const string Score = "score FLEET";

    private static readonly (string Line, string? Base, double Most)[] Jobs =
    [
        (Fit, null, 0),
        (Score, null, 0),
        ("fit FLEET --model lg --b-lives", Fit, 2),
        ("score FLEET --bounds", Score, 2),
        ("score FLEET --remaining-life", Score, 3),
        ("replace FLEET --planned-cost 1 --unplanned-cost 5", Fit, 4),
        ("forecast FLEET --horizon 100", Fit, 10),
        ("forecast FLEET --horizon 100 --model lg", Fit, 10),
        ("forecast FLEET --horizon 10 --periods 4 --renew", null, 0),
        ("backtest FLEET --cut 20", null, 0),
        ("fit FLEET", null, 0),
        ("fit FLEET --model weibull --tests", null, 0),
        ("fit FLEET --model weibull --pooling partial", null, 0),
        ("fit FLEET --model weibull --report PAGE", null, 0),
        ("fit FLEET --model cure:weibull", null, 0),
        ("fit MARKED --model weibull --covariate load", null, 0),
        ("fit MARKED --model weibull --mode cause", null, 0),
        ("fit FLEET --model lg --save SAVED", null, 0),
        ("score FLEET --using SAVED", null, 0),
        ("merge SAVED --output PAGE", null, 0),
        ("describe --using SAVED --group unit-000001", null, 0),
        ("curve FLEET --format csv", null, 0),
        ("repairs REPAIRS --model weibull --horizon 100 --summary", null, 0),
        ("simulate --model lg --param p=0.3 --param theta=0.1 -n 100 --groups GROUPS", null, 0),
    ];

    public static void Run(params int[] sizes)
    {
        string lgrel = Bench.InstalledTool;
        var places = Array.ConvertAll(sizes, Places);
        foreach (var (line, baseLine, most) in Jobs)
        {
            Action Work(string words, int size) =>
                () => Bench.Run(lgrel, [.. words.Split(' ').Select(word => places[size].GetValueOrDefault(word, word))]);

            // A job with a target takes turns with its base, so that both meet the same machine.
            var (seconds, ofBase) = baseLine is null ? (Bench.Once(Work(line, 0)), 0.0) : Bench.InTurns(Work(line, 0), Work(baseLine, 0), runs: 7);
            Console.Write($"  {line,-76}{seconds,6:F2} s");
            for (int size = 1; size < sizes.Length; size++)
                Console.Write($"{Bench.Once(Work(line, size)),7:F1} s");
            Console.WriteLine(
                baseLine is null ? "" : $"; {seconds / ofBase:F1} times {baseLine.Split(' ')[0]}, target {most}: {Bench.Verdict(seconds <= most * ofBase)}"
            );
        }
    }

    /// <summary>The fleet; the same with a load and a cause on each row; and its ages as the repairs of ten systems a group.</summary>
    private static Dictionary<string, string> Places(int groups)
    {
        string Beside(string name) => Path.Combine(Bench.Folder, $"{name}-{groups}");
        var (fleet, marked, repairs) = (Bench.FleetFile(groups, 100), Beside("marked") + ".csv", Beside("repairs") + ".csv");
        using (StreamWriter one = new(marked), other = new(repairs))
        {
            var random = new Random(1);
            Dictionary<string, double> ends = [];
            one.WriteLine("group,time,event,load,cause");
            other.WriteLine("group,system,time,event");
            foreach (string row in File.ReadLines(fleet).Skip(1))
            {
                string[] cells = row.Split(',');
                string system = $"{cells[0]},{cells[0]}-{random.Next(10)}";
                one.WriteLine($"{row},{random.Next(1, 5)},{(cells[2] == "0" ? "" : random.Next(3) == 0 ? "seal" : "shaft")}");
                other.WriteLine($"{system},{cells[1]},1");
                ends[system] = Math.Max(ends.GetValueOrDefault(system), 1.1 * Bench.Number(cells[1]));
            }

            foreach (var (system, end) in ends)
                other.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{system},{end:G7},0"));
        }

        return new()
        {
            ["FLEET"] = fleet,
            ["MARKED"] = marked,
            ["REPAIRS"] = repairs,
            ["SAVED"] = Beside("saved") + ".json",
            ["PAGE"] = Beside("page"),
            ["GROUPS"] = $"{groups}",
        };
    }
}
