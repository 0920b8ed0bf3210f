// Loads the plugins in the folders given, and ranks every model on a few inspected units.
// dotnet run --project samples/Host -- samples/Gompertz/bin/Debug/net10.0
using LgReliability;

using var catalog = ModelCatalog.Load(args);
foreach (var problem in catalog.Problems)
    Console.Error.WriteLine(problem);

var units = new FleetBuilder();
units.Add(Observation.FailedBefore(200, count: 2));
units.Add(new Observation(lower: 200, upper: 400, count: 5));
units.Add(new Observation(lower: 400, upper: 600, count: 11));
units.Add(Observation.Failed(655));
units.Add(Observation.Running(700, count: 21));

var ranking = units.Build().Fit(catalog.Models).Groups[0];
foreach (var fit in ranking.Fits)
    Console.WriteLine($"AIC {fit.Aic,6:F1}  {fit}");

if (ranking.Best?.QuantileInterval(0.1) is { } b10)
    Console.WriteLine($"B10 life: {b10.Estimate:F0} ({b10.Lower:F0} to {b10.Upper:F0})");
