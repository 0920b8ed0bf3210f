using System.Runtime.InteropServices;
using LgReliability.Extensibility;

namespace LgReliability.Fitting;

/// <summary>Climbs a model's likelihood from every start, and along every edge that it declares.</summary>
internal static class SummitSearch
{
    /// <summary>An interior point must beat an edge by more than rounding, since a climb towards the edge ends just short of it.</summary>
    private const double EdgeAllowance = 1e-8;

    /// <summary>A nameless plateau is mostly a declared edge, or a very flat maximum, seen from afar.</summary>
    private const double PlateauHandicap = 5e-7;

    public static List<Summit> FindAll(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken) =>
        Find(model, sample, seeksBestOnly: false, cancellationToken);

    /// <summary>What <see cref="Choose"/> takes of them all, without following the hopeless climbs to their ends.</summary>
    public static Summit? FindBest(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken) =>
        Choose(model, Find(model, sample, seeksBestOnly: true, cancellationToken));

    /// <summary>The highest proper summit; failing that, the climb that best explains why there is none.</summary>
    public static Summit? Choose(IDistributionModel model, List<Summit> summits)
    {
        Summit? best = null;
        foreach (var summit in summits)
        {
            if (best is null || Rank(model, summit).CompareTo(Rank(model, best)) > 0)
                best = summit;
        }

        return best;
    }

    public static Func<double[], bool>? SpikeTest(IDistributionModel model, LifetimeSample sample) =>
        model is IUnboundedLikelihood unbounded ? SpikeTest(model, unbounded, sample) : null;

    /// <summary>One by one, since a model's later starts can be dear.</summary>
    public static IEnumerable<double[]> StartingCoordinates(IDistributionModel model, LifetimeSample sample) =>
        model.StartingValues(sample).Select(start => ParameterValues.FromValues(model, start).Coordinates.ToArray());

    /// <summary>Coordinates for lives of about this length.</summary>
    public static double[] Around(IDistributionModel model, double age) =>
        StartingCoordinates(model, new([.. ((double[])[0.3, 0.7, 1, 1.4, 2.6]).Select(ratio => Observation.Failed(ratio * age))])).First();

    /// <summary>Whether a summit can stand as an estimate.</summary>
    public static bool IsProper(IDistributionModel model, Summit summit) =>
        summit.Ending == Ending.Maximum
        || (summit.Ending == Ending.Plateau && (summit.Edge is not null || model is IGuidedSearch or not IUnboundedLikelihood));

    private static Func<double[], bool> SpikeTest(IDistributionModel model, IUnboundedLikelihood unbounded, LifetimeSample sample) =>
        coordinates => unbounded.IsSpike(sample, ParameterValues.FromCoordinates(model, coordinates));

    private static (int Class, double Height) Rank(IDistributionModel model, Summit summit)
    {
        double allowance = summit.Edge is null ? 0 : EdgeAllowance + 1e-14 * Math.Abs(summit.Height);
        if (summit is { Ending: Ending.Plateau, Edge: null })
            allowance = -PlateauHandicap;

        // A law's own edge lies in the model's edge, and an unbounded model's interior is a poor substitute for it.
        bool explainsEdge = summit is { Edge: not null, Ending: Ending.Rising } && model is IUnboundedLikelihood;
        return IsProper(model, summit) || explainsEdge ? (2, summit.Height + allowance)
            : summit.Ending == Ending.Undefined ? (0, 0)
            : (1, summit.Height);
    }

    private static List<Summit> Find(
        IDistributionModel model,
        LifetimeSample sample,
        bool seeksBestOnly,
        CancellationToken cancellationToken
    ) =>
        (model as IGuidedSearch)?.FindAll(sample, cancellationToken)
        ?? Find(model, sample, SampleSummary.IsWorthMaking(sample) ? SampleSummary.Of(sample) : sample, seeksBestOnly, cancellationToken);

    private static List<Summit> Find(
        IDistributionModel model,
        LifetimeSample sample,
        LifetimeSample summary,
        bool seeksBestOnly,
        CancellationToken cancellationToken
    )
    {
        List<Summit> summits = new(2);
        var edges = (model as IHasEdges)?.Edges ?? [];
        for (int i = 0; i < edges.Count; i++)
        {
            var edge = edges[i];
            if (Choose(edge.Law, Find(edge.Law, sample, summary, seeksBestOnly, cancellationToken)) is { Edge: null } onEdge)
                summits.Add(onEdge with { Edge = edge });
        }

        using var scout = Likelihoods.For(model, summary, cancellationToken);
        var isSpike = SpikeTest(model, summary);
        var starts = summary.IsRightTruncated
            ? [.. DefaultStarts(model, summary, summits), .. NaiveStarts(model, summary, cancellationToken)]
            : (model as ISummitSearch)?.FindSummits(summary, scout) ?? DefaultStarts(model, summary, summits);
        int firstInterior = summits.Count;
        for (int i = 0; i < starts.Count; i++)
        {
            // The heights on the edges are those of the whole sample, so a summary's cannot be held against them.
            var known = CollectionsMarshal.AsSpan(summits)[(summary == sample ? 0 : firstInterior)..];
            var rival = seeksBestOnly && summary == sample && Choose(model, summits) is { Ending: Ending.Maximum } best ? best : null;
            var summit = Newton.Climb(scout, starts[i], known, isSpike, rival: rival, cancellationToken: cancellationToken);
            if (!summits.Contains(summit))
                summits.Add(summit);
        }

        if (summary != sample)
            Polish(model, sample, summits, firstInterior, isSpike, cancellationToken);
        return summits;
    }

    private static List<double[]> DefaultStarts(IDistributionModel model, LifetimeSample sample, List<Summit> edgeSummits)
    {
        List<double[]> starts = [.. StartingCoordinates(model, sample)];
        foreach (var onEdge in edgeSummits)
            starts.Add(onEdge.InModel(depth: 2 + Math.Log((double)sample.UnitCount / sample.FailureCount)));
        return starts;
    }

    /// <summary>A model's own search knows nothing of truncation, so it is given the rows as they stand. Lives may be far longer.</summary>
    private static IEnumerable<double[]> NaiveStarts(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken)
    {
        var asTheyStand = new LifetimeSample(sample.Failures, sample.Running, sample.Entries, sample.IntervalMemory);
        return Find(model, asTheyStand, asTheyStand, seeksBestOnly: false, cancellationToken)
            .Where(summit => summit.Ending == Ending.Maximum)
            .Select(summit => summit.InModel(depth: 3))
            .Append(Around(model, 3 * sample.LongestTime));
    }

    /// <summary>Replaces the summits of the summary by those of the whole sample, climbing each distinct one once.</summary>
    private static void Polish(
        IDistributionModel model,
        LifetimeSample sample,
        List<Summit> summits,
        int first,
        Func<double[], bool>? isSpike,
        CancellationToken cancellationToken
    )
    {
        var rough = summits[first..];
        summits.RemoveRange(first, rough.Count);
        var worthwhile = rough.FindAll(summit => IsProper(model, summit));
        if (worthwhile.Count == 0 && model is not IUnboundedLikelihood && Choose(model, rough) is { } best)
            worthwhile.Add(best);

        using var likelihood = Likelihoods.For(model, sample, cancellationToken);
        for (int i = 0; i < worthwhile.Count; i++)
        {
            double height = worthwhile[i].Height;
            if (
                worthwhile.FindIndex(other => Math.Abs(other.Height - height) < 1e-6 + 1e-13 * Math.Abs(height)) is var twin
                && (twin == i || twin < 0)
            )
                summits.Add(Newton.Climb(likelihood, worthwhile[i].Coordinates, isSpike, cancellationToken: cancellationToken));
        }
    }
}
