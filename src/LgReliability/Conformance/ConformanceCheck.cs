using LgReliability.Conformance;
using LgReliability.Distributions;

namespace LgReliability;

/// <summary>One rule of the contract, tried on one model.</summary>
public sealed class ConformanceCheck
{
    private ConformanceCheck(string rule, string? fault) => (Rule, Fault) = (rule, fault);

    /// <summary>The rule, in words.</summary>
    public string Rule { get; }

    /// <summary>The first breach that was found, or null if the rule holds.</summary>
    public string? Fault { get; }

    /// <summary>Tries every rule on a model, at its starting values and fits for several samples, and around them.</summary>
    public static IReadOnlyList<ConformanceCheck> Run(IDistributionModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return [.. new ConformanceRules(model).All.Select(rule => new ConformanceCheck(rule.Name, FirstFault(rule.FindFaults)))];
    }

    private static string? FirstFault(Func<IEnumerable<string?>> findFaults)
    {
        try
        {
            return findFaults().FirstOrDefault(fault => fault is not null);
        }
        catch (Exception failure) when (ModelFailure.Is(failure))
        {
            return $"{failure.GetType().Name}: {failure.Message.Trim()}";
        }
    }
}
