using System.Composition;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// Lindley-geometric: S(t) = (1 − p)B/(1 − pB), where B is the Lindley survival function, with p &lt; 1 and θ &gt; 0.
/// Zakerzadeh and Mahmoudi, "A new two parameter lifetime distribution: model and properties".
/// </summary>
/// <remarks>Its odds of failure are Lindley's divided by 1 − p. Everything is computed from ln(1 − p), never from p.</remarks>
[Export(typeof(IDistributionModel))]
internal sealed class LgModel
    : IFormulaModel,
        ITunedLikelihood,
        ISummitSearch,
        IHasEdges,
        IHasSubmodels,
        IHasFittingMethods,
        IClosedForms
{
    public string Name => "lg";

    public string Title => "Lindley-geometric";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Below("p", 1), Parameter.Positive("theta")];

    public IReadOnlyList<Edge> Edges { get; } = [LgLimitLaw.Edge];

    public IReadOnlyList<Submodel> Submodels { get; } = [new("lindley")];

    public IReadOnlyList<IFittingMethod> FittingMethods { get; } = [new LgExpectationMaximization()];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => -Log1PlusExp(LindleyFunctions.LogOdds(time, values[1]) - values.Coordinates[0]);

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        // 1 − pB is the sum of 1 − B and (1 − p)B.
        T logB = -LindleyFunctions.CumulativeHazard(time, values[1]);
        return LindleyFunctions.LogHazard(time, values.Coordinates[1]) - LogSumExp(Log1MinusExp(logB), values.Coordinates[0] + logB);
    }

    /// <summary>Rates on both sides of Lindley's, each with the p that puts the median near the data's.</summary>
    public IEnumerable<double[]> StartingValues(LifetimeSample sample)
    {
        double median = Math.Min(sample.MeanLife, sample.LongestTime);
        foreach (double multiple in (double[])[0.02, 0.2, 1, 5, 25])
        {
            double theta = multiple * LindleyFunctions.ThetaForMean(median);
            yield return [1 - Math.Exp(LindleyFunctions.LogOdds(median, theta)) * sample.MeanLife / median, theta];
        }
    }

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) => LgLikelihood.For(sample);

    public IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood)
    {
        var summits = LgProfileScan.FindSummits(sample, likelihood);

        // With entries the likelihood is not concave in ln(1 − p), so the scan can follow the wrong ridge.
        if (sample.Entries.Length > 0)
            summits.AddRange(StartingValues(sample).Select(start => ParameterValues.FromValues(this, start).Coordinates.ToArray()));
        return summits;
    }

    public (double Survival, double Hazard)? SurvivalAndHazard(double time, ParameterValues values)
    {
        double p = values[0],
            theta = values[1],
            x = theta * time;

        if (!(p > -1e200 && x < 200))
            return null;
        if (p >= 0.99)
            return values.Coordinates[0] > -400 && theta > 1e-90 ? FromOdds(Math.Exp(values.Coordinates[0]), theta, x) : null;

        // The printed formulas, which here neither cancel nor overflow.
        double growth = 1 + theta + x,
            scaledB = growth * Math.Exp(-x);
        double reciprocal = 1 / (growth * (1 + theta - p * scaledB));
        return (Math.Min((1 - p) * scaledB * growth * reciprocal, 1), theta * (theta + x) * (1 + theta) * reciprocal);
    }

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        LindleyFunctions.AgeAt(LogMath.Log1P(Math.Exp(values.Coordinates[0]) * LogMath.ExpM1(cumulativeHazard)), values[1]);

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity == Quantity.MomentGeneratingFunction && arguments[0] >= values[1] ? double.PositiveInfinity : null;

    /// <summary>With y = x/(1 + θ), the odds of having failed are (eˣ − 1 − y)/(q(1 + y)), for q = 1 − p.</summary>
    private static (double Survival, double Hazard) FromOdds(double q, double theta, double x)
    {
        double y = x / (1 + theta),
            excess = theta * y + LindleyFunctions.ExpRemainder(x),
            spared = q * (1 + y),
            reciprocal = 1 / (excess + spared);
        return (spared * reciprocal, theta * (theta + x) / (1 + theta + x) * (1 + y + excess) * reciprocal);
    }
}
