using LgReliability.Backtesting;
using LgReliability.Numerics;

namespace LgReliability;

/// <summary>Tries forecasts on a fleet's own past.</summary>
public static class BacktestExtensions
{
    /// <summary>Cuts the records several times, forecasts from what was known at each cut, and compares that with what followed.</summary>
    /// <param name="fleet">The whole history.</param>
    /// <param name="models">The models, each judged on its own. Null takes <c>auto</c>.</param>
    /// <param name="options">The cuts, the horizon and the level.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The cases. Records that allow none give the reason in <see cref="FleetBacktest.Notes"/>, and no exception.</returns>
    /// <exception cref="ArgumentException">
    /// An option is out of range, or asks for dates that the fleet lacks; or a model stands twice.
    /// </exception>
    public static FleetBacktest Backtest(
        this Fleet fleet,
        IEnumerable<IDistributionModel>? models = null,
        BacktestOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(fleet);
        if (fleet.Covariates.Count > 0)
            throw new ArgumentException("A backtest takes no covariates. Try the regression on held-out units instead.", nameof(fleet));
        if (fleet.Windows is not null)
            throw new ArgumentException("A backtest needs the units that were running, which right truncation hides.", nameof(fleet));
        if (fleet.Modes.Count > 0)
            throw new ArgumentException("A backtest takes no failure modes. Leave them out, to try the count of all failures.", nameof(fleet));
        options ??= new();
        IDistributionModel[] chosen = [.. models ?? [ModelCatalog.Default["auto"]]];
        if (chosen.Length == 0 || chosen.DistinctBy(model => model.Name, StringComparer.OrdinalIgnoreCase).Count() < chosen.Length)
            throw new ArgumentException("Give at least one model, and each only once.", nameof(models));
        _ = Confidence.NormalQuantileFor(options.Level);
        if (options.CutAges.Append(options.Horizon ?? 1).Any(time => !(time > 0 && double.IsFinite(time))))
            throw new ArgumentException("A horizon, and the age of a cut, must be finite and above 0.", nameof(options));
        if (options.CutDates.Count > 0 && options.CutAges.Count > 0)
            throw new ArgumentException("Cut on dates or at ages, not both.", nameof(options));
        if (options.CutDates.Count > 0 && !History.HasDates(fleet))
            throw new ArgumentException("A cut on a date needs each unit's start date and a unit of time. Cut at ages instead.",
                nameof(options));

        var history = History.HasDates(fleet) && options.CutAges.Count == 0 ? History.ByDate(fleet) : History.ByAge(fleet);
        return new Backtester(history, chosen, options, cancellationToken).Run();
    }
}
