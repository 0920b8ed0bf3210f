using System.Runtime.CompilerServices;

namespace LgReliability.ML;

/// <summary>A catalog that stock-loaded models may use, for as long as this registration lives. The latest one wins a name.</summary>
internal sealed class RegisteredModels : IDisposable
{
    private static readonly List<RegisteredModels> All = [];

    private IReadOnlyList<IDistributionModel> _models;

    public RegisteredModels(ModelCatalog catalog)
    {
        _models = catalog.Models;
        Change(() => All.Insert(0, this));
    }

    /// <summary>
    /// The scorer of each loaded model, by the text of its state. A scorer holds its plugins, and a model can outlive them, as in a pool or
    /// behind a cursor that was left open. So all are made anew when the registrations change.
    /// </summary>
    public static ConditionalWeakTable<object, Scorer> Scorers { get; private set; } = [];

    public static ModelCatalog Current()
    {
        lock (All)
            return new(
                All.SelectMany(registration => registration._models)
                    .Concat(ModelCatalog.Default.Models)
                    .DistinctBy(model => model.Name, StringComparer.OrdinalIgnoreCase)
            );
    }

    public void Dispose()
    {
        Change(() => All.Remove(this));
        _models = [];
    }

    private static void Change(Action change)
    {
        lock (All)
        {
            change();
            var stale = Scorers;
            Scorers = [];
            stale.Clear();
        }
    }
}
