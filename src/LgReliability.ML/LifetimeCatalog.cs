using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>The entry points, on <see cref="MLContext.Transforms"/> and <see cref="MLContext.Model"/>.</summary>
public static class LifetimeCatalog
{
    /// <summary>Fits a lifetime distribution to each group, and adds each row's survival, hazard and <c>FitSource</c>.</summary>
    /// <param name="catalog">The transforms.</param>
    /// <param name="timeColumnName">Each unit's age at failure, or when last seen: any numeric type.</param>
    /// <param name="eventColumnName">Whether it failed: Boolean, or 0 and 1. Without it, every row is a failure.</param>
    /// <param name="groupColumnName">Its group: text, a number or a key. Without it, all rows are one group.</param>
    /// <param name="model">The name of one of the library's models.</param>
    /// <param name="survivalColumnName">The name of the survival column.</param>
    /// <param name="hazardColumnName">The name of the hazard column.</param>
    public static LifetimeEstimator FitLifetime(
        this TransformsCatalog catalog,
        string timeColumnName = "Time",
        string? eventColumnName = null,
        string? groupColumnName = null,
        string model = "lg",
        string survivalColumnName = "Survival",
        string hazardColumnName = "Hazard"
    ) =>
        catalog.FitLifetime(
            new LifetimeOptions
            {
                TimeColumnName = timeColumnName,
                EventColumnName = eventColumnName,
                GroupColumnNames = groupColumnName is null ? [] : [groupColumnName],
                Models = [model],
                SurvivalColumnName = survivalColumnName,
                HazardColumnName = hazardColumnName,
            }
        );

    /// <summary>Fits lifetime distributions to each group, with every option.</summary>
    /// <exception cref="ArgumentException">The options contradict each other, or name a model that their catalog lacks.</exception>
    public static LifetimeEstimator FitLifetime(this TransformsCatalog catalog, LifetimeOptions options) =>
        new(catalog, options, fits: null);

    /// <summary>Scores with fits that were made elsewhere. Fitting this estimator reads no rows, and it ignores the options for fitting.</summary>
    /// <exception cref="ArgumentException">The options contradict each other, or the fits have groups and the options no group column.</exception>
    public static LifetimeEstimator ScoreLifetime(this TransformsCatalog catalog, FleetFit fits, LifetimeOptions options) =>
        new(catalog, options, fits ?? throw new ArgumentNullException(nameof(fits)));

    /// <summary>
    /// Turns the stock transformers that <c>ml.Model.Load</c> gives for a saved <see cref="LifetimeTransformer"/> back into one,
    /// with all its fits and at its full speed. The rest of the model is unchanged.
    /// </summary>
    /// <param name="catalog">The model operations.</param>
    /// <param name="loaded">What <c>ml.Model.Load</c> returned, or any chain that holds it.</param>
    /// <param name="models">Where to find the distributions; by default, the library's own and the registered ones.</param>
    /// <exception cref="InvalidDataException">A plugin is missing, or the file is from a newer release. The message names it.</exception>
    public static ITransformer RestoreLifetime(this ModelOperationsCatalog catalog, ITransformer loaded, ModelCatalog? models = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(loaded);
        return ChainRestorer.Restore(loaded, models ?? RegisteredModels.Current());
    }

    /// <summary>
    /// Lets models that come from the stock <c>ml.Model.Load</c>, as in a PredictionEnginePool, find these plugins.
    /// ML.NET gives them no way to be told, so this holds for the whole process, until the result is disposed of.
    /// Models that are already loaded follow at once, so registering a new build of a plugin updates them.
    /// </summary>
    public static IDisposable RegisterLifetimeModels(this ModelOperationsCatalog catalog, ModelCatalog models)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(models);
        return new RegisteredModels(models);
    }
}
