using System.Diagnostics.CodeAnalysis;
using LgReliability.Reports.Backtests;
using LgReliability.Reports.Fits;
using LgReliability.Reports.Forecasts;
using LgReliability.Reports.Modes;
using LgReliability.Reports.Pages;
using LgReliability.Reports.Regressions;
using LgReliability.Reports.Repairs;

namespace LgReliability.Reports;

/// <summary>Makes a <see cref="Report"/> of each kind of result.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads extend unrelated types, so no call can be ambiguous.")]
public static class ReportExtensions
{
    /// <summary>Reports which models fit, what they say of ageing and of the B-lives, and how they lie against the data.</summary>
    /// <remarks>
    /// With covariates it reports their effects, and the lives at <see cref="ReportOptions.Use"/>.
    /// With failure modes it ranks them by their share, and says what removing each would do to the B10 life.
    /// </remarks>
    /// <exception cref="KeyNotFoundException">The options name a group that is not there.</exception>
    /// <exception cref="ArgumentException">The options name too many groups, or their level is not between 0 and 1.</exception>
    public static Report ToReport(this FleetFit fits, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(fits);
        options ??= new();
        if (options.Level is not (> 0 and < 1))
            throw new ArgumentException($"A level must be between 0 and 1, such as 0.95, but it is {Words.Number(options.Level)}.");
        if (options.Use is { } use && use.Count != fits.Covariates.Count)
            throw new ArgumentException(
                $"The fits have {Words.Count(fits.Covariates.Count, "covariate")}, but Use has {Words.Count(use.Count, "value")}."
            );
        ITopic Topic(FleetFit own) => own.Covariates.Count > 0 ? new RegressionTopic(own, options) : new FitTopic(own, options.Level);
        return new(fits.Modes.Count > 0 ? new ModeTopic(fits, options.Level, Topic) : Topic(fits), options);
    }

    /// <summary>
    /// Reports the failures to come. Its band over time has a point for each of the <see cref="ForecastOptions.Periods"/>.
    /// </summary>
    /// <inheritdoc cref="ToReport(FleetFit, ReportOptions)"/>
    public static Report ToReport(this FleetForecast forecast, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        return new(new ForecastTopic(forecast), options ?? new());
    }

    /// <summary>Reports how often each model's interval held, and plots what was forecast beside what came.</summary>
    /// <inheritdoc cref="ToReport(FleetFit, ReportOptions)"/>
    public static Report ToReport(this FleetBacktest backtest, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(backtest);
        return new(new BacktestTopic(backtest), options ?? new());
    }

    /// <summary>Reports the trend of repairs, their mean count and cost with its band, each system's history, and any forecast.</summary>
    /// <inheritdoc cref="ToReport(FleetFit, ReportOptions)"/>
    public static Report ToReport(this RepairAnalysis repairs, ReportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(repairs);
        return new(new RepairTopic(repairs), options ?? new());
    }

    /// <summary>Writes the report as one page that works offline. The file appears whole or not at all.</summary>
    public static void WriteReport(this FleetFit fits, string path, ReportOptions? options = null) => fits.ToReport(options).Write(path);

    /// <inheritdoc cref="WriteReport(FleetFit, string, ReportOptions)"/>
    public static void WriteReport(this FleetForecast forecast, string path, ReportOptions? options = null) =>
        forecast.ToReport(options).Write(path);

    /// <inheritdoc cref="WriteReport(FleetFit, string, ReportOptions)"/>
    public static void WriteReport(this FleetBacktest backtest, string path, ReportOptions? options = null) =>
        backtest.ToReport(options).Write(path);

    /// <inheritdoc cref="WriteReport(FleetFit, string, ReportOptions)"/>
    public static void WriteReport(this RepairAnalysis repairs, string path, ReportOptions? options = null) =>
        repairs.ToReport(options).Write(path);
}
