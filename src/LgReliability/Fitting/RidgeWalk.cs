using LgReliability.Distributions;
using LgReliability.Extensibility;

namespace LgReliability.Fitting;

/// <summary>
/// Walks from a fit on a boundary into the parameter space, along the ridge of the likelihood. One coordinate leads the way;
/// at each station the others are at their maximum, with their covariance. These few points stand for the data in an interval.
/// </summary>
internal static class RidgeWalk
{
    /// <summary>The walk ends where √(2 · fall) reaches this, which serves levels up to 99.99%.</summary>
    public const double LastRoot = 3.9;

    private const double LeastGap = 0.3;
    private const double GreatestGap = 0.8;
    private const int MaximumSteps = 80;

    /// <summary>The stations, from the boundary inwards; none if the ridge cannot be found.</summary>
    public static Summit[] From(IDistributionModel model, LifetimeSample sample, Summit estimate, CancellationToken cancellationToken) =>
        From(
            () => Likelihoods.For(model, sample, cancellationToken),
            SummitSearch.SpikeTest(model, sample),
            estimate,
            sample.FailureCount,
            1500
        );

    /// <summary>The same for any likelihood, until the leading coordinate has moved so far.</summary>
    public static Summit[] From(Func<ILogLikelihood> create, Func<double[], bool>? isSpike, Summit estimate, long failures, double farthest)
    {
        try
        {
            using var likelihood = create();
            return [.. Stations(likelihood, isSpike, estimate, failures, farthest)];
        }
        catch (Exception failure) when (ModelFailure.Is(failure))
        {
            return [];
        }
    }

    public static double Root(Summit estimate, Summit station) => Math.Sqrt(2 * Math.Max(estimate.Height - station.Height, 0));

    private static IEnumerable<Summit> Stations(
        ILogLikelihood likelihood,
        Func<double[], bool>? isSpike,
        Summit estimate,
        long failures,
        double farthest
    )
    {
        var (start, lead, heading) = Departure(estimate, depth: 9 + Math.Log(failures));
        Summit? Climb(double[] from) =>
            new HeldCoordinate(likelihood, lead, from[lead]).Climb(from, isSpike) is { Ending: Ending.Maximum or Ending.Plateau } top
            && double.IsFinite(top.Height)
                ? top
                : null;

        if (Climb(start) is not { } here)
            yield break;
        var kept = here;
        yield return kept;
        double stride = 3;
        for (
            int i = 0;
            i < MaximumSteps
                && stride > 1e-3
                && Root(estimate, kept) < LastRoot
                && Math.Abs(here.Coordinates[lead] - start[lead]) < farthest;
            i++
        )
        {
            var next = Climb([.. here.Coordinates.Zip(heading, (place, slope) => place + stride * slope)]);
            double gap = next is null ? double.PositiveInfinity : Math.Abs(Root(estimate, next) - Root(estimate, kept));
            if (next is null || gap > GreatestGap)
            {
                stride /= 2;
                continue;
            }

            heading = [.. next.Coordinates.Zip(here.Coordinates, (to, from) => (to - from) / stride)];
            here = next;
            if (gap >= LeastGap)
                yield return kept = next;
            stride *= gap < LeastGap / 10 ? 1.5 : Math.Min(0.5 / gap, 1);
        }

        if (here != kept)
            yield return here;
    }

    /// <summary>A point beside the boundary, the coordinate that leads, and the way inwards for each unit of it.</summary>
    private static (double[] Start, int Lead, double[] Heading) Departure(Summit estimate, double depth)
    {
        double[] start = estimate.InModel(depth);
        double[] heading =
            estimate.Edge is null
                ? [.. start.Select((_, i) => i == estimate.Drift.Index ? -estimate.Drift.Sign : 0.0)]
                : [.. start.Zip(estimate.InModel(depth + 1), (inner, outer) => inner - outer)];
        int lead = heading.Index().Where(slope => Math.Abs(slope.Item) > 0.01).MinBy(slope => Math.Abs(slope.Item)).Index;
        return (start, lead, Array.ConvertAll(heading, slope => slope / Math.Abs(heading[lead])));
    }
}
