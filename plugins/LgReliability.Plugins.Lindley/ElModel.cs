using System.Composition;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// Extended Lindley (Bakouch et al.): S(t) = (1 + θt/(1 + θ))^α exp(−(θt)^γ), with θ &gt; 0 and γ &gt; 0.
/// It is fitted over α ≤ 0, where it is the first to fail of a Lomax and a Weibull part. α = 1 can be evaluated.
/// </summary>
[Export(typeof(IDistributionModel))]
internal sealed class ElModel
    : IFormulaModel,
        ITunedLikelihood,
        ISummitSearch,
        IHasEdges,
        IUnboundedLikelihood,
        IHasSubmodels,
        ICustomDomain,
        IClosedForms
{
    public string Name => "el";

    public string Title => "Extended Lindley";

    public IReadOnlyList<Parameter> Parameters { get; } =
    [Parameter.Below("alpha", 0), Parameter.Positive("theta"), Parameter.Positive("gamma")];

    public IReadOnlyList<Edge> Edges { get; } = [new(new WeibullModel(), "alpha = 0, where the law is Weibull", ApproachWeibull)];

    public IReadOnlyList<Submodel> Submodels { get; } = [new("weibull", isOnEdge: true)];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (alpha, theta, gamma) = values;
        T logSurvival = alpha * Log1P(theta / (1 + theta) * time) - Exp(gamma * LogScaled(time, values));

        // At α = γ = 1 the two parts cancel. No other values with α > 0 and γ ≥ 1 are allowed.
        var isLindley = (alpha > 0) & (gamma >= 1);
        return isLindley.IsPossible ? Select(isLindley, -LindleyFunctions.CumulativeHazard(time, theta), logSurvival) : logSurvival;
    }

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        // The hazard is θ times (γ(θt)^(γ−1) − α/(1 + θ + θt)), and the first coordinate is ln(−α).
        var (alpha, theta, gamma) = values;
        T logTheta = values.Coordinates[1],
            wear = values.Coordinates[2] + OrLimit((gamma - 1) * LogScaled(time, values), 0),
            early = -Log1P(theta) - Log1P(theta / (1 + theta) * time),
            logHazard = logTheta + LogSumExp(wear, values.Coordinates[0] + early);
        if (!(alpha > 0).IsPossible)
            return logHazard;
        T atAlphaOne = logTheta + OrLimit(wear + Log1MinusExp(Min(early - wear, 0)), wear);
        return Select(alpha > 0, Select(gamma >= 1, LindleyFunctions.LogHazard(time, logTheta), atAlphaOne), logHazard);
    }

    /// <summary>
    /// Different shares of the failures for the two parts, and a wear-out that sets in at the end of the data.
    /// Where <see cref="FindSummits"/> cannot answer, its search still gives guesses, made only if they are asked for.
    /// </summary>
    public IEnumerable<double[]> StartingValues(LifetimeSample sample)
    {
        double longest = sample.LongestTime,
            typical = Math.Min(sample.MeanLife, longest),
            hazard = typical / sample.MeanLife;
        double[] Start(double theta, double gamma, double lomaxShare) =>
            [-lomaxShare * hazard / LogMath.Log1P(theta / (1 + theta) * typical), theta, gamma];
        yield return Start(0.2 / sample.MeanLife, 1, 0.8);
        yield return Start(Math.Pow(0.2 * hazard, 2) / typical, 0.5, 0.8);
        yield return Start(0.7 * Math.Cbrt(hazard) / longest, 3, 0.7);
        yield return Start(Math.Pow(hazard, 0.125) / longest, 8, 0.5);
        yield return Start(10 / typical, 0.2, 0.5);
        foreach (double[] guess in ElShareSearch.Suits(sample) ? [] : ElShareSearch.Guess(sample))
            yield return guess;
    }

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) => sample.Intervals.IsEmpty ? new ElLikelihood(sample) : null;

    public IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
        likelihood is ElLikelihood own && ElShareSearch.Suits(sample) ? new ElShareSearch(sample, own).FindSummits() : null;

    public bool IsSpike(LifetimeSample sample, ParameterValues values) =>
        ElSpikes.IsSpike(sample, -values[0], values.Coordinates[1], values[2]);

    public string? FindFault(ParameterValues values)
    {
        var (alpha, theta, gamma) = (values[0], values[1], values[2]);
        if (!(theta > 0 && double.IsFinite(theta)))
            return FormattableString.Invariant($"theta is {theta}, but the allowed range is theta > 0");
        if (!(gamma > 0 && double.IsFinite(gamma)))
            return FormattableString.Invariant($"gamma is {gamma}, but the allowed range is gamma > 0");
        if (alpha != 1)
            return alpha <= 0 && double.IsFinite(alpha)
                ? null
                : FormattableString.Invariant($"alpha is {alpha}, but the allowed range is alpha <= 0, or alpha = 1");

        // The hazard has the sign of γx^(γ−1)(1 + θ + x) − 1, which is least at x = (1 − γ)(1 + θ)/γ.
        bool isProper = gamma == 1 || (gamma < 1 && Math.Pow((1 - gamma) * (1 + theta) / gamma, gamma - 1) * (1 + theta) >= 1);
        return isProper
            ? null
            : FormattableString.Invariant(
                $"alpha = 1 makes the hazard negative at theta = {theta} and gamma = {gamma}; there the allowed range is alpha <= 0"
            );
    }

    /// <summary>Exactly at its radius, where no numerical test can decide, the generating function is finite for α &lt; −1.</summary>
    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity == Quantity.MomentGeneratingFunction && values[2] == 1 && arguments[0] == values[1] && values[0] < -1
            ? 1 - (1 + values[1]) / (1 + values[0])
            : null;

    private static T LogScaled<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => LogRatio(time, 1 / values[1], -values.Coordinates[1]);

    /// <summary>The Lomax part gets a cumulative hazard of about e^(−depth) at the Weibull scale.</summary>
    private static double[] ApproachWeibull(ParameterValues weibull, double depth)
    {
        double logTheta = -weibull.Coordinates[1];
        return [LogMath.Log1PlusExp(logTheta) - depth, logTheta, weibull.Coordinates[0]];
    }
}
