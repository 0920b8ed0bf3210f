namespace LgReliability.Extensibility;

/// <summary>Optional: a model that holds others as special cases, and so can be tested against them by likelihood ratio.</summary>
public interface IHasSubmodels
{
    /// <summary>The special cases.</summary>
    IReadOnlyList<Submodel> Submodels { get; }
}

/// <summary>A model that is a special case of another.</summary>
/// <param name="name">The simpler model's name.</param>
/// <param name="isOnEdge">Whether it holds one parameter at a bound of its domain, which changes the test's reference distribution.</param>
public sealed class Submodel(string name, bool isOnEdge = false)
{
    /// <summary>The simpler model's name.</summary>
    public string Name { get; } = name;

    /// <summary>Whether it holds one parameter at a bound of its domain.</summary>
    public bool IsOnEdge { get; } = isOnEdge;
}
