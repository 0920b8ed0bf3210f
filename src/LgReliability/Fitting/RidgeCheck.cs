namespace LgReliability;

/// <summary>
/// Tells a summit from a level ridge that bends. Straight steps fall off such a ridge, and so show a curvature that is not there.
/// Late entry and intervals are the data whose best fit can lie at the far end of one.
/// </summary>
internal static class RidgeCheck
{
    /// <summary>Holds the last coordinate a little to each side and climbs the others: a summit falls on both sides.</summary>
    public static Summit? Confirm(IDistributionModel model, LifetimeSample sample, Summit? summit)
    {
        bool isAtRisk = (sample.Entries.Length > 0 || !sample.Intervals.IsEmpty) && !SampleSummary.IsWorthMaking(sample);
        if (!isAtRisk || summit is not { Ending: Ending.Maximum, Coordinates: { Length: > 1 } top, Covariance: { } covariance })
            return summit;

        using var likelihood = Likelihoods.For(summit.Edge?.Law ?? model, sample);
        int last = top.Length - 1;
        double variance = covariance[^1], reach = Math.Min(Math.Sqrt(variance) / 3, 0.2), promise = reach * reach / variance / 2;
        foreach (int side in (int[])[-1, 1])
        {
            double held = top[last] + side * reach;
            using var others = new NumericDerivatives(rest => likelihood.Evaluate([.. rest, held], [], []), last);
            var ridge = Newton.Climb(others, [.. top[..last].Select((coordinate, i) => coordinate + covariance[i * top.Length + last] / variance * side * reach)]);
            if (promise > 1e-5 && ridge.Ending == Ending.Maximum && summit.Height - ridge.Height is <= 0 and > -1e-4)
                return summit with { Ending = Ending.Plateau, Covariance = null, Drift = (last, side) };
        }

        return summit;
    }
}
