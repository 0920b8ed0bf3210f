using LgReliability.Fitting;

namespace LgReliability.Forecasting;

/// <summary>
/// One group's failures to come, in all and by mode. The error of a mode's fit moves both the total and every share, in all stages
/// together. The modes' fits are independent, so their effects add in squares.
/// </summary>
internal sealed class ModeSplit(CombinedFit fit, Demand demand, CancellationToken cancellationToken)
{
    private readonly Windows _windows = demand.First.Windows;
    private readonly ModeStage[] _stages = ModeStage.Of(fit, demand, cancellationToken);

    /// <summary>The failures at ages that the data have not reached; null without the data.</summary>
    public double? BeyondData(int? mode) =>
        fit.OldestAge is null ? null : _stages.Sum(stage => mode is { } own ? stage.BeyondData![own] : stage.BeyondData!.Sum());

    /// <summary>The part of a count that rests on pooled fits, whose error is common to the groups.</summary>
    public double BorrowedShare(int? mode)
    {
        if (mode is { } own)
            return fit.Parts[own].IsBorrowed ? 1 : 0;
        double borrowed = fit.Parts.Select((part, i) => part.IsBorrowed ? Moments(_windows.Whole, i).Mean : 0).Sum();
        return borrowed > 0 ? Math.Min(borrowed / Moments(_windows.Whole, null).Mean, 1) : 0;
    }

    /// <summary>One outlook for each window: of one mode, or of all.</summary>
    public CountOutlook[] Outlooks(int? mode) => [.. Enumerable.Range(0, _windows.Count).Select(window => Outlook(window, mode))];

    /// <summary>Each failure is of a mode with the probability of its share.</summary>
    private CountMoments Moments(int window, int? mode)
    {
        CountMoments sum = default;
        foreach (var stage in _stages)
        {
            var (share, (mean, variance)) = (stage.Share(mode, window), stage.Total(window).Moments);
            sum = sum.Plus(share, mean, share * variance + (1 - share) * mean);
        }

        return sum;
    }

    private CountOutlook Outlook(int window, int? mode)
    {
        var fitted = new CountOutlook(Moments(window, mode), _stages.Sum(stage => stage.Total(window).Capacity), []);
        double Shift(double z, int knot)
        {
            // One mode's count falls as another's hazard rises, so both sides of each error are tried.
            double Square(Func<ModeStage, int, double> meanAt)
            {
                double Move(int at) =>
                    Math.Sign(z) * (CountOutlook.OnScale(_stages.Sum(stage => meanAt(stage, at)), fitted.Capacity) - fitted.Centre);
                return Math.Pow(Math.Max(Math.Max(Move(knot), Move(CountOutlook.Knots.Length - 1 - knot)), 0), 2);
            }

            double ofFits = fit.Parts.Select((_, cause) => Square((stage, at) => stage.MeanAt(window, mode, cause, at))).Sum(),
                ofShock = mode is null && fit.IsFreeShape ? Square((stage, at) => stage.ShockedMean(window, at)) : 0;
            return Math.Sign(z) * Math.Sqrt(ofFits + ofShock);
        }

        return fitted with { Shifts = [.. CountOutlook.Knots.Select(Shift)] };
    }
}
