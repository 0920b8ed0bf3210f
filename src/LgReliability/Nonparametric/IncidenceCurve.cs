using System.Text.Json.Serialization;
using LgReliability.Nonparametric;
using LgReliability.Numerics;

namespace LgReliability;

/// <summary>The share of units that have failed by one mode while the others act too: the Aalen–Johansen estimate.</summary>
/// <remarks>It does not take the modes as independent. With entry ages it is for a unit that has reached the earliest of them.</remarks>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class IncidenceCurve
{
    private readonly List<IncidenceStep> _steps = [];

    // The variance is a quadratic in the incidence, with these sums over the steps so far as its coefficients.
    private (double Square, double Linear, double Constant) _variance;
    private double _incidence;

    private IncidenceCurve(double lastAge) => LastAge = lastAge;

    /// <summary>The rises of the curve, by age.</summary>
    public IReadOnlyList<IncidenceStep> Steps => _steps;

    /// <summary>The age at which the data end.</summary>
    public double LastAge { get; }

    /// <summary>Estimates each mode's curve, in the order given.</summary>
    /// <param name="modes">The same units as each mode sees them, such as one group of every fleet in <see cref="Fleet.Modes"/>.</param>
    /// <param name="level">The confidence level of the bands. They are pointwise, on ln(−ln F).</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">There is no sample, they are of different units, or a failure has no exact age.</exception>
    public static IReadOnlyList<IncidenceCurve> Estimate(
        IEnumerable<LifetimeSample> modes,
        double level = 0.95,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(modes);
        LifetimeSample[] samples = [.. modes];
        if (
            samples is not [var first, ..]
            || Array.Exists(samples, other => (other.UnitCount, other.LongestTime) != (first.UnitCount, first.LongestTime))
        )
            throw new ArgumentException("Give a sample for each mode, each with all the units.", nameof(modes));
        if (samples.Sum(sample => sample.FailureCount) > first.UnitCount)
            throw new ArgumentException("The modes have more failures than there are units, so some count twice.", nameof(modes));
        if (Array.Exists(samples, sample => !sample.Intervals.IsEmpty || sample.IsRightTruncated))
            throw new ArgumentException("An incidence needs exact ages at failure, without right truncation.", nameof(modes));

        double z = Confidence.NormalQuantileFor(level),
            survival = 1;
        var curves = Array.ConvertAll(samples, sample => new IncidenceCurve(sample.LongestTime));
        var failures = Array.ConvertAll(samples, sample => new Tally(sample.Failures));
        Tally running = new(first.Running),
            entries = new(first.Entries);
        foreach (double age in failures.SelectMany(tally => tally.DistinctAges).Distinct().Order())
        {
            cancellationToken.ThrowIfCancellationRequested();
            double[] failed = Array.ConvertAll(failures, tally => tally.At(age));
            double all = failed.Sum(),
                atRisk = failures[0].From(age) + running.From(age) - entries.From(age);
            for (int mode = 0; mode < curves.Length; mode++)
                curves[mode].Add(age, atRisk, failed[mode], all, survival, z);
            survival *= 1 - all / atRisk;
        }

        return curves;
    }

    /// <summary>The incidence just after an age, with its band; unknown beyond the <see cref="LastAge"/>.</summary>
    public CurveEstimate IncidenceInterval(double time) =>
        !(time <= LastAge) ? default
        : _steps.FindLastIndex(step => step.Time <= time) is var last and >= 0
            ? new(_steps[last].Incidence, _steps[last].StandardError, _steps[last].Lower, _steps[last].Upper)
        : new(0, null, null, null);

    /// <summary>Aalen's delta method. The failures of any mode move all that comes after them.</summary>
    private void Add(double age, double atRisk, double own, double all, double survivalBefore, double z)
    {
        double rise = survivalBefore * own / atRisk,
            greenwood = all < atRisk ? all / (atRisk * (atRisk - all)) : 0,
            cross = rise / atRisk,
            now = _incidence += rise;
        _variance.Square += greenwood;
        _variance.Linear += greenwood * now + cross;
        _variance.Constant += now * (greenwood * now + 2 * cross) + survivalBefore * cross * (1 - own / atRisk);
        if (own == 0)
            return;

        double error = Math.Sqrt(Math.Max(now * (now * _variance.Square - 2 * _variance.Linear) + _variance.Constant, 0));
        bool hasBand = now is > 0 and < 1 - 1e-12;
        double widening = Math.Exp(-z * error / (now * Math.Log(now)));
        _steps.Add(
            new()
            {
                Time = age,
                AtRisk = atRisk,
                Failures = own,
                Survival = survivalBefore * (1 - all / atRisk),
                Incidence = Math.Min(now, 1),
                StandardError = hasBand ? error : null,
                Lower = hasBand ? Math.Pow(now, widening) : null,
                Upper = hasBand ? Math.Pow(now, 1 / widening) : null,
            }
        );
    }
}

/// <summary>One rise of an <see cref="IncidenceCurve"/>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct IncidenceStep
{
    /// <summary>The age.</summary>
    public double Time { get; internal init; }

    /// <summary>The units at risk just before it.</summary>
    public double AtRisk { get; internal init; }

    /// <summary>The units that fail by this mode at it.</summary>
    public double Failures { get; internal init; }

    /// <summary>The share that has survived every mode: Kaplan–Meier's estimate.</summary>
    public double Survival { get; internal init; }

    /// <summary>The share that has failed by this mode.</summary>
    public double Incidence { get; internal init; }

    /// <summary>Its standard error; null where it is 0 or 1.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The lower end of its band; null likewise.</summary>
    public double? Lower { get; internal init; }

    /// <summary>The upper end.</summary>
    public double? Upper { get; internal init; }
}
