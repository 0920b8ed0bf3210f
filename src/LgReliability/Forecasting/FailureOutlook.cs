using LgReliability.Fitting;
using LgReliability.Inference;
using MathNet.Numerics.RootFinding;

namespace LgReliability.Forecasting;

/// <summary>
/// One group's running units, in strata of like risk, and how their risk moves with the error of the fit.
/// An error of z standard deviations multiplies every unit's hazard by the factor that takes the expected count to its confidence bound at z.
/// </summary>
internal sealed class FailureOutlook
{
    /// <summary>From this many failures on, the delta method is as good as the profile likelihood, and far quicker.</summary>
    private const int ManyFailures = 50;
    private const double KnotSpacing = 1.25;
    private const double LargestShift = 60;

    private readonly double[] _shifts = new double[5];

    public FailureOutlook(SampleFit fit, CountedTimes running, double horizon)
    {
        var life = fit.RequireDistribution();
        var rows = running
            .Times.ToArray()
            .Zip(running.Counts.ToArray(), (age, count) => new Unit(age, count, life.FailureProbability(age, horizon)))
            .ToList();
        Running = (long)rows.Sum(row => row.Count);
        Expected = rows.Sum(row => row.Count * row.Risk);
        if (double.IsNaN(Expected))
            throw new InvalidOperationException($"{fit.Model.Name} returned NaN for a running unit.");

        // Units with small risks add up to a Poisson count whatever the mix; only large risks need strata of their own.
        Strata =
        [
            .. rows.GroupBy(row => (int)(row.Risk * 4.999))
                .Select(like => new Stratum(
                    like.Sum(row => row.Count),
                    Math.Log(HazardOf(like.Sum(row => row.Count * row.Risk) / like.Sum(row => row.Count)))
                )),
        ];
        if (Running == 0)
            return;

        // A few ages stand in for all; the shifts are relative to their own centre, so their error cancels.
        var ages = Condense(rows);
        var target = new Target(other => Math.Log(HazardOf(MeanRisk(other, ages, horizon))), scaled => scaled);
        double centre = target.OnScale(life),
            own = OnScale(0);

        // Beyond these, either no unit fails or all do.
        target = target with
        {
            Range = (Math.Min(-8 - Math.Log(Running), centre - 1), Math.Max(Math.Log(8 + Math.Log(Running)), centre + 1)),
        };
        double[] bounds = Bounds(fit, target, centre);
        for (int i = 0; i < bounds.Length; i++)
            _shifts[i] = i == 2 ? 0 : ShiftTo(own + bounds[i] - centre);
    }

    public long Running { get; }

    public double Expected { get; }

    public Stratum[] Strata { get; }

    /// <summary>The logarithm of the hazard's factor at an error of z, linear between and beyond the knots.</summary>
    public double Shift(double z)
    {
        double position = z / KnotSpacing + 2;
        int knot = Math.Clamp((int)position, 0, _shifts.Length - 2);
        return Math.Clamp(_shifts[knot] + (position - knot) * (_shifts[knot + 1] - _shifts[knot]), -LargestShift, LargestShift);
    }

    private static double HazardOf(double risk) => -LogMath.Log1P(-Math.Clamp(risk, 1e-300, 1 - 1e-15));

    private static double MeanRisk(LifetimeDistribution life, Unit[] units, double horizon) =>
        units.Sum(unit => unit.Count * life.FailureProbability(unit.Age, horizon)) / units.Sum(unit => unit.Count);

    private static double[] Bounds(SampleFit fit, Target target, double centre)
    {
        double[] errors = [-2 * KnotSpacing, -KnotSpacing, 0, KnotSpacing, 2 * KnotSpacing];
        if (fit is { Sample: not null, IsPartiallyPooled: false } && (fit.FailureCount < ManyFailures || fit.Status == FitStatus.Boundary))
        {
            using var profile = new ProfileLikelihood(fit, target);
            double low = profile.Bound(errors[1]),
                high = profile.Bound(errors[3]);
            return
            [
                double.IsFinite(low) ? profile.Bound(errors[0]) : low,
                low,
                centre,
                high,
                double.IsFinite(high) ? profile.Bound(errors[4]) : high,
            ];
        }

        double error = fit.Estimate.Covariance is null ? double.PositiveInfinity : target.StandardError(fit.Model, fit.Estimate);
        return Array.ConvertAll(errors, z => z == 0 ? centre : centre + z * error);
    }

    /// <summary>Merges units of like age, a tenth at a time by the mean of their shares of the units and of the expected failures.</summary>
    private Unit[] Condense(List<Unit> rows)
    {
        double before = 0;
        int Tenth(Unit row) => (int)(5 * (before += row.Count / Running + row.Count * row.Risk / Math.Max(Expected, 1e-300)) - 1e-9);
        return
        [
            .. rows.OrderBy(row => row.Age)
                .GroupBy(Tenth)
                .Select(like => new Unit(like.Sum(row => row.Count * row.Age) / like.Sum(row => row.Count), like.Sum(row => row.Count), 0)),
        ];
    }

    private double OnScale(double shift) => Math.Log(HazardOf(Strata.Sum(stratum => stratum.Units * stratum.Risk(shift)) / Running));

    private double ShiftTo(double goal) =>
        !(goal > OnScale(-LargestShift)) ? -LargestShift
        : !(goal < OnScale(LargestShift)) ? LargestShift
        : Brent.FindRoot(shift => OnScale(shift) - goal, -LargestShift, LargestShift, accuracy: 1e-3, maxIterations: 200);

    private sealed record Unit(double Age, double Count, double Risk);
}

/// <summary>Units whose risks are alike.</summary>
internal readonly record struct Stratum(double Units, double LogHazard)
{
    public double Risk(double shift) => -LogMath.ExpM1(-Math.Exp(LogHazard + shift));
}
