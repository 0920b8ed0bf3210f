using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Fits;
using LgReliability.Regression;

// The released methods must keep their optional parameters. The overloads with a token have none, so no call is ambiguous.
#pragma warning disable RS0027

namespace LgReliability;

/// <summary>Fits models to samples and fleets. Data that cannot be fitted, and a model that breaks, give a status, never an exception.</summary>
public static class FittingExtensions
{
    /// <summary>Fits a model to one sample by maximum likelihood.</summary>
    /// <exception cref="ArgumentException">The model lacks the <see cref="FitOptions.Method"/>.</exception>
    public static LifetimeFit Fit(this LifetimeSample sample, IDistributionModel model, FitOptions? options = null) =>
        sample.Fit(model, options, CancellationToken.None);

    /// <inheritdoc cref="Fit(LifetimeSample, IDistributionModel, FitOptions?)"/>
    public static LifetimeFit Fit(this LifetimeSample sample, IDistributionModel model, FitOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(sample);
        ArgumentNullException.ThrowIfNull(model);
        return new(FleetFitter.FitOne(model, sample, Checked(options, [model]), cancellationToken));
    }

    /// <summary>Fits each model to each group, on all cores, and ranks the models within the groups.</summary>
    /// <remarks>
    /// Where the fleet has covariates, each fit is a regression: see <see cref="LifetimeFit.Regression"/>.
    /// Where it has failure modes, each is fitted and ranked by itself: see <see cref="FleetFit.Modes"/>.
    /// </remarks>
    /// <exception cref="ArgumentException">There is no model, two have one name, or none has the <see cref="FitOptions.Method"/>.</exception>
    public static FleetFit Fit(
        this Fleet fleet,
        IEnumerable<IDistributionModel> models,
        FitOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(fleet);
        IDistributionModel[] chosen = [.. models];
        if (chosen.Length == 0 || chosen.DistinctBy(model => model.Name, StringComparer.OrdinalIgnoreCase).Count() < chosen.Length)
            throw new ArgumentException("Give at least one model, and each only once.", nameof(models));
        if (chosen.Length > 1 && chosen.Contains(AutoModel.Instance))
            throw new ArgumentException("auto is no family, and cannot be ranked against one. Fit it by itself.", nameof(models));
        options = Checked(options, chosen);
        return fleet.Covariates.Count > 0 && RegressionFitter.FindUnsupported(chosen, options) is { } reason ? throw new ArgumentException(reason)
            : fleet.Modes.Count > 0 ? ModeFits.Fit(fleet, chosen, options, cancellationToken)
            : FleetFitter.Fit(fleet, chosen, options, cancellationToken);
    }

    /// <summary>
    /// The failures to expect among a fleet's units in service, by <c>auto</c>: a hazard of free shape, with intervals that allow
    /// for the future differing from the past. For a named model, fit it and call <see cref="FleetFit.Forecast"/>.
    /// </summary>
    /// <param name="fleet">The records.</param>
    /// <param name="horizon">How much longer each unit runs, in the fleet's unit of time.</param>
    /// <param name="options">The level of the intervals, and any periods, renewal or warranty.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The data bound life on one side only, as when no unit has failed.</exception>
    public static FleetForecast Forecast(
        this Fleet fleet,
        double horizon,
        ForecastOptions? options = null,
        CancellationToken cancellationToken = default
    ) => fleet.Fit([AutoModel.Instance], null, cancellationToken).Forecast(fleet, horizon, options, cancellationToken);

    private static FitOptions Checked(FitOptions? options, IDistributionModel[] models)
    {
        if (options?.MaximumThreads < 1)
            throw new ArgumentException("MaximumThreads must be at least 1.", nameof(options));
        if (options?.L2Regularization is not (null or (>= 0 and < double.PositiveInfinity)))
            throw new ArgumentException("L2Regularization must be finite, and 0 or more.", nameof(options));
        if (options?.Method is not { } name)
            return options ?? FitOptions.Default;
        if (options.Pooling == Pooling.Partial)
            throw new ArgumentException(
                $"The method '{name}' maximises the plain likelihood, so it cannot be combined with partial pooling."
            );

        string[] known = [.. models.OfType<IHasFittingMethods>().SelectMany(model => model.FittingMethods).Select(method => method.Name)];
        return known.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? options
            : throw new ArgumentException(
                $"No chosen model has the method '{name}'. They have: {(known.Length == 0 ? "only the direct search" : string.Join(", ", known))}."
            );
    }
}
