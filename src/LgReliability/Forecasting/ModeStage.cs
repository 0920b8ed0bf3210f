using LgReliability.Distributions;
using LgReliability.Fitting;

namespace LgReliability.Forecasting;

/// <summary>
/// The first failures, or those of the replacements, split by mode. The two lie at different ages, so each has its own shares and errors.
/// </summary>
/// <param name="Totals">The count of all modes together as the fit of one errs: by that mode, and then by window.</param>
/// <param name="AreBySlope">For each mode, whether that count moves along a straight line.</param>
/// <param name="Shares">By mode, and then by window.</param>
/// <param name="Shifts">The error of the log hazard over this stage's exposure, which moves the shares: by mode, window and knot.</param>
/// <param name="Responses">For each window, how far the total moves on its scale when all log hazards do.</param>
/// <param name="BeyondData">Each mode's failures at ages that the data have not reached; null without the data.</param>
internal sealed record ModeStage(
    CountOutlook[][] Totals,
    bool[] AreBySlope,
    double[][] Shares,
    double[][][] Shifts,
    double[] Responses,
    double[]? BeyondData
)
{
    private const int FineCohorts = 400;
    private const int RoughCohorts = 10;
    private const double FineTolerance = 1e-4;
    private const double RoughTolerance = 0.05;

    public static ModeStage[] Of(CombinedFit fit, Demand demand, CancellationToken cancellationToken)
    {
        var (first, life, windows) = (demand.First, demand.First.Life, demand.First.Windows);
        Cohorts fine = first.Cohorts.Condensed(FineCohorts, life, windows.Horizon),
            rough = first.Cohorts.Condensed(RoughCohorts, life, windows.Horizon);

        var lives = Array.ConvertAll(fit.Parts, part => part.Fit.RequireDistribution());
        LifetimeDistribution Whole(int mode, LifetimeDistribution other) =>
            LifetimeDistribution.At(new CompetingModes([.. lives[..mode], other, .. lives[(mode + 1)..]]) { Name = fit.Model.Name }, []);
        CountOutlook[][][] totals =
        [
            .. fit.Parts.Select((part, mode) => ForecastErrors.ByStage(part.Fit, demand, other => Whole(mode, other), cancellationToken)),
        ];

        ModeStage Split(int stage, ICountToCome count, Exposure exposure, Exposure roughly) =>
            new(
                Array.ConvertAll(totals, ofMode => ofMode[stage]),
                Array.ConvertAll(fit.Parts, part => ForecastErrors.IsBySlope(part.Fit, cancellationToken)),
                SharesOf(Array.ConvertAll(lives, mode => exposure.Counts(mode))),
                Array.ConvertAll(fit.Parts, part => ForecastErrors.Shifts(part.Fit, new ModeCount(roughly, first), cancellationToken)),
                ResponsesOf(count, fit),
                fit.OldestAge is { } oldest ? Array.ConvertAll(lives, mode => exposure.Counts(mode, past: oldest)[windows.Whole]) : null
            );

        var ofFirst = Split(
            stage: 0,
            first,
            Exposure.InService(life, fine, windows, FineTolerance),
            Exposure.InService(life, rough, windows, RoughTolerance)
        );
        if (demand.Later is not { } later)
            return [ofFirst];

        double renewals = Math.Clamp((first.Moments[windows.Whole].Mean + later.Moments[windows.Whole].Mean) / first.Capacity, 1, 16);
        var ofLater = Split(
            stage: 1,
            later,
            Exposure.OfReplacements(life, fine, windows, leastSteps: (int)(64 * renewals), FineTolerance),
            Exposure.OfReplacements(life, rough, windows, leastSteps: (int)(8 * renewals), RoughTolerance)
        );
        return [ofFirst, ofLater];
    }

    /// <summary>The total under the fit, which is the same whichever mode errs.</summary>
    public CountOutlook Total(int window) => Totals[0][window];

    /// <summary>The share of one mode, or of all.</summary>
    public double Share(int? mode, int window) => mode is { } own ? Shares[own][window] : 1;

    /// <summary>The mean count of one mode, or of all, when the fit of one cause errs as at a knot.</summary>
    public double MeanAt(int window, int? mode, int cause, int knot)
    {
        double share = Shares[cause][window],
            shift = CountOutlook.Limited(Shifts[cause][window][knot]),
            growth = Math.Max(1 - share, 0) + share * Math.Exp(shift);

        // Hazards add up, so a rare mode can raise the total far more than a slope shows, and can lower it only by its share.
        double bend = AreBySlope[cause] ? Responses[window] * (Math.Log(growth) - share * shift) : 0;

        // A later period's count can fall as a hazard rises.
        var total = Totals[cause][window];
        double mean = total.MeanAfter(CountOutlook.Limited(total.Shifts[Responses[window] < 0 ? ^(knot + 1) : knot]) + bend);
        return mode is { } own ? mean * Shares[own][window] * (own == cause ? Math.Exp(shift) : 1) / growth : mean;
    }

    /// <summary>
    /// The mean total under the shock at a knot. Each curve's error holds the shock as its own, but it strikes all modes together,
    /// and so must not average out. This is the part that would.
    /// </summary>
    public double ShockedMean(int window, int knot)
    {
        double shock = ForecastErrors.ShockAt(knot) * Math.Sqrt(Math.Max(1 - Shares.Sum(shares => shares[window] * shares[window]), 0));
        return Total(window).MeanAfter(Responses[window] * shock);
    }

    private static double[] ResponsesOf(ICountToCome count, CombinedFit fit)
    {
        const double Step = 0.01;
        double[] At(double shift) => count.OnScale(LifetimeDistribution.At(CombinedFit.Law(fit.Parts, Math.Exp(shift)), []), count.Windows);
        return [.. At(Step).Zip(At(-Step), (ahead, behind) => (ahead - behind) / (2 * Step))];
    }

    private static double[][] SharesOf(double[][] counts)
    {
        double[] totals = [.. counts[0].Select((_, window) => counts.Sum(own => own[window]))];
        double Share(double count, double total) => total > 0 ? count / total : 1.0 / counts.Length;
        return Array.ConvertAll(counts, own => own.Zip(totals, Share).ToArray());
    }

    /// <summary>A mode's failures for each unit, were the exposure to stay as it is, on the scale of their logarithm.</summary>
    private sealed class ModeCount(Exposure exposure, FirstFailures units) : ICountToCome
    {
        public Cohorts Cohorts => units.Cohorts;

        public Windows Windows => units.Windows;

        public double Capacity => units.Capacity;

        public double[] OnScale(LifetimeDistribution other, Windows windows)
        {
            double[] counts = Array.ConvertAll(exposure.Counts(other), count => Math.Log(Math.Clamp(count / Capacity, 1e-300, 1e300)));
            return windows.Periods == 1 ? [counts[Windows.Whole]] : counts;
        }
    }
}
