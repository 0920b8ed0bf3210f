using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Derivation;

/// <summary>Searches one sample under a derived model, its parts and its edges. They share many laws, and each is searched once.</summary>
internal sealed class Scout(LifetimeSample sample, CancellationToken cancellationToken)
{
    private const int MostSteps = 200;
    private const int MostPolished = 3;

    private readonly Dictionary<string, List<Summit>> _known = [];

    public LifetimeSample Sample => sample;

    /// <summary>The sample, or a summary of a large one.</summary>
    public LifetimeSample Summary { get; } = SampleSummary.IsWorthMaking(sample) ? SampleSummary.Of(sample) : sample;

    public Scout On(LifetimeSample other) => new(other, cancellationToken);

    /// <summary>Where the model's climbs end. A plateau that cannot stand as an estimate counts as a spike.</summary>
    public List<Summit> Summits(IDistributionModel model)
    {
        if (_known.TryGetValue(model.Name, out var known))
            return known;
        var found = model is DerivedModel derived ? derived.Search(this) : SummitSearch.FindAll(model, sample, cancellationToken);
        return _known[model.Name] = found.ConvertAll(summit =>
            summit.Ending == Ending.Plateau && !SummitSearch.IsProper(model, summit) ? summit with { Ending = Ending.Spike } : summit
        );
    }

    /// <summary>The best of each edge's law, unless that lies on an edge of the law, which is then one of the others.</summary>
    public IEnumerable<Summit> OnEdges(IEnumerable<Edge> edges) =>
        from edge in edges
        where (edge.Law as DerivedModel)?.FindObstacle(sample) is null
        let best = SummitSearch.Choose(edge.Law, Summits(edge.Law))
        where best is { Edge: null }
        select best with { Edge = edge };

    /// <summary>The model's two highest maxima, or else its first starting point; nothing if the sample can tell nothing.</summary>
    public IEnumerable<double[]> Guesses(IDistributionModel model)
    {
        if (Estimability.FindObstacleToAnyModel(sample) is not null)
            return [];
        var maxima = Estimability.FindObstacle(model, sample) is null ? Summits(model).FindAll(end => end.Ending == Ending.Maximum) : [];
        return maxima.Count > 0
            ? Highest(maxima).Take(2).Select(summit => summit.InModel(depth: 3))
            : SummitSearch.StartingCoordinates(model, sample).Take(1);
    }

    /// <summary>Climbs the summary from each start, and then the whole sample from the best ends.</summary>
    public List<Summit> Climb(DerivedModel model, IEnumerable<double[]> starts)
    {
        var ends = Climb(model, starts, Summary);
        if (Summary == sample)
            return ends;
        var proper = ends.FindAll(end => SummitSearch.IsProper(model, end));
        return proper.Count == 0 ? ends : Polish(model, Highest(proper).Take(MostPolished).Select(end => end.Coordinates));
    }

    /// <summary>Climbs the whole sample from each start.</summary>
    public List<Summit> Polish(DerivedModel model, IEnumerable<double[]> starts) => Climb(model, starts, sample);

    private static IEnumerable<Summit> Highest(List<Summit> summits) =>
        summits.OrderByDescending(summit => summit.Height).DistinctBy(summit => Math.Round(summit.Height, 4));

    private List<Summit> Climb(DerivedModel model, IEnumerable<double[]> starts, LifetimeSample rows)
    {
        using var likelihood = Likelihoods.For(model, rows, cancellationToken);
        var isSpike = SummitSearch.SpikeTest(model, sample);
        return [.. starts.Select(start => Newton.Climb(likelihood, start, isSpike, MostSteps, cancellationToken))];
    }
}
