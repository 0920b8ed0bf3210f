using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>One fit as a row of data. A number that does not exist is NaN, as elsewhere in ML.NET.</summary>
internal sealed class FitRow
{
    public string Group { get; set; } = "";

    public bool IsPooled { get; set; }

    public string Model { get; set; } = "";

    public bool IsBest { get; set; }

    public string Status { get; set; } = "";

    public string Message { get; set; } = "";

    public long Units { get; set; }

    public long Failures { get; set; }

    public double LogLikelihood { get; set; }

    public double Aic { get; set; }

    public double Bic { get; set; }

    public string[] ParameterNames { get; set; } = [];

    public double[] Parameters { get; set; } = [];

    public double[] StandardErrors { get; set; } = [];

    public string[] CoefficientNames { get; set; } = [];

    public double[] Coefficients { get; set; } = [];

    public double[] CoefficientErrors { get; set; } = [];

    public string Mode { get; set; } = "";

    public static IDataView ViewOf(FleetFit fits) =>
        new MLContext().Data.LoadFromEnumerable(
            fits.Modes.DefaultIfEmpty(new("", fits))
                .SelectMany(mode =>
                    mode.Value.Groups.Select(group => (Mode: mode.Key, Group: group, IsPooled: false)).Append((Mode: mode.Key, Group: mode.Value.Pooled, IsPooled: true))
                )
                .SelectMany(item =>
                    item.Group.Fits.Select(fit => new FitRow
                    {
                        Group = item.Group.Name ?? "",
                        IsPooled = item.IsPooled,
                        Mode = item.Mode,
                        Model = fit.Model.Name,
                        IsBest = fit == item.Group.Best,
                        Status = fit.Status == FitStatus.NoEstimate ? "no-estimate" : fit.Status.ToString().ToLowerInvariant(),
                        Message = fit.Message ?? "",
                        Units = fit.UnitCount,
                        Failures = fit.FailureCount,
                        LogLikelihood = fit.LogLikelihood ?? double.NaN,
                        Aic = fit.Aic ?? double.NaN,
                        Bic = fit.Bic ?? double.NaN,
                        ParameterNames = [.. fit.Model.Parameters.Select(parameter => parameter.Name)],
                        Parameters = InOrder(fit, fit.Parameters),
                        StandardErrors = InOrder(fit, fit.StandardErrors),
                        CoefficientNames = [.. fit.Regression?.Coefficients.Keys ?? []],
                        Coefficients = [.. fit.Regression?.Coefficients.Values ?? []],
                        CoefficientErrors = [.. fit.Regression is { } regression ? ErrorsOf(regression) : []],
                    })
                )
        );

    private static IEnumerable<double> ErrorsOf(LifeRegression regression) =>
        regression.CoefficientErrors is { Count: > 0 } errors ? errors.Values : regression.Coefficients.Select(_ => double.NaN);

    private static double[] InOrder(LifetimeFit fit, IReadOnlyDictionary<string, double> numbers) =>
        [.. fit.Model.Parameters.Select(parameter => numbers.GetValueOrDefault(parameter.Name, double.NaN))];
}
