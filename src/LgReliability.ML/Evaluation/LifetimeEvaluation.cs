using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>
/// Evaluates lifetime models, on <see cref="MLContext.Regression"/>. Its own metrics would take a running unit's age for its life.
/// </summary>
public static class LifetimeEvaluation
{
    /// <summary>Measures how well a model foretells the lives of units, which should not be those that it was fitted to.</summary>
    /// <param name="catalog">The regression operations.</param>
    /// <param name="model">A <see cref="LifetimeTransformer"/>, or a fitted or loaded pipeline that holds one.</param>
    /// <param name="data">Rows like the training data's, not yet transformed.</param>
    /// <param name="horizon">The age of the Brier score; by default, the median age of the failures in the data.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The model holds no lifetime transformer, a column is missing, or no row can be scored.
    /// </exception>
    /// <exception cref="InvalidDataException">A row holds a bad value, or a level that the model has not seen.</exception>
    public static LifetimeMetrics EvaluateLifetime(
        this RegressionCatalog catalog,
        ITransformer model,
        IDataView data,
        double? horizon = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(data);
        if (horizon is not (null or (> 0 and < double.PositiveInfinity)))
            throw new ArgumentOutOfRangeException(nameof(horizon), "The horizon must be finite and above 0.");
        var links = Links(ChainRestorer.Restore(model, RegisteredModels.Current())).ToList();
        int last = links.FindLastIndex(link => link is LifetimeTransformer);
        if (last < 0)
            throw new ArgumentException("The model holds no transformer from FitLifetime or ScoreLifetime.", nameof(model));
        var input = links[..last].Aggregate(data, (view, link) => link.Transform(view));
        return Evaluator.Evaluate(((LifetimeTransformer)links[last]).Scorer, input, horizon, cancellationToken);
    }

    /// <summary>Fits a pipeline to all folds but one, and evaluates it on that one, for each fold in turn.</summary>
    /// <param name="catalog">The regression operations.</param>
    /// <param name="data">All rows. One that stands for several units goes into one fold.</param>
    /// <param name="estimator">A pipeline that holds <c>FitLifetime</c>.</param>
    /// <param name="numberOfFolds">How many folds.</param>
    /// <param name="horizon">The age of the Brier score; by default, the median age of the failures in the first fold, for all.</param>
    /// <param name="samplingKeyColumnName">Rows with the same value in this column stay in one fold.</param>
    /// <param name="seed">The same seed gives the same folds.</param>
    /// <param name="cancellationToken">Stops the work between fits. <see cref="LifetimeOptions.CancellationToken"/> stops a fit.</param>
    public static IReadOnlyList<LifetimeFold> CrossValidateLifetime(
        this RegressionCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        int numberOfFolds = 5,
        double? horizon = null,
        string? samplingKeyColumnName = null,
        int seed = 0,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(estimator);
        List<LifetimeFold> folds = [];
        foreach (var split in new MLContext(seed).Data.CrossValidationSplit(data, numberOfFolds, samplingKeyColumnName, seed))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var model = estimator.Fit(split.TrainSet);
            folds.Add(new(folds.Count, model, catalog.EvaluateLifetime(model, split.TestSet, horizon, cancellationToken)));
            horizon ??= folds[^1].Metrics.Horizon;
        }

        return folds;
    }

    private static IEnumerable<ITransformer> Links(ITransformer model) =>
        model is IEnumerable<ITransformer> chain ? chain.SelectMany(Links) : [model];
}
