using LgReliability.Nonparametric;
using LgReliability.Numerics;

namespace LgReliability;

/// <summary>Survival estimated without a model: Kaplan–Meier, or Turnbull's estimate where some failures lie in intervals.</summary>
/// <remarks>With entry ages it is the survival of a unit that has reached the earliest of them.</remarks>
public sealed class SurvivalCurve
{
    private readonly SurvivalStep[] _steps;

    private SurvivalCurve(SurvivalStep[] steps, bool isTurnbull, string? message) =>
        (_steps, IsTurnbull, Message) = (steps, isTurnbull, message);

    /// <summary>The drops of the curve, by age.</summary>
    public IReadOnlyList<SurvivalStep> Steps => _steps;

    /// <summary>Whether it is Turnbull's estimate, which has no bands.</summary>
    public bool IsTurnbull { get; }

    /// <summary>A caution, or null.</summary>
    public string? Message { get; }

    /// <summary>Estimates the curve.</summary>
    /// <param name="sample">Lifetimes of any kind.</param>
    /// <param name="level">The confidence level of Kaplan–Meier's bands: Greenwood's variance, on ln(−ln S).</param>
    public static SurvivalCurve Estimate(LifetimeSample sample, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(sample);
        double z = Confidence.NormalQuantileFor(level);
        var (steps, hasConverged) = sample.Intervals.IsEmpty ? (KaplanMeier.Estimate(sample, z), true) : new Turnbull(sample).Estimate();
        int end = Array.FindIndex(steps, step => step.Survival < 1e-9);
        string? message =
            !hasConverged ? "the iteration stopped before it had settled"
            : end >= 0 && sample.Entries.Length > 0 && sample.Entries.Summarize().Greatest >= steps[end].Time
                ? FormattableString.Invariant(
                    $"every unit at risk had failed by {steps[end].Time:G6}, so the curve stays at 0 although others entered later"
                )
            : null;
        return new(steps, !sample.Intervals.IsEmpty, message);
    }

    /// <summary>The estimate just after an age. Inside one of Turnbull's intervals, where it is not determined, the value before the drop.</summary>
    public double Survival(double time) =>
        Array.FindLastIndex(_steps, step => step.Time <= time) is var last and >= 0 ? _steps[last].Survival : 1;
}

/// <summary>One drop of a <see cref="SurvivalCurve"/>.</summary>
public readonly record struct SurvivalStep
{
    internal SurvivalStep(double from, double time, double survival, double? standardError, double? lower, double? upper) =>
        (From, Time, Survival, StandardError, Lower, Upper) = (from, time, survival, standardError, lower, upper);

    /// <summary>The age after which the drop happens. It equals <see cref="Time"/> unless only an interval is known.</summary>
    public double From { get; }

    /// <summary>The age by which it has happened.</summary>
    public double Time { get; }

    /// <summary>The estimate from then on.</summary>
    public double Survival { get; }

    /// <summary>Greenwood's standard error; null for Turnbull's estimate, and where survival is 0.</summary>
    public double? StandardError { get; }

    /// <summary>The lower end of the band; null likewise.</summary>
    public double? Lower { get; }

    /// <summary>The upper end of the band; null likewise.</summary>
    public double? Upper { get; }
}
