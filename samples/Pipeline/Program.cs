// Fits LG to each group of a CSV file, saves the model, loads it again and scores a unit.
// dotnet run --project samples/Pipeline -- samples/data/capacitor.csv
using LgReliability.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext();

// An empty cell would become 0 or false. As NaN it is refused, so the event too is read as a number.
IDataView data = ml.Data.LoadFromTextFile<Unit>(args[0], new TextLoader.Options { Separators = [','], HasHeader = true, MissingRealsAsNaNs = true });

var pipeline = ml.Transforms.FitLifetime(timeColumnName: "Time", eventColumnName: "Failed", groupColumnName: "Model");
LifetimeTransformer model = pipeline.Fit(data);
foreach (var group in model.Fits.Groups)
    Console.WriteLine($"{group.Name}: {group.Best}");

using var file = new MemoryStream();
ml.Model.Save(model, data.Schema, file);
ITransformer loaded = ml.Model.RestoreLifetime(ml.Model.Load(file, out _));

using var engine = ml.Model.CreatePredictionEngine<Unit, Scores>(loaded);
var scores = engine.Predict(new Unit { Model = "170C-200V", Time = 1000 });
Console.WriteLine($"At 1000 hours: survival {scores.Survival:P1}, hazard {scores.Hazard:G3}, from the {scores.FitSource} fit");

internal sealed class Unit
{
    [LoadColumn(0)]
    public string Model { get; set; } = "";

    [LoadColumn(1)]
    public float Time { get; set; }

    [LoadColumn(2)]
    public float Failed { get; set; }
}

internal sealed class Scores
{
    public float Survival { get; set; }

    public float Hazard { get; set; }

    public string FitSource { get; set; } = "";
}
