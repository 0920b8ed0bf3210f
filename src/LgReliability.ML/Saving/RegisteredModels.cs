namespace LgReliability.ML;

/// <summary>A catalog that stock-loaded models may use, for as long as this registration lives. The latest one wins a name.</summary>
internal sealed class RegisteredModels : IDisposable
{
    private static readonly List<RegisteredModels> All = [];

    private IReadOnlyList<IDistributionModel> _models;

    public RegisteredModels(ModelCatalog catalog)
    {
        _models = catalog.Models;
        lock (All)
            All.Insert(0, this);
    }

    public static ModelCatalog Current()
    {
        lock (All)
            return new(
                All.SelectMany(registration => registration._models).Concat(ModelCatalog.Default.Models).DistinctBy(model => model.Name)
            );
    }

    public void Dispose()
    {
        lock (All)
            All.Remove(this);
        _models = [];
    }
}
