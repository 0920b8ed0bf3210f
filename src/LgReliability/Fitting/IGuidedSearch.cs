using LgReliability.Extensibility;

namespace LgReliability.Fitting;

/// <summary>A model that finds its summits from fits of the models that it is built from.</summary>
internal interface IGuidedSearch
{
    /// <summary>Whether two parts, at any depth, compete for the failures.</summary>
    bool HasTwoParts { get; }

    /// <summary>Whether the law of an edge can be had with any value of any one parameter, as where either of two twins will do.</summary>
    bool LeavesAllOpen(Edge edge);

    /// <summary>Why a sample with failures cannot determine the model, or null.</summary>
    string? FindObstacle(LifetimeSample sample);

    /// <summary>Where the climbs ended, those on edges too. Every plateau among them can stand as an estimate.</summary>
    List<Summit> FindAll(LifetimeSample sample, CancellationToken cancellationToken);
}
