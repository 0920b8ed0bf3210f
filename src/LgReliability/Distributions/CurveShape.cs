using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>How a hazard or a density moves with age.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class CurveShape
{
    internal CurveShape(ShapeKind kind, IReadOnlyList<double> turningPoints) => (Kind, TurningPoints) = (kind, turningPoints);

    /// <summary>The order of its rises and falls.</summary>
    public ShapeKind Kind { get; }

    /// <summary>The ages at which it changes direction, ascending.</summary>
    public IReadOnlyList<double> TurningPoints { get; }
}

/// <summary>The order of a curve's rises and falls.</summary>
public enum ShapeKind
{
    /// <summary>Level. For a hazard, age does not matter.</summary>
    Constant,

    /// <summary>Rising. For a hazard, wear-out.</summary>
    Increasing,

    /// <summary>Falling. For a hazard, early failures.</summary>
    Decreasing,

    /// <summary>Falling, then rising.</summary>
    Bathtub,

    /// <summary>Rising, then falling.</summary>
    Unimodal,

    /// <summary>Rising, falling, then rising again.</summary>
    IncreasingBathtub,

    /// <summary>Any other order.</summary>
    Other,
}
