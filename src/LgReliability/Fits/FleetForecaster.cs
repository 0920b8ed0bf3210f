using LgReliability.Forecasting;
using LgReliability.Hosting;

namespace LgReliability.Fits;

/// <summary>Finds each group's fit, forecasts in the fits' unit of time, and answers in the fleet's.</summary>
internal static class FleetForecaster
{
    public static FleetForecast Run(FleetFit fits, Fleet fleet, double horizon, ForecastOptions options, CancellationToken cancellationToken)
    {
        Forecaster.Check(horizon, options);
        if (fits.Covariates.Count > 0 && !fits.Covariates.SequenceEqual(fleet.Covariates))
            throw new ArgumentException(
                $"The fits have the covariates {Terms(fits.Covariates)}, but the fleet has {Terms(fleet.Covariates)}."
            );
        if (fleet.Names.Any(name => fits.Find(name)?.Best is null))
            fits.GetPooled(cancellationToken);
        var speakers = fleet.Names.Select(fits.Resolve).ToArray();
        if (Array.Exists(speakers, speaker => speaker.Fit is null))
            throw new InvalidOperationException($"There is no fit to forecast from: {fits.Pooled.Fits[0].Message}.");

        double scale = fleet.Unit?.Length() / fits.Unit?.Length() ?? 1;
        bool restsOnPool = Array.Exists(speakers, speaker => speaker.Source != FitSource.Group || speaker.Fit!.Result.IsFreeShape);
        var (units, results) = (scale == 1 ? fleet : fleet.In(fits.Unit!.Value), Array.ConvertAll(speakers, speaker => speaker.Fit!.Result));
        var forecaster = new Forecaster(horizon * scale, options with { Warranty = options.Warranty * scale }, cancellationToken);

        var windows = new Windows(horizon, options.Periods);
        var now = LastDate(fleet);
        PeriodForecast[] Timed(PeriodForecast[] schedule) =>
            [.. schedule.Select((period, i) => period with { End = windows.TimeAfter(i + 1), EndDate = EndDate(now, windows.TimeAfter(i + 1), fleet) })];
        FleetForecast Count(int? mode, FleetFit own)
        {
            var (total, groups) = forecaster.Run(units, results, restsOnPool ? fits.Pooled.Best?.Result : null, mode);
            GroupForecast Named(GroupCounts group, int i)
            {
                var (fit, source) = own.Resolve(fleet.Names[i]);
                return new(fleet.Names[i], fit!, source, Timed(group.Schedule), group.BeyondData);
            }

            OrderedDictionary<string, FleetForecast> modes = new(own.Modes.Select((part, i) => KeyValuePair.Create(part.Key, Count(i, part.Value))));
            return new(Timed(total), [.. groups.Select(Named)], options)
            {
                Unit = fleet.Unit ?? fits.Unit,
                Modes = modes.AsReadOnly<string, FleetForecast>(),
            };
        }

        return Count(null, fits);
    }

    private static string Terms(IEnumerable<Covariate> covariates) => Words.List(covariates.Select(covariate => covariate.ToString()));

    private static DateTime? LastDate(Fleet fleet) =>
        fleet.DatedRows?.Max(row => After(row.Start, row.Life.IsRunning ? row.Life.Lower : row.Life.Upper, fleet));

    /// <summary>Whole months end on the same day of the month, although a month of age has the mean length.</summary>
    private static DateTime? EndDate(DateTime? now, double time, Fleet fleet) =>
        After(now, time, fleet) is { Year: < 9999 } && fleet.Unit >= TimeUnit.Months && time * (fleet.Unit == TimeUnit.Years ? 12 : 1) is var months
        && Math.Abs(months - Math.Round(months)) < 1e-9
            ? now!.Value.AddMonths((int)Math.Round(months))
            : After(now, time, fleet);

    /// <summary>To the second, so that rounding cannot end a day early. Null past the calendar's end.</summary>
    private static DateTime? After(DateTime? date, double time, Fleet fleet) =>
        date is { } start && time * fleet.Unit?.Length().TotalSeconds is { } seconds && seconds + 1 < (DateTime.MaxValue - start).TotalSeconds
            ? start.AddSeconds(Math.Round(seconds))
            : null;
}
