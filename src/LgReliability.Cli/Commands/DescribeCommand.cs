using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class DescribeCommand : LgrelCommand
{
    private readonly DistributionFlags _distribution;
    private readonly Option<string[]> _at;
    private readonly Option<string[]> _quantiles;
    private readonly Option<string[]> _moments;
    private readonly Option<string[]> _mgf;

    public DescribeCommand(Terminal terminal)
        : base("describe", "Give the properties of one distribution.", terminal)
    {
        _distribution = new DistributionFlags(this);
        _at = Texts("--at", "T", "Give every function at this age.");
        _quantiles = Texts("--quantile", "Q", "Give the age by which this share has failed.");
        _moments = Texts("--moment", "R", "Give the raw moment of this order.");
        _mgf = Texts("--mgf", "S", "Give the moment generating function here.");
    }

    protected override int Run(ParseResult parsed)
    {
        var life = _distribution.Read(parsed);
        var record = Summary(life);
        record.Add(
            "quantiles",
            Array.ConvertAll(parsed.Probabilities(_quantiles), share => new Record
            {
                { "probability", share },
                { "time", life.Quantile(share) },
            })
        );
        record.Add(
            "moments",
            parsed
                .All(_moments)
                .Select(text => FlagValues.Number(text, "--moment"))
                .Select(order => new Record { { "order", order }, { "moment", life.Moment(order) } })
                .ToArray()
        );
        record.Add(
            "mgf",
            parsed
                .All(_mgf)
                .Select(text => FlagValues.Number(text, "--mgf"))
                .Select(s => new Record { { "s", s }, { "mgf", life.MomentGeneratingFunction(s) } })
                .ToArray()
        );
        record.Add("at", Array.ConvertAll(parsed.Ages(_at), age => At(life, age)));

        // JSON has one null for both, so the other formats are where infinite and undefined can be told apart.
        return WriteRows(parsed, () => record, ["property", "of", "value"], Lines(record), digits: 10);
    }

    private static Record Summary(LifetimeDistribution life)
    {
        var (hazard, density) = (life.HazardShape, life.DensityShape);
        Record parameters = [];
        foreach (var (i, parameter) in life.Model.Parameters.Index())
            parameters.Add(parameter.Name, life.Values[i]);
        return new()
        {
            { "model", life.Model.Name },
            { "parameters", parameters },
            { "mean", life.Mean },
            { "variance", life.Variance },
            { "skewness", life.Skewness },
            { "excessKurtosis", life.ExcessKurtosis },
            { "median", life.Median },
            { "mode", life.Mode },
            { "gini", life.Gini },
            { "cumulativeTotalTimeOnTest", life.CumulativeTotalTimeOnTest },
            { "meanDeviationAboutMean", life.MeanDeviationAboutMean },
            { "meanDeviationAboutMedian", life.MeanDeviationAboutMedian },
            { "hazardShape", Words.Spelled(hazard.Kind) },
            { "hazardTurningPoints", hazard.TurningPoints },
            { "densityShape", Words.Spelled(density.Kind) },
            { "densityTurningPoints", density.TurningPoints },
        };
    }

    private static Record At(LifetimeDistribution life, double age)
    {
        LifeSpread? ahead = double.IsFinite(age) ? life.ResidualLife(age) : null,
            behind = double.IsFinite(age) ? life.ReversedResidualLife(age) : null;
        return new()
        {
            { "time", age },
            { "density", life.Density(age) },
            { "logDensity", life.LogDensity(age) },
            { "cdf", life.Cdf(age) },
            { "logCdf", life.LogCdf(age) },
            { "survival", life.Survival(age) },
            { "logSurvival", life.LogSurvival(age) },
            { "hazard", life.Hazard(age) },
            { "logHazard", life.LogHazard(age) },
            { "cumulativeHazard", life.CumulativeHazard(age) },
            { "reversedHazard", life.ReversedHazard(age) },
            { "meanResidualLife", ahead?.Mean },
            { "residualLifeVariance", ahead?.Variance },
            { "residualLifeCv", ahead?.CoefficientOfVariation },
            { "meanReversedResidualLife", behind?.Mean },
            { "reversedResidualLifeVariance", behind?.Variance },
            { "reversedResidualLifeCv", behind?.CoefficientOfVariation },
            { "lorenz", life.Lorenz(age) },
            { "bonferroni", life.Bonferroni(age) },
            { "scaledTotalTimeOnTest", life.ScaledTotalTimeOnTest(age) },
        };
    }

    /// <summary>One line for each value. In a list of records, the first field is what the others are of.</summary>
    private static IEnumerable<object?[]> Lines(Record record) =>
        record.SelectMany(field =>
            field.Value switch
            {
                Record inner => Lines(inner),
                Record[] list => list.SelectMany(item =>
                    item.Skip(1)
                        .Select(
                            object?[] (part) =>
                                [field.Name == "quantiles" ? "quantile" : part.Name, item.First().Value, part.Value ?? "undefined"]
                        )
                ),
                IEnumerable<double> ages => ages.Select(object?[] (age) => [field.Name, null, age]),
                _ =>
                [
                    [field.Name, null, field.Value ?? "undefined"],
                ],
            }
        );
}
