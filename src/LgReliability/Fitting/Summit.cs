namespace LgReliability.Fitting;

/// <summary>Where a climb ended.</summary>
/// <param name="Ending">Why it ended.</param>
/// <param name="Coordinates">Where.</param>
/// <param name="Height">The log-likelihood there.</param>
/// <param name="Covariance">The inverse of the observed information in coordinates, row by row, at a <see cref="Ending.Maximum"/>.</param>
internal sealed record Summit(Ending Ending, double[] Coordinates, double Height, double[]? Covariance = null)
{
    /// <summary>Set where the coordinates and covariance are those of this edge's law.</summary>
    public Extensibility.Edge? Edge { get; init; }

    /// <summary>On a plateau or a rise, the coordinate that was still moving most, and which way.</summary>
    public (int Index, int Sign) Drift { get; init; }

    /// <summary>What the search itself has to say of an ending that is no maximum.</summary>
    public string? Reason { get; init; }

    /// <summary>The coordinates in the full model, within about e^(−depth) of the edge if the summit lies on one.</summary>
    public double[] InModel(double depth) => Edge?.Approach(ParameterValues.FromCoordinates(Edge.Law, Coordinates), depth) ?? Coordinates;
}

internal enum Ending
{
    /// <summary>An interior maximum.</summary>
    Maximum,

    /// <summary>The height has settled while the point still moves: the best value is a limit.</summary>
    Plateau,

    /// <summary>The height was still rising when the steps, or the range of doubles, ran out.</summary>
    Rising,

    /// <summary>The model called the point a spike.</summary>
    Spike,

    /// <summary>The function is not finite at the start, or is NaN just beside the last point.</summary>
    Undefined,
}
