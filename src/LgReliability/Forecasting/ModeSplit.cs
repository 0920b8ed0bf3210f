using LgReliability.Fitting;

namespace LgReliability.Forecasting;

/// <summary>
/// One group's failures to come, in all and by mode. The error of a mode's fit scales its hazard over the exposure, which moves both
/// the total and every share. The modes' fits are independent, so their effects add in squares.
/// </summary>
internal sealed class ModeSplit
{
    private const int FineCohorts = 400;
    private const int RoughCohorts = 10;
    private const double LargestShift = 60;

    private readonly CombinedFit _fit;
    private readonly Demand _demand;
    private readonly double[]? _beyondData;

    // By mode, and then by window.
    private readonly double[][] _shares;
    private readonly double[][][] _shifts;

    /// <summary>For each window, how far the total moves on its scale when all hazards do on theirs.</summary>
    private readonly double[] _responses;

    public ModeSplit(CombinedFit fit, Demand demand, bool renews, CancellationToken cancellationToken)
    {
        (_fit, _demand) = (fit, demand);
        var (life, windows) = (demand.Life, demand.Windows);
        double renewals = demand.Moments[windows.Whole].Mean / Math.Max(demand.Cohorts.Total, 1);
        Exposure Make(int cohorts, int steps, double tolerance) =>
            new(
                life,
                demand.Cohorts.Condensed(cohorts, life, windows.Horizon),
                windows,
                renews ? (int)Math.Clamp(steps * renewals, steps, 16 * steps) : 0,
                tolerance
            );
        Exposure fine = Make(FineCohorts, steps: 64, tolerance: 1e-4),
            rough = Make(RoughCohorts, steps: 8, tolerance: 0.05);

        double[][] counts = Array.ConvertAll(fit.Parts, part => fine.Counts(part.Fit.RequireDistribution()));
        double[] totals = [.. demand.Moments.Select((_, window) => counts.Sum(own => own[window]))];
        _shares = Array.ConvertAll(
            counts,
            own => own.Zip(totals, (count, total) => total > 0 ? count / total : 1.0 / counts.Length).ToArray()
        );
        _shifts = Array.ConvertAll(fit.Parts, part => ForecastErrors.Shifts(part.Fit, new ModeCount(rough, demand), cancellationToken));
        if (fit.OldestAge is { } oldest)
            _beyondData = Array.ConvertAll(fit.Parts, part => fine.Counts(part.Fit.RequireDistribution(), past: oldest)[windows.Whole]);

        const double Step = 0.01;
        double[] OnScale(double shift) => demand.OnScale(LifetimeDistribution.At(CombinedFit.Law(fit.Parts, Math.Exp(shift)), []), windows);
        _responses = [.. OnScale(Step).Zip(OnScale(-Step), (ahead, behind) => (ahead - behind) / (2 * Step))];
    }

    /// <summary>The failures at ages that the data have not reached; null without the data.</summary>
    public double? BeyondData(int? mode) => mode is { } own ? _beyondData?[own] : _beyondData?.Sum();

    /// <summary>The part of a count that rests on pooled fits, whose error is common to the groups.</summary>
    public double BorrowedShare(int? mode) =>
        mode is { } own
            ? (_fit.Parts[own].IsBorrowed ? 1 : 0)
            : Math.Min(_fit.Parts.Zip(_shares, (part, shares) => part.IsBorrowed ? shares[_demand.Windows.Whole] : 0).Sum(), 1);

    /// <summary>One outlook for each window: of one mode, or of all.</summary>
    public CountOutlook[] Outlooks(int? mode) => [.. _demand.Moments.Select((all, window) => Outlook(all, window, mode))];

    private CountOutlook Outlook(CountMoments all, int window, int? mode)
    {
        double share = mode is { } own ? _shares[own][window] : 1;
        double Shift(int knot)
        {
            // A later period's count can fall as a hazard rises, so both sides of each error are tried.
            double side = Math.Sign(CountOutlook.Knots[knot]),
                sum = mode is null && _fit.IsFreeShape ? Math.Pow(CommonShock(window, knot), 2) : 0;
            for (int cause = 0; cause < _shifts.Length; cause++)
            {
                double[] shifts = _shifts[cause][window];
                double Move(double shift) => side * Effect(all.Mean, window, mode, cause, Math.Clamp(shift, -LargestShift, LargestShift));
                sum += Math.Pow(Math.Max(Math.Max(Move(shifts[knot]), Move(shifts[^(knot + 1)])), 0), 2);
            }

            return side * Math.Sqrt(sum);
        }

        // Each failure is of this mode with the probability of its share.
        var moments = new CountMoments(share * all.Mean, share * (share * all.Variance + (1 - share) * all.Mean));
        return new(moments, _demand.Capacity, [.. CountOutlook.Knots.Select((_, knot) => Shift(knot))]);
    }

    /// <summary>Each curve's error holds the shock as its own. But it strikes all modes together, and so must not average out.</summary>
    private double CommonShock(int window, int knot) =>
        _responses[window]
        * ForecastErrors.ShockAt(knot)
        * Math.Sqrt(Math.Max(1 - _shares.Sum(shares => shares[window] * shares[window]), 0));

    /// <summary>How far a count moves on its scale, when the log hazard of one cause does.</summary>
    private double Effect(double total, int window, int? mode, int cause, double shift)
    {
        double growth = Math.Max(1 - _shares[cause][window], 0) + _shares[cause][window] * Math.Exp(shift),
            ofTotal = _responses[window] * Math.Log(growth);
        if (mode is not { } own)
            return ofTotal;
        double moved = -_demand.Capacity * LogMath.ExpM1(-Math.Exp(CountOutlook.OnScale(total, _demand.Capacity) + ofTotal)),
            share = _shares[own][window] * (own == cause ? Math.Exp(shift) : 1) / growth;
        return CountOutlook.OnScale(moved * share, _demand.Capacity) - CountOutlook.OnScale(total * _shares[own][window], _demand.Capacity);
    }

    /// <summary>A mode's failures for each unit, were the exposure to stay as it is, on the scale of their logarithm.</summary>
    private sealed class ModeCount(Exposure exposure, Demand demand) : ICountToCome
    {
        public Cohorts Cohorts => demand.Cohorts;

        public Windows Windows => demand.Windows;

        public double Capacity => demand.Cohorts.Total;

        public double[] OnScale(LifetimeDistribution other, Windows windows)
        {
            double[] counts = Array.ConvertAll(exposure.Counts(other), count => Math.Log(Math.Clamp(count / Capacity, 1e-300, 1e300)));
            return windows.Periods == 1 ? [counts[Windows.Whole]] : counts;
        }
    }
}
