namespace LgReliability.Cli;

/// <summary>
/// Most of a short run is MEF and the JIT. While the main thread parses and reads, another finds the models and fits three numbers
/// with them, so that their code is compiled by the time the data arrive.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1)
            new Thread(() => Run(args)) { IsBackground = true }.Start();
    }

    private static void Run(string[] args)
    {
        var models = ModelCatalog.Default.Models;
        if (args is not ["fit", ..])
            return;
        var sample = Fleet.FromColumns([1, 2, 4], [true, true, true])[0].Sample;
        string named = Array.IndexOf(args, "--model") is > 0 and var flag && flag + 1 < args.Length ? args[flag + 1] : "all";
        foreach (var model in models)
        {
            if (named == "all" || named.Split(',').Contains(model.Name))
                sample.Fit(model).MeasureGoodnessOfFit();
        }
    }
}
