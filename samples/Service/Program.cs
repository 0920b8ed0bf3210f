// Fits a file with groups, then scores and forecasts over HTTP. A new build in the plugin folder takes over while it runs.
// dotnet run --project samples/Service -- --data $PWD/samples/data/capacitor.csv --plugins $PWD/my-plugins --model gompertz
// curl 'localhost:5000/score?group=170C-200V&age=1000' 'localhost:5000/forecast?horizon=100'
using System.Text.Json.Serialization;
using LgReliability.Files;
using LgReliability.ML;
using Microsoft.Extensions.ML;
using Microsoft.ML;

var builder = WebApplication.CreateBuilder(args);
string Setting(string name) => builder.Configuration[name] ?? throw new ArgumentException($"Pass --{name}.");

var ml = new MLContext();
using var file = LifetimeFile.Read(Setting("data"));
using var plugins = new LivePlugins(ml, Setting("plugins"));
string modelFile = Train();

builder.Services.AddPredictionEnginePool<Unit, Scores>().FromFile(modelFile);
var app = builder.Build();
app.Lifetime.ApplicationStopped.Register(() => File.Delete(modelFile));

app.MapGet("/score", (PredictionEnginePool<Unit, Scores> pool, string group, double age) =>
    age >= 0 ? Results.Ok(pool.Predict(new Unit { Group = group, Time = age })) : Results.BadRequest("The age must not be negative.")
);
app.MapGet("/forecast", (PredictionEnginePool<Unit, Scores> pool, double horizon, CancellationToken aborted) =>
    horizon > 0 && double.IsFinite(horizon)
        ? Results.Ok(Restored(pool).Fits.Forecast(file.Fleet, horizon, cancellationToken: aborted))
        : Results.BadRequest("The horizon must be finite and above 0.")
);
app.MapGet("/fits", (PredictionEnginePool<Unit, Scores> pool, CancellationToken aborted) =>
    Results.Stream(body => Restored(pool).Fits.SaveAsync(body, aborted), "application/json")
);

await Task.WhenAll(app.RunAsync(), plugins.WatchAsync(app.Logger, app.Lifetime.ApplicationStopping));

// Most services would load a model that was trained elsewhere.
string Train()
{
    var options = new LifetimeOptions { GroupColumnNames = ["Group"], Models = [Setting("model")], Catalog = plugins.Catalog };
    string path = Path.GetTempFileName();
    ml.Model.Save(ml.Transforms.FitLifetime(options).Fit(file.Data), file.Data.Schema, path);
    return path;
}

// The pool's model, with its fits and the plugins of the moment.
LifetimeTransformer Restored(PredictionEnginePool<Unit, Scores> pool) => (LifetimeTransformer)ml.Model.RestoreLifetime(pool.GetModel());

internal sealed class Unit
{
    public string Group { get; set; } = "";

    public double Time { get; set; }
}

// A hazard can be infinite.
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
internal sealed class Scores
{
    public double Survival { get; set; }

    public double Hazard { get; set; }

    public string FitSource { get; set; } = "";
}
