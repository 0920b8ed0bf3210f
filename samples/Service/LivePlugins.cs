using LgReliability;
using LgReliability.ML;
using Microsoft.ML;

/// <summary>Keeps a folder's plugins registered for ML.NET's loaded models, and loads them again when a file changes.</summary>
internal sealed partial class LivePlugins : IDisposable
{
    private readonly MLContext _ml;
    private readonly string _folder;
    private IDisposable _registration;
    private string _stamp;

    public LivePlugins(MLContext ml, string folder)
    {
        (_ml, _folder) = (ml, folder);
        _stamp = Stamp();
        Catalog = ModelCatalog.Load(folder);
        _registration = ml.Model.RegisterLifetimeModels(Catalog);
    }

    public ModelCatalog Catalog { get; private set; }

    public async Task WatchAsync(ILogger log, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(0.5));
        using var stop = stopping.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            if (Stamp() is var stamp && stamp != _stamp)
            {
                _stamp = stamp;
                Reload(log);
            }
        }
    }

    public void Dispose()
    {
        _registration.Dispose();
        Catalog.Dispose();
    }

    [LoggerMessage(LogLevel.Warning, "The old plugins stay in use: {Reasons}")]
    private static partial void Refused(ILogger log, string reasons);

    /// <summary>A build that is broken, or only half copied, leaves the old one in use.</summary>
    private void Reload(ILogger log)
    {
        var fresh = ModelCatalog.Load(_folder);
        var lost = Catalog.Models.Where(model => fresh.Find(model.Name) is null).Select(model => $"{model.Name} is gone");
        if (string.Join("; ", fresh.Problems.Select(problem => $"{problem}").Concat(lost)) is { Length: > 0 } reasons)
        {
            Refused(log, reasons);
            fresh.Dispose();
            return;
        }

        // The new registration comes first, so that no request finds none.
        var registration = _ml.Model.RegisterLifetimeModels(fresh);
        Dispose();
        (Catalog, _registration) = (fresh, registration);
    }

    private string Stamp() =>
        string.Concat(new DirectoryInfo(_folder).EnumerateFiles("*.dll").Select(dll => $"{dll.Name} {dll.Length} {dll.LastWriteTimeUtc.Ticks}\n"));
}
