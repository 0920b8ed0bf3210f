using LgReliability.Conformance;

namespace LgReliability.Tests;

/// <summary>Every row of the two high-precision tables, with the plugins' closed forms and without.</summary>
public class ReferenceValueTests
{
    public static TheoryData<string, string> FunctionCases => Cases("functions");

    public static TheoryData<string, string> PropertyCases => Cases("properties");

    [Theory, MemberData(nameof(FunctionCases))]
    public void Functions_hold_to_ten_digits(string model, string parameters)
    {
        var life = Models.Make(model, parameters);
        Assert.All(RowsOf("functions", model, parameters), row =>
        {
            double Want(string name) => TestData.Number(row[name]);
            double time = Want("time");
            Near.Relative(Want("cdf"), life.Cdf(time), 1e-10, $"F({time})");
            Near.Relative(Want("logSurvival"), life.LogSurvival(time), 1e-10, $"ln S({time})");
            Near.Absolute(Want("logDensity"), life.LogDensity(time), 1e-10 * Math.Max(1, Math.Abs(Want("logDensity"))), $"ln f({time})");
            Near.Relative(Want("hazard"), life.Hazard(time), 1e-10, $"h({time})");
            Near.Relative(Want("hazard"), life.SurvivalAndHazard(time).Hazard, 1e-10, $"scored h({time})");
            Near.Relative(Math.Exp(Want("logSurvival")), life.SurvivalAndHazard(time).Survival, 1e-10, $"scored S({time})");
        });
    }

    [Theory, MemberData(nameof(PropertyCases))]
    public void Properties_hold_to_eight_digits(string model, string parameters)
    {
        var tuned = Models.Make(model, parameters);
        var generic = new LifetimeDistribution(new RequiredMembersOnly(tuned.Model), tuned.Values.Values);
        Assert.All(RowsOf("properties", model, parameters), row =>
        {
            var arguments = row["arguments"]
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .ToDictionary(pair => pair[0], pair => TestData.Number(pair[2..]));
            double want = TestData.Number(row["value"]),
                floor = row["property"] is "skewness" or "excessKurtosis" ? 1 : 0;
            foreach (var life in new[] { tuned, generic })
                Near.Absolute(
                    want,
                    Property(life, row["property"], arguments),
                    1e-8 * Math.Max(Math.Abs(want), floor),
                    $"{row["property"]} {row["arguments"]}"
                );
        });
    }

    private static double? Property(LifetimeDistribution life, string name, Dictionary<char, double> a) =>
        name switch
        {
            "moment" => life.Moment(a['r']),
            "variance" => life.Variance,
            "skewness" => life.Skewness,
            "excessKurtosis" => life.ExcessKurtosis,
            "quantile" => life.Quantile(a['q']),
            "mgf" => life.MomentGeneratingFunction(a['s']),
            "orderStatisticMoment" => life.OrderStatisticMoment((int)a['r'], (int)a['n'], a['k']),
            "orderStatisticDensity" => life.OrderStatisticDensity((int)a['r'], (int)a['n'], a['t']),
            "probabilityWeightedMoment" => life.ProbabilityWeightedMoment(a['s'], (int)a['r']),
            "meanDeviationAboutMean" => life.MeanDeviationAboutMean,
            "meanDeviationAboutMedian" => life.MeanDeviationAboutMedian,
            "gini" => life.Gini,
            "reversedHazard" => life.ReversedHazard(a['t']),
            "residualMoment" => life.ResidualMoment(a['t'], a['r']),
            "reversedResidualMoment" => life.ReversedResidualMoment(a['t'], a['r']),
            "lorenz" => life.Lorenz(a['t']),
            "bonferroni" => life.Bonferroni(a['t']),
            "scaledTotalTimeOnTest" => life.ScaledTotalTimeOnTest(a['t']),
            _ => throw new ArgumentException($"The test does not know {name}."),
        };

    private static TheoryData<string, string> Cases(string table) =>
        [.. TestData.Rows($"reference/{table}.csv").Select(row => (row["model"], row["parameters"])).Distinct()];

    private static IEnumerable<Dictionary<string, string>> RowsOf(string table, string model, string parameters) =>
        TestData.Rows($"reference/{table}.csv").Where(row => row["model"] == model && row["parameters"] == parameters);
}
