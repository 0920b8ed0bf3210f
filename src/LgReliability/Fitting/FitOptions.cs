namespace LgReliability;

/// <summary>How to fit. The defaults give plain maximum likelihood.</summary>
public sealed record FitOptions
{
    internal static FitOptions Default { get; } = new();

    /// <summary>A model's own fitting method, such as <c>em</c>. Null, and a model without that method, get the direct search.</summary>
    public string? Method { get; init; }

    /// <summary>Where standard errors come from.</summary>
    public InformationKind Information { get; init; }

    /// <summary>Whether the groups of a fleet borrow from each other.</summary>
    public Pooling Pooling { get; init; }

    /// <summary>What ranks the models within a group.</summary>
    public Criterion Criterion { get; init; }

    /// <summary>
    /// A ridge penalty λ for a regression: ½ λ Σ (β × the standard deviation of its x)² is taken off ln L. It gives an estimate
    /// where the data alone cannot, as with many or collinear covariates. 0, the default, is maximum likelihood.
    /// </summary>
    public double L2Regularization { get; init; }

    /// <summary>The most groups to fit at once; null for one on each core. Results do not depend on it.</summary>
    public int? MaximumThreads { get; init; }

    /// <summary>Told the share of a fleet's fits that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}

/// <summary>The information matrix behind a covariance.</summary>
public enum InformationKind
{
    /// <summary>Minus the Hessian of the log-likelihood.</summary>
    Observed,

    /// <summary>Its expectation under the fitted distribution. It needs complete data; other fits keep the observed one, and say so.</summary>
    Expected,
}

/// <summary>Whether groups borrow from each other.</summary>
public enum Pooling
{
    /// <summary>Each group has its own maximum likelihood fit.</summary>
    None,

    /// <summary>Empirical Bayes: each group is drawn toward the fleet as far as its data are weak.</summary>
    Partial,
}

/// <summary>A measure of fit that charges for parameters. Less is better.</summary>
public enum Criterion
{
    /// <summary>Akaike's information criterion.</summary>
    Aic,

    /// <summary>The Bayesian information criterion.</summary>
    Bic,
}
