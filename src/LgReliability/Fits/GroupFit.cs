using LgReliability.Fitting;
using LgReliability.Inference;

namespace LgReliability;

/// <summary>The fits of several models to one group, ranked.</summary>
public sealed class GroupFit
{
    private readonly LifetimeFit[] _fits;

    internal GroupFit(string? name, SampleFit[] fits, Criterion criterion)
    {
        Name = name;
        _fits = Array.ConvertAll(fits, fit => new LifetimeFit(fit));
        Rank(_fits, criterion);
    }

    /// <summary>The group's name; null for the pooled fit, and in a fleet without groups.</summary>
    public string? Name { get; }

    /// <summary>The fits, the best first, and those without an estimate last.</summary>
    public IReadOnlyList<LifetimeFit> Fits => _fits;

    /// <summary>The first fit, or null if no model has an estimate.</summary>
    public LifetimeFit? Best => _fits[0].HasEstimate ? _fits[0] : null;

    /// <summary>The fit of the model with this name.</summary>
    /// <exception cref="KeyNotFoundException">That model was not fitted.</exception>
    public LifetimeFit this[string model] => Find(model) ?? throw new KeyNotFoundException($"The model '{model}' was not fitted.");

    /// <summary>A model's share of the evidence among those with an estimate, by AIC; null if it has none.</summary>
    public double? AkaikeWeight(string model)
    {
        double? aic = this[model].Aic;
        double total = 0;
        foreach (var rival in _fits)
            total += aic - rival.Aic is { } gap ? Math.Exp(gap / 2) : 0;
        return aic is null ? null : 1 / total;
    }

    /// <summary>Tests every model against each special case that it declares, where both have a maximum likelihood estimate.</summary>
    public IReadOnlyList<LikelihoodRatioTest> TestSubmodels()
    {
        var usable = Array.FindAll(_fits, fit => fit.HasEstimate && !fit.IsPartiallyPooled);
        return
        [
            .. usable.SelectMany(full =>
                usable.Where(simpler => Submodels.Find(full.Model, simpler.Model) is not null).Select(full.TestAgainst)
            ),
        ];
    }

    internal LifetimeFit? Find(string model) => Array.Find(_fits, fit => fit.Model.Name.Equals(model, StringComparison.OrdinalIgnoreCase));

    internal SampleFit[] Results() => Array.ConvertAll(_fits, fit => fit.Result);

    /// <summary>An insertion sort: there are few, and ties keep their order.</summary>
    private static void Rank(LifetimeFit[] ranked, Criterion criterion)
    {
        double Score(LifetimeFit fit) =>
            (criterion == Criterion.Bic ? fit.Bic : fit.Aic) ?? (fit.HasEstimate ? double.MaxValue : double.PositiveInfinity);
        for (int i = 1; i < ranked.Length; i++)
        {
            for (int j = i; j > 0 && Score(ranked[j]) < Score(ranked[j - 1]); j--)
                (ranked[j], ranked[j - 1]) = (ranked[j - 1], ranked[j]);
        }
    }
}
