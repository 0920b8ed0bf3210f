namespace LgReliability.Extensibility;

/// <summary>Optional: a model that tends to another law on an edge of its parameter space, where the best fit can lie.</summary>
public interface IHasEdges
{
    /// <summary>The edges. Each is fitted as a model of its own, and wins unless an interior maximum is higher.</summary>
    IReadOnlyList<Edge> Edges { get; }
}

/// <summary>An edge of a parameter space, and the law that holds there.</summary>
/// <param name="law">The limiting model. Its name stands in saved fits.</param>
/// <param name="description">Where the edge is and what holds there, to follow "the best fit lies on the edge".</param>
/// <param name="approach">
/// From the law's values and a depth, the coordinates of the full model that differ from the law by about e^(−depth).
/// An infinite depth gives the limit itself.
/// </param>
public sealed class Edge(IDistributionModel law, string description, Func<ParameterValues, double, double[]> approach)
{
    /// <summary>The limiting model.</summary>
    public IDistributionModel Law { get; } = law;

    /// <summary>Where the edge is and what holds there.</summary>
    public string Description { get; } = description;

    /// <summary>The coordinates of the full model that differ from the law by about e^(−depth).</summary>
    public double[] Approach(ParameterValues lawValues, double depth) => approach(lawValues, depth);
}
