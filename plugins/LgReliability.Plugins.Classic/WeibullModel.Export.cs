using System.Composition;
using LgReliability.Extensibility;

namespace LgReliability.Plugins;

// Both plugins compile the Weibull formulas; only this one exports them.
[Export(typeof(IDistributionModel))]
internal sealed partial class WeibullModel : IHasSubmodels
{
    public IReadOnlyList<Submodel> Submodels { get; } = [new("exponential")];
}
