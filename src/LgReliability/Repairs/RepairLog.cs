using LgReliability.Hosting;
using LgReliability.Repairs;

namespace LgReliability;

/// <summary>The histories of systems that are repaired and run on. It is immutable.</summary>
public sealed class RepairLog
{
    /// <summary>Collects the histories. Groups keep the order in which they first appear.</summary>
    /// <exception cref="ArgumentException">There is no system, or only some have a group or costs.</exception>
    public RepairLog(IEnumerable<SystemHistory> systems)
    {
        ArgumentNullException.ThrowIfNull(systems);
        Systems = [.. systems];
        if (Systems.Count == 0)
            throw new ArgumentException("There is no system.");
        if (Systems.Any(system => system.Group is not null) && Systems.FirstOrDefault(system => system.Group is null) is { } alone)
            throw new ArgumentException($"The system {Words.Quote(alone.Name)} has no group, although others have one.");
        HasCosts = Systems.Any(system => system.Repairs.Any(repair => repair.Cost is not null));
        if (HasCosts && Systems.FirstOrDefault(system => system.Repairs.Any(repair => repair.Cost is null)) is { } free)
            throw new ArgumentException($"The system {Words.Quote(free.Name)} has a repair without a cost, although others have one.");
    }

    /// <summary>The systems, in the order given.</summary>
    public IReadOnlyList<SystemHistory> Systems { get; }

    /// <summary>Whether the repairs have costs.</summary>
    public bool HasCosts { get; }

    /// <summary>The unit of the ages, where it is known.</summary>
    public TimeUnit? Unit { get; init; }

    /// <summary>Gives each group its mean cumulative count and cost, its trend and its rate of repairs, and perhaps a forecast.</summary>
    /// <param name="models">Their hazards are fitted as the rate of repairs. Weibull's gives the power-law (Crow-AMSAA) process.</param>
    /// <param name="options">The level of the intervals, and any horizon.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">An option is out of range, or there is a horizon and no rate could be fitted.</exception>
    public RepairAnalysis Analyze(
        IEnumerable<IDistributionModel> models,
        RepairOptions? options = null,
        CancellationToken cancellationToken = default
    ) => RepairAnalyst.Run(this, models, options ?? new(), cancellationToken);
}

/// <summary>What <see cref="RepairLog.Analyze"/> works out, and how.</summary>
public sealed record RepairOptions
{
    /// <summary>The probability of the bands and of a forecast's intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>If given, the repairs are forecast for this much more age of each system in service.</summary>
    public double? Horizon { get; init; }

    /// <summary>A forecast's intervals come from a simulation. The same seed gives the same result, on any number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>How the rates are fitted and ranked.</summary>
    public FitOptions Fitting { get; init; } = new();
}
