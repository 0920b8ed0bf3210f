namespace LgReliability.Tests;

/// <summary>Fleets with covariates.</summary>
internal static class Stress
{
    public static readonly string[] Eyring = ["arrhenius:celsius", "log:volts"];

    public static (Observation Life, CovariateValue[] Conditions)[] CapacitorRows =>
        [
            .. TestData
                .Observations("samples/capacitor.csv")
                .Zip(TestData.Rows("samples/capacitor.csv"), (unit, row) =>
                    (unit.Observation, new CovariateValue[] { TestData.Number(row["celsius"]), TestData.Number(row["volts"]) })
                ),
        ];

    public static Fleet Capacitors => Fleet(Eyring, CapacitorRows);

    public static Fleet Fleet(string[] terms, IEnumerable<(Observation Life, CovariateValue[] Conditions)> rows)
    {
        var builder = new FleetBuilder { Covariates = Array.ConvertAll(terms, Covariate.Parse) };
        foreach (var (life, conditions) in rows)
            builder.Add(life, new() { Conditions = conditions });
        return builder.Build();
    }

    public static LifetimeFit Regress(this Fleet fleet, string model, double penalty = 0) =>
        fleet.Fit([ModelCatalog.Default[model]], new() { L2Regularization = penalty }).Groups[0].Fits[0];

    /// <summary>Weibull lives of scale 100 · exp(Σβx), with x uniform from −1 to 1, watched up to an age.</summary>
    public static (Observation Life, CovariateValue[] Conditions)[] Draw(
        Random random,
        int units,
        double shape,
        double[] coefficients,
        double end
    ) =>
        [
            .. Enumerable
                .Range(0, units)
                .Select(_ =>
                {
                    double[] x = Array.ConvertAll(coefficients, _ => 2 * random.NextDouble() - 1);
                    double life =
                        100
                        * Math.Exp(x.Zip(coefficients, (one, other) => one * other).Sum())
                        * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / shape);
                    return (
                        life < end ? Observation.Failed(life) : Observation.Running(end),
                        Array.ConvertAll(x, value => new CovariateValue(value))
                    );
                }),
        ];

    public static string[] Names(int count) => [.. Enumerable.Range(0, count).Select(i => $"x{i}")];

    public static void Near(double expected, double? actual, double relative) =>
        Assert.Equal(expected, actual!.Value, relative * Math.Abs(expected));

    public static void Near(double[] expected, ConfidenceInterval actual, double relative = 1e-6)
    {
        Near(expected[0], actual.Estimate, relative);
        Near(expected[1], actual.Lower, relative);
        Near(expected[2], actual.Upper, relative);
    }
}
