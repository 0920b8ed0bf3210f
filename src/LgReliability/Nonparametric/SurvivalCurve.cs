using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using LgReliability.Fitting;
using LgReliability.Nonparametric;
using LgReliability.Numerics;
using static System.FormattableString;

namespace LgReliability;

/// <summary>Survival estimated without a model: Kaplan–Meier, or Turnbull's estimate where some failures lie in intervals.</summary>
/// <remarks>With entry ages it is the survival of a unit that has reached the earliest of them.</remarks>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class SurvivalCurve
{
    /// <summary>A survival this near to a quantile's equals it but for rounding.</summary>
    private const double Tie = 1e-8;

    private readonly SurvivalStep[] _steps;
    private readonly Func<double[], double> _varianceOf;
    private readonly Tally _running;
    private readonly Tally _entries;
    private readonly double _z;

    private SurvivalCurve(LifetimeSample sample, double level, CancellationToken cancellation)
    {
        (_z, _running, _entries) = (Confidence.NormalQuantileFor(level), new(sample.Running), new(sample.Entries));
        IsTurnbull = !sample.Intervals.IsEmpty;
        (_steps, _varianceOf, bool isOptimal) = IsTurnbull
            ? new Turnbull(new(sample.Failures), sample.Intervals, _running, _entries).Estimate(_z, cancellation)
            : KaplanMeier.Estimate(new(sample.Failures), _running, _entries, _z);
        LastAge = Math.Max(sample.LastSeenWorking, _steps is [.., var last] ? last.Time : 0);
        int end = Array.FindIndex(_steps, step => step.Survival == 0);
        Message =
            !isOptimal ? "the iteration stopped before it had settled"
            : end >= 0 && _entries.From(_steps[end].Time) > 0
                ? Invariant(
                    $"every unit at risk had failed by {_steps[end].Time:G6}, so the curve stays at 0 although others entered later"
                )
            : null;
    }

    /// <summary>The drops of the curve, by age.</summary>
    public IReadOnlyList<SurvivalStep> Steps => _steps;

    /// <summary>Whether it is Turnbull's estimate.</summary>
    public bool IsTurnbull { get; }

    /// <summary>A caution, or null.</summary>
    public string? Message { get; }

    /// <summary>The age at which the data end. Unless the curve has reached 0, nothing is known beyond it.</summary>
    public double LastAge { get; }

    /// <summary>Estimates the curve.</summary>
    /// <param name="sample">Lifetimes of any kind.</param>
    /// <param name="level">The confidence level of all intervals. The bands are pointwise, on ln(−ln S).</param>
    /// <exception cref="ArgumentException">The sample is right-truncated.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter, so no call is ambiguous.")]
    public static SurvivalCurve Estimate(LifetimeSample sample, double level = 0.95) => Estimate(sample, level, CancellationToken.None);

    /// <inheritdoc cref="Estimate(LifetimeSample, double)"/>
    public static SurvivalCurve Estimate(LifetimeSample sample, double level, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return sample.IsRightTruncated
            ? throw new ArgumentException($"{RightTruncation.Refusal("A curve without a model")}. Fit a model.", nameof(sample))
            : new(sample, level, cancellationToken);
    }

    /// <summary>
    /// The estimate just after an age. Inside one of Turnbull's intervals, where it is not determined, the value before the drop.
    /// </summary>
    public double Survival(double time) =>
        Array.FindLastIndex(_steps, step => step.Time <= time) is var last and >= 0 ? _steps[last].Survival : 1;

    /// <summary><see cref="Survival"/> with its band; unknown beyond the <see cref="LastAge"/>.</summary>
    public CurveEstimate SurvivalInterval(double time) =>
        !Reaches(time) ? default
        : Array.FindLastIndex(_steps, step => step.Time <= time) is var last and >= 0
            ? new(_steps[last].Survival, _steps[last].StandardError, _steps[last].Lower, _steps[last].Upper)
        : new(1, null, null, null);

    /// <summary>
    /// The units that were watched up to an age and had not failed before it. For Turnbull's estimate it is an expected number.
    /// </summary>
    public double AtRisk(double time) =>
        Math.Max(_running.From(time) - _entries.From(time) + _steps.Where(step => step.Time >= time).Sum(step => step.Failures), 0);

    /// <summary>
    /// The age by which a share of the units has failed; 0.5 gives the median. Its interval is from where the bands cross that share.
    /// Where the curve is level at just that share, or drops somewhere within an interval, the estimate is the middle.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The probability is not above 0 and at most 1.</exception>
    public CurveEstimate Quantile(double probability)
    {
        if (!(probability is > 0 and <= 1))
            throw new ArgumentOutOfRangeException(
                nameof(probability),
                Invariant($"A quantile needs a probability above 0 and at most 1, not {probability}.")
            );
        double? Crossing(Func<SurvivalStep, double?> curve, Func<SurvivalStep, double> age)
        {
            double tie = Tie * Math.Min(probability, 1 - probability);
            int reaches = Array.FindIndex(_steps, step => curve(step) <= 1 - probability + tie),
                leaves = probability == 1 ? reaches : Array.FindIndex(_steps, step => curve(step) < 1 - probability - tie);
            return reaches < 0 ? null : (age(_steps[reaches]) + (leaves < 0 ? LastAge : age(_steps[leaves]))) / 2;
        }

        return new(
            Crossing(step => step.Survival, Middle),
            null,
            Crossing(step => step.Lower, step => step.From),
            Crossing(step => step.Upper, step => step.Time)
        );
    }

    /// <summary>
    /// The mean life up to a horizon: the area under the curve. It is unknown for a horizon beyond the <see cref="LastAge"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The horizon is negative or not finite.</exception>
    public CurveEstimate RestrictedMean(double horizon)
    {
        if (!(horizon >= 0 && double.IsFinite(horizon)))
            throw new ArgumentOutOfRangeException(
                nameof(horizon),
                Invariant($"A horizon must be finite and not negative, but it is {horizon}.")
            );
        if (!Reaches(horizon))
            return default;

        // A step's hazard scales the area after it.
        double[] areas = new double[_steps.Count(step => Middle(step) <= horizon)];
        var (area, end) = (0.0, horizon);
        for (int i = areas.Length - 1; i >= 0; i--)
            (areas[i], end) = (area += _steps[i].Survival * (end - Middle(_steps[i])), Middle(_steps[i]));
        double mean = area + end,
            error = Math.Sqrt(_varianceOf(areas));
        return error > 0
            ? new(mean, error, Math.Max(mean - _z * error, 0), Math.Min(mean + _z * error, horizon))
            : new(mean, null, null, null);
    }

    private static double Middle(SurvivalStep step) => step.From + (step.Time - step.From) / 2;

    private bool Reaches(double age) => age <= LastAge || _steps is [.., { Survival: 0 }];
}
