using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>The likelihood-ratio test of a model against a special case that it declares.</summary>
internal static class Submodels
{
    public static Submodel? Find(IDistributionModel model, IDistributionModel simpler) =>
        (model as IHasSubmodels)?.Submodels.FirstOrDefault(submodel =>
            submodel.Name.Equals(simpler.Name, StringComparison.OrdinalIgnoreCase)
        );

    public static LikelihoodRatioTest Test(SampleFit full, SampleFit simpler)
    {
        var nesting = Find(full.Model, simpler.Model)
            ?? throw new ArgumentException($"{full.Model.Name} does not declare {simpler.Model.Name} as a special case.", nameof(simpler));
        if ((simpler.UnitCount, simpler.FailureCount) != (full.UnitCount, full.FailureCount))
            throw new ArgumentException("The two fits are of different samples.", nameof(simpler));
        if (full.IsPartiallyPooled || simpler.IsPartiallyPooled)
            throw new InvalidOperationException("A likelihood-ratio test needs maximum likelihood fits, and these are partially pooled.");
        return new(
            full.Model.Name,
            $"{simpler.Model.Name} within {full.Model.Name}",
            full.Estimate.Height - simpler.Estimate.Height,
            full.FreeSize - simpler.FreeSize,
            nesting.IsOnEdge
        );
    }
}
