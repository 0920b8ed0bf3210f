using System.Text.Json.Serialization;
using LgReliability.Fitting;
using LgReliability.Inference;
using LgReliability.Regression;

namespace LgReliability;

/// <summary>The fits of several models to one group, ranked.</summary>
public sealed class GroupFit
{
    /// <summary>A model this many points behind has about an eighth of the first one's weight.</summary>
    private const double PlausibleMargin = 4;
    private const double MisfitLevel = 0.05;

    private readonly Criterion _criterion;
    private readonly LifetimeFit[] _ranked;

    internal GroupFit(string? name, SampleFit[] fits, Criterion criterion)
    {
        (Name, _criterion, _ranked) = (name, criterion, Array.ConvertAll(fits, fit => new LifetimeFit(fit)));
        Rank(_ranked);
    }

    /// <summary>The group's name; null for the pooled fit, and in a fleet without groups.</summary>
    public string? Name { get; }

    /// <summary>The fits, the best first, and those without an estimate last.</summary>
    public IReadOnlyList<LifetimeFit> Fits => _ranked;

    /// <summary>The first fit, or null if no model has an estimate.</summary>
    [JsonIgnore]
    public LifetimeFit? Best => _ranked[0].HasEstimate ? _ranked[0] : null;

    /// <summary>The fit of the model with this name.</summary>
    /// <exception cref="KeyNotFoundException">That model was not fitted.</exception>
    public LifetimeFit this[string model] => Find(model) ?? throw new KeyNotFoundException($"The model '{model}' was not fitted.");

    /// <summary>A model's share of the evidence among those with an estimate, by AIC; null if it has none.</summary>
    public double? AkaikeWeight(string model)
    {
        double? aic = this[model].Aic;
        double total = 0;
        foreach (var rival in _ranked)
            total += aic - rival.Aic is { } gap ? Math.Exp(gap / 2) : 0;
        return aic is null ? null : 1 / total;
    }

    /// <summary>
    /// The fits that the data leave open, the best first: within 4 points of the first by the criterion, and not rejected at 5% by
    /// <see cref="LifetimeFit.TestLackOfFit"/>. Where there is none, no model here describes the data.
    /// </summary>
    public IReadOnlyList<LifetimeFit> GetPlausibleFits() =>
        Array.FindAll(_ranked, fit => fit.HasEstimate && Lag(fit) <= PlausibleMargin && !(fit.TestLackOfFit()?.PValue < MisfitLevel));

    /// <summary>
    /// An interval that allows for not knowing the model: it spans those of all <see cref="GetPlausibleFits"/>.
    /// Its estimate is the median of theirs, by their weights, and its method is that of the fit that gave this estimate.
    /// </summary>
    /// <param name="interval">One fit's interval, as in <c>fit => fit.QuantileInterval(0.1)</c>. Null leaves that fit out.</param>
    /// <returns>Null if no plausible fit gives one.</returns>
    public ConfidenceInterval? AcrossModels(Func<LifetimeFit, ConfidenceInterval?> interval)
    {
        ArgumentNullException.ThrowIfNull(interval);
        List<(ConfidenceInterval Interval, double Weight)> each = [];
        foreach (var fit in GetPlausibleFits())
        {
            if (interval(fit) is { } own)
                each.Add((own, Math.Exp(-Lag(fit) / 2)));
        }

        if (each.Count == 0)
            return null;
        double half = each.Sum(one => one.Weight) / 2;
        var middle = each.OrderBy(one => one.Interval.Estimate).First(one => (half -= one.Weight) <= 0).Interval;
        return new(middle.Estimate, each.Min(one => one.Interval.Lower), each.Max(one => one.Interval.Upper), middle.Level, middle.Method);
    }

    /// <summary>Tests every model against each special case that it declares, where both have a maximum likelihood estimate.</summary>
    public IReadOnlyList<LikelihoodRatioTest> TestSubmodels()
    {
        var usable = Array.FindAll(_ranked, fit => fit.HasEstimate && !fit.IsPartiallyPooled);
        return
        [
            .. usable.SelectMany(full =>
                usable
                    .Where(simpler => Submodels.Find(full.Model, simpler.Model) is not null)
                    .Where(simpler => RegressionChecks.FindIncomparable(full.Result, simpler.Result) is null)
                    .Select(full.TestAgainst)
            ),
        ];
    }

    internal LifetimeFit? Find(string model) =>
        Array.Find(_ranked, fit => fit.Model.Name.Equals(model, StringComparison.OrdinalIgnoreCase));

    internal SampleFit[] Results() => Array.ConvertAll(_ranked, fit => fit.Result);

    private double Score(LifetimeFit fit) =>
        (_criterion == Criterion.Bic ? fit.Bic : fit.Aic) ?? (fit.HasEstimate ? double.MaxValue : double.PositiveInfinity);

    private double Lag(LifetimeFit fit) => Score(fit) - Score(_ranked[0]);

    /// <summary>An insertion sort: there are few, and ties keep their order.</summary>
    private void Rank(LifetimeFit[] ranked)
    {
        for (int i = 1; i < ranked.Length; i++)
        {
            for (int j = i; j > 0 && Score(ranked[j]) < Score(ranked[j - 1]); j--)
                (ranked[j], ranked[j - 1]) = (ranked[j - 1], ranked[j]);
        }
    }
}
