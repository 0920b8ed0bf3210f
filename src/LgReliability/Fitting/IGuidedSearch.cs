namespace LgReliability.Fitting;

/// <summary>A model that finds its summits from fits of the models that it is built from.</summary>
internal interface IGuidedSearch
{
    /// <summary>Why a sample with failures cannot determine the model, or null.</summary>
    string? FindObstacle(LifetimeSample sample);

    /// <summary>Where the climbs ended, those on edges too. Every plateau among them can stand as an estimate.</summary>
    List<Summit> FindAll(LifetimeSample sample, CancellationToken cancellationToken);
}
