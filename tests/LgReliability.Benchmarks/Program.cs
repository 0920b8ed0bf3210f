using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using LgReliability.Benchmarks;

// The figures in docs/performance.md. Run it from the root of the checkout; arguments choose among the parts, and "small"
// leaves out the commands' larger fleet.
if (args is ["size", var rows, var groups, var model])
{
    Scaling.MeasureHere(int.Parse(rows, CultureInfo.InvariantCulture), int.Parse(groups, CultureInfo.InvariantCulture), model);
    return;
}

if (args is ["baseline", var folder, .. var only])
{
    Baseline.Run(folder, only);
    return;
}

int lanes = Vector512.IsHardwareAccelerated ? Vector512<double>.Count : Vector<double>.Count;
Console.WriteLine(
    $"{Environment.ProcessorCount} cores for LgReliability, 1 for R; {lanes} doubles a vector; .NET {Environment.Version}"
);
(string Name, Action Run)[] parts =
[
    ("fitting", Fitting.Run),
    ("formulas", Formulas.Run),
    ("covariates", Covariates.Run),
    ("scoring", Scoring.Run),
    ("process", WholeProcess.Run),
    ("commands", () => Commands.Run(args.Contains("small") ? [10_000] : [10_000, 100_000])),
    ("scaling", Scaling.Run),
];
foreach (var (name, run) in parts.Where(part => args.Length == 0 || args.Contains(part.Name)))
{
    Console.WriteLine($"\n{name}");
    run();
}
