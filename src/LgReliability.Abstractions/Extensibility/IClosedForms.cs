namespace LgReliability.Extensibility;

/// <summary>Optional, for speed or exactness: formulas in place of numerical methods. A null leaves the value to the generic method.</summary>
public interface IClosedForms
{
    /// <summary>S(t) and h(t) together, for 0 &lt; t &lt; ∞. Scoring calls this for every row.</summary>
    (double Survival, double Hazard)? SurvivalAndHazard(double time, ParameterValues values) => null;

    /// <summary>The age at which −ln S reaches a value between 0 and ∞. Quantiles and sampling rest on this.</summary>
    double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) => null;

    /// <summary>Any other property: ∞ where it diverges.</summary>
    /// <param name="quantity">Which one. The list may grow, so answer null to those you do not know.</param>
    /// <param name="arguments">Its arguments, already checked, in the order that <see cref="Quantity"/> gives.</param>
    /// <param name="values">The parameter values.</param>
    double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) => null;
}

/// <summary>The properties of a lifetime T that a plugin can give in closed form. The others are derived from these.</summary>
public enum Quantity
{
    /// <summary>E[Tʳ]. Arguments: r.</summary>
    Moment,

    /// <summary>E[(T − mean)ʳ]. Arguments: r.</summary>
    CentralMoment,

    /// <summary>E[exp(sT)]. Arguments: s.</summary>
    MomentGeneratingFunction,

    /// <summary>The age at which the density is greatest.</summary>
    Mode,

    /// <summary>E[(T − t)ʳ | T &gt; t]. Arguments: t, r.</summary>
    ResidualMoment,

    /// <summary>E[(t − T)ʳ | T ≤ t]. Arguments: t, r.</summary>
    ReversedResidualMoment,

    /// <summary>E[T | T ≤ t], which gives the Bonferroni and Lorenz curves and the total time on test. Arguments: t.</summary>
    MeanOfFailed,

    /// <summary>E[|T − c|]. Arguments: c.</summary>
    MeanDeviation,

    /// <summary>The Gini index.</summary>
    Gini,

    /// <summary>E[Tˢ F(T)ʳ]. Arguments: s, r.</summary>
    ProbabilityWeightedMoment,

    /// <summary>The k-th moment of the r-th failure among n. Arguments: r, n, k.</summary>
    OrderStatisticMoment,
}
