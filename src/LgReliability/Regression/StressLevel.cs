using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>
/// The units of a regression that ran under the same conditions, or where conditions hardly repeat, under about equally hard ones.
/// </summary>
public sealed class StressLevel
{
    internal StressLevel(string name, CovariateValue[] conditions, bool isBand, Observation[] lives) =>
        (Name, Conditions, IsBand, Lives, Sample) = (name, conditions, isBand, lives, new(lives));

    /// <summary>The conditions in words, such as <c>celsius = 80</c>.</summary>
    public string Name { get; }

    /// <summary>One value for each covariate. For a band, those of its middle unit.</summary>
    public IReadOnlyList<CovariateValue> Conditions { get; }

    /// <summary>Whether the units' conditions differ. Their ages are then carried to <see cref="Conditions"/> by the fit.</summary>
    public bool IsBand { get; }

    /// <summary>The lifetimes.</summary>
    [JsonIgnore]
    public LifetimeSample Sample { get; }

    internal Observation[] Lives { get; }
}
