using LgReliability.Extensibility;

namespace LgReliability;

// Tests of hypotheses, and of the fit itself.
public sealed partial class LifetimeFit
{
    /// <summary>Tests a simpler model, which this one declares as a special case, on the same sample.</summary>
    /// <exception cref="ArgumentException">The model is not declared as a special case, or was fitted to other data.</exception>
    /// <exception cref="InvalidOperationException">One of the fits has no maximum likelihood estimate.</exception>
    public LikelihoodRatioTest TestAgainst(LifetimeFit simpler)
    {
        ArgumentNullException.ThrowIfNull(simpler);
        var nesting = FindSubmodel(simpler.Model)
            ?? throw new ArgumentException($"{Model.Name} does not declare {simpler.Model.Name} as a special case.", nameof(simpler));
        if ((simpler.UnitCount, simpler.FailureCount) != (UnitCount, FailureCount))
            throw new ArgumentException("The two fits are of different samples.", nameof(simpler));
        if (IsPartiallyPooled || simpler.IsPartiallyPooled)
            throw new InvalidOperationException("A likelihood-ratio test needs maximum likelihood fits, and these are partially pooled.");
        return new(
            Model.Name,
            $"{simpler.Model.Name} within {Model.Name}",
            Estimate.Height - simpler.Estimate.Height,
            Size - simpler.Size,
            nesting.IsOnEdge
        );
    }

    /// <summary>Tests stated values of some or all parameters; the others are fitted anew.</summary>
    /// <exception cref="ArgumentException">A parameter is unknown, or a value is outside its domain.</exception>
    /// <exception cref="InvalidOperationException">The fit has no maximum likelihood estimate, or no data.</exception>
    public LikelihoodRatioTest TestValues(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var stated = values.ToDictionary(pair => IndexOf(pair.Key), pair => pair.Value);
        return StatedValues.Test(this, stated);
    }

    /// <summary>How far the fitted distribution is from complete data; null for other data, without them, or without an estimate.</summary>
    public GoodnessOfFit? MeasureGoodnessOfFit() =>
        HasEstimate && Sample is { IsComplete: true, UnitCount: > 0 } ? new(Distribution, Sample.Failures) : null;

    /// <summary>
    /// P-values for <see cref="MeasureGoodnessOfFit"/> that allow for the estimation, from samples drawn from the fit and fitted anew.
    /// Null where that gives null, and for a partially pooled fit.
    /// </summary>
    /// <param name="replicates">How many samples to draw.</param>
    /// <param name="seed">The same seed gives the same result, on any number of threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public BootstrapPValues? BootstrapGoodnessOfFit(int replicates, int seed, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(replicates, 1);
        return !IsPartiallyPooled && MeasureGoodnessOfFit() is { } observed
            ? new(this, observed, replicates, seed, cancellationToken)
            : null;
    }

    internal Submodel? FindSubmodel(IDistributionModel simpler) =>
        (Model as IHasSubmodels)?.Submodels.FirstOrDefault(submodel =>
            submodel.Name.Equals(simpler.Name, StringComparison.OrdinalIgnoreCase)
        );
}
