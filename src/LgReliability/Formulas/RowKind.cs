namespace LgReliability.Formulas;

/// <summary>The terms that log-likelihoods and intervals are made of. Only <see cref="Hazard"/> takes the age 0.</summary>
internal enum RowKind
{
    /// <summary>ln f(t).</summary>
    Failure,

    /// <summary>ln S(t).</summary>
    Survival,

    /// <summary>ln h(t).</summary>
    Hazard,

    /// <summary>ln(−ln S(t)), the scale of intervals on survival.</summary>
    LogCumulativeHazard,

    /// <summary>ln F(t).</summary>
    FailedBy,

    /// <summary>ln(S(t) − S(upper)).</summary>
    Between,

    /// <summary>The same for ends so close that the difference would cancel, so the density is integrated.</summary>
    CloseBetween,
}
