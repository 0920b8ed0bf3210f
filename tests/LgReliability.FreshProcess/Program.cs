// Loads a model with stock ML.NET in a process that has never seen it, and scores a data file: MODEL INPUT OUTPUT [PLUGINS].
using System.Runtime.CompilerServices;
using LgReliability;
using LgReliability.ML;
using Microsoft.ML;

var ml = new MLContext();
using var registration = args.Length > 3 ? Register(ml, args[3]) : null;
using var output = File.Create(args[2]);
ml.Data.SaveAsBinary(ml.Model.Load(args[0], out _).Transform(ml.Data.LoadFromBinary(args[1])), output);

// Kept apart, so that without plugins nothing of LgReliability is loaded until ML.NET asks for it.
[MethodImpl(MethodImplOptions.NoInlining)]
static IDisposable Register(MLContext ml, string folder) => ml.Model.RegisterLifetimeModels(ModelCatalog.Load(folder));
