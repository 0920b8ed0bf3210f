using LgReliability.Fitting;

namespace LgReliability.Derivation;

/// <summary>
/// Finds the regular maxima of a threshold from its profile likelihood, which is the plain fit to the ages less the threshold.
/// A free climb would mostly run past a shallow one, into the spike at the first failure.
/// </summary>
internal sealed class ThresholdScan(ShiftedModel model, IDistributionModel plain, Scout scout)
{
    private const int MostStations = 20;

    private readonly double _first = scout.Sample.FirstKnownFailure;

    public List<Summit> Search()
    {
        List<Summit> summits = [.. scout.OnEdges(model.Edges)];
        Summit[] profile = _first > 0 ? [.. Thresholds().Select(Held).OfType<Summit>()] : [];
        if (profile.Length < 3)
            return summits;

        // A peak can also hide between two stations, where the profile rises least.
        bool IsPeak(int i) => Rise(profile, i) <= 0 && (i == 0 || Rise(profile, i - 1) > 0);
        int[] peaks = [.. Enumerable.Range(0, profile.Length - 1).Where(IsPeak)];
        int flattest = Enumerable.Range(1, profile.Length - 2).MinBy(i => Math.Abs(Rise(profile, i)));
        foreach (int station in peaks.Append(flattest).Distinct())
        {
            var end = scout.Polish(model, [profile[station].Coordinates])[0];
            if (end.Ending == Ending.Maximum)
                summits.Add(end);
            else if (station > 0 && peaks.Contains(station) && AtCorner(end) is { } corner && corner.Height >= profile[station].Height)
                summits.Add(corner);
        }

        if (Rise(profile, profile.Length - 2) > 0 && AtFirstFailure(profile[^1]) is { } atFirst)
            summits.Add(atFirst);

        // Where the likelihood rises from a threshold of 0, that edge is no maximum.
        if (summits.RemoveAll(summit => summit.Edge?.Law.Name == plain.Name && summit.Height < profile[0].Height - 1e-7) > 0)
        {
            const string Reason = "the likelihood has no regular maximum: it rises all the way as the threshold nears the first failure";
            summits.Add(profile[^1] with { Ending = Ending.Spike, Reason = Reason });
        }

        return summits;
    }

    private static double Rise(Summit[] profile, int from) => profile[from + 1].Height - profile[from].Height;

    /// <summary>From near 0 to near the first failure, with the gap to it shrinking by equal ratios.</summary>
    private IEnumerable<double> Thresholds()
    {
        double next = ShiftedModel.FirstTwoAfter(scout.Sample, _first).First,
            leastGap = Math.Clamp(2e-3 * next / _first, 1e-10, 1e-3);
        int stations = Math.Min((int)(-1.3 * Math.Log(leastGap)), MostStations);
        var shares = Enumerable.Range(0, stations + 1).Select(i => 1 - 0.6 * Math.Pow(leastGap / 0.6, (double)i / stations));
        return shares.Prepend(0.15).Prepend(1e-3).Select(share => share * _first);
    }

    /// <summary>The best that the other parameters can do at a threshold. It has no Wald errors, so it counts as a plateau.</summary>
    private Summit? Held(double threshold) =>
        scout
            .On(ShiftedModel.After(scout.Sample, threshold))
            .Summits(plain)
            .Where(summit => summit is { Edge: null, Ending: Ending.Maximum or Ending.Plateau })
            .MaxBy(summit => summit.Height)
            is { } best
            ? new(Ending.Plateau, [.. best.Coordinates, Math.Log(threshold)], best.Height) { Drift = (best.Coordinates.Length, 1) }
            : null;

    /// <summary>Where the density starts finite and above 0, the likelihood is bounded, and can be highest at the very end.</summary>
    private Summit? AtFirstFailure(Summit last) =>
        double.IsFinite(LifetimeDistribution.At(plain, last.Coordinates.AsSpan(..^1)).LogHazard(0)) && Held(_first * (1 - 1e-12)) is { } end
            ? end with { Reason = "the best threshold is the age of the first failure" }
            : null;

    /// <summary>The likelihood has a corner at each age at which units were seen working. A climb stalls beside it.</summary>
    private Summit? AtCorner(Summit stalled)
    {
        var sample = scout.Sample;
        double[] ages = [.. sample.Running.Times, .. sample.Entries.Times, .. sample.Intervals.ToArray().Select(row => row.Lower)];
        double threshold = Math.Exp(stalled.Coordinates[^1]),
            corner = ages.Where(age => age > 0 && age < _first).DefaultIfEmpty().MinBy(age => Math.Abs(age - threshold));
        return corner > 0 && Held(corner * (1 + 1e-14)) is { } top
            ? top with { Reason = "the best threshold is an age at which units were seen working, where the likelihood has a corner" }
            : null;
    }
}
