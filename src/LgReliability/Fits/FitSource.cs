namespace LgReliability;

/// <summary>Which data stand behind the fit that speaks for a group.</summary>
public enum FitSource
{
    /// <summary>The group's own.</summary>
    Group,

    /// <summary>All rows together.</summary>
    Pooled,

    /// <summary>The group's own, drawn toward the fleet.</summary>
    Partial,

    /// <summary>No fit speaks for the group.</summary>
    None,
}
