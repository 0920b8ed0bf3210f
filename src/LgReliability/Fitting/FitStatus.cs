namespace LgReliability;

/// <summary>What a fit found.</summary>
public enum FitStatus
{
    /// <summary>An interior maximum.</summary>
    Converged,

    /// <summary>The best value lies on the edge of the parameter space. Predictions are valid; Wald errors are not.</summary>
    Boundary,

    /// <summary>The data cannot determine this model. The message says why.</summary>
    NoEstimate,

    /// <summary>The search or the plugin broke. The message says how.</summary>
    Failed,
}
