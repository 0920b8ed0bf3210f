using MathNet.Numerics.Distributions;

namespace LgReliability;

// Confidence intervals.
public sealed partial class LifetimeFit
{
    private List<Summit>? _summits;

    /// <summary>A confidence interval for a parameter.</summary>
    /// <param name="name">The parameter.</param>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    /// <param name="method">The method. On a boundary the profile is used whatever is asked, and the result says so.</param>
    /// <exception cref="InvalidOperationException">There is no estimate, or the profile is needed and the fit has no data or is partially pooled.</exception>
    public ConfidenceInterval ParameterInterval(string name, double level = 0.95, IntervalMethod method = IntervalMethod.Wald)
    {
        int index = IndexOf(name);
        var target = new Target(life => life.Values.Coordinates[index], Model.Parameters[index].ToValue)
        {
            Range = (double.MinValue, double.MaxValue),
        };
        return Interval(target, Estimate.InModel(double.PositiveInfinity)[index], level, method, () =>
            StandardErrors[Model.Parameters[index].Name]
        );
    }

    /// <summary>A confidence interval for S(t). Wald's works on ln(−ln S).</summary>
    /// <inheritdoc cref="ParameterInterval"/>
    public ConfidenceInterval SurvivalInterval(double time, double level = 0.95, IntervalMethod method = IntervalMethod.Wald) =>
        Interval(
            new(life => life.LogCumulativeHazard(time), scaled => Math.Exp(-Math.Exp(scaled))) { Range = (-700, 7) },
            level,
            method,
            isCertain: time is 0 or double.PositiveInfinity
        );

    /// <summary>A confidence interval for h(t). Wald's works on ln h.</summary>
    /// <inheritdoc cref="ParameterInterval"/>
    public ConfidenceInterval HazardInterval(double time, double level = 0.95, IntervalMethod method = IntervalMethod.Wald) =>
        Interval(new(life => life.LogHazard(time), Math.Exp), level, method, isCertain: false);

    /// <summary>A confidence interval for the age by which this share has failed: 0.1 gives the B10 life. Wald's works on ln t.</summary>
    /// <inheritdoc cref="ParameterInterval"/>
    public ConfidenceInterval QuantileInterval(double probability, double level = 0.95, IntervalMethod method = IntervalMethod.Wald) =>
        Interval(new(life => Math.Log(life.Quantile(probability)), Math.Exp), level, method, isCertain: probability is 0 or 1);

    internal static double NormalQuantileFor(double level) =>
        level is > 0 and < 1
            ? Normal.InvCDF(0, 1, (1 + level) / 2)
            : throw new ArgumentOutOfRangeException(
                nameof(level),
                FormattableString.Invariant($"A level must be between 0 and 1, such as 0.95, but it is {level}.")
            );

    /// <summary>The data of a maximum likelihood fit, with every summit of their likelihood.</summary>
    internal (LifetimeSample Sample, List<Summit> Summits) RequireLikelihood(string purpose)
    {
        var estimate = Estimate;
        if (IsPartiallyPooled || Sample is null)
            throw new InvalidOperationException(
                $"{purpose} needs a maximum likelihood fit with its data, and this one {(IsPartiallyPooled ? "is partially pooled" : "was stored without them")}."
            );
        return (
            Sample,
            _summits ??= [
                estimate,
                .. SummitSearch
                    .FindAll(Model, Sample)
                    .Where(other =>
                        SummitSearch.IsProper(Model, other)
                        && (other.Edge != estimate.Edge || Math.Abs(other.Height - estimate.Height) > 1e-7)
                    )
                    .DistinctBy(other => (other.Edge, Math.Round(other.Height, 6))),
            ]
        );
    }

    private int IndexOf(string name)
    {
        var names = Model.Parameters.Select(parameter => parameter.Name).ToList();
        int index = names.FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new ArgumentException($"{Model.Name} has no parameter '{name}'. It has: {string.Join(", ", names)}.");
    }

    private ConfidenceInterval Interval(Target target, double level, IntervalMethod method, bool isCertain)
    {
        double centre = target.OnScale(RequireDistribution());

        // S(0) is 1 under any parameters. An estimate that has merely overflowed says nothing of its neighbours.
        _ = NormalQuantileFor(level);
        if (!double.IsFinite(centre))
            return FromScale(
                target,
                centre,
                isCertain ? (centre, centre) : (double.NegativeInfinity, double.PositiveInfinity),
                level,
                Status == FitStatus.Boundary ? IntervalMethod.Profile : method
            );
        const double Step = 1e-6;
        double slope = Math.Abs(target.FromScale(centre + Step) - target.FromScale(centre - Step)) / (2 * Step);
        return Interval(target, centre, level, method, () => slope == 0 ? 0 : slope * target.StandardError(Model, Estimate));
    }

    private ConfidenceInterval Interval(Target target, double centre, double level, IntervalMethod method, Func<double> naturalError)
    {
        double z = NormalQuantileFor(level);
        if (method == IntervalMethod.Profile || Status == FitStatus.Boundary)
        {
            using var profile = new ProfileLikelihood(this, target);
            return FromScale(
                target,
                centre,
                (Math.Min(centre, profile.Bound(-z)), Math.Max(centre, profile.Bound(z))),
                level,
                IntervalMethod.Profile
            );
        }

        if (method == IntervalMethod.Wald)
        {
            double reach = z * target.StandardError(Model, Estimate);
            return FromScale(target, centre, (centre - reach, centre + reach), level, method);
        }

        double estimate = target.FromScale(centre),
            margin = z * naturalError();
        return double.IsFinite(estimate)
            ? new(estimate, estimate - margin, estimate + margin, level, method)
            : new(estimate, double.NegativeInfinity, double.PositiveInfinity, level, method);
    }

    private static ConfidenceInterval FromScale(
        Target target,
        double centre,
        (double Low, double High) onScale,
        double level,
        IntervalMethod method
    )
    {
        double one = target.FromScale(onScale.Low),
            other = target.FromScale(onScale.High);
        return new(target.FromScale(centre), Math.Min(one, other), Math.Max(one, other), level, method);
    }
}
