using System.Text.Json.Serialization;
using LgReliability.Hosting;
using static System.FormattableString;

namespace LgReliability;

/// <summary>One repair, or several alike at one age.</summary>
/// <param name="Age">The system's age.</param>
/// <param name="Count">How many repairs.</param>
/// <param name="Cost">What each of them cost. Either all repairs of a log have a cost, or none has.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct Repair(double Age, long Count = 1, double? Cost = null);

/// <summary>The repairs of one system, and the ages between which it was watched. It is immutable.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class SystemHistory
{
    private const long MostRepairs = 1_000_000_000;

    /// <summary>Checks the history, and puts its repairs in order.</summary>
    /// <param name="name">What messages and reports call the system.</param>
    /// <param name="repairs">Its repairs, in any order. There may be none.</param>
    /// <param name="end">Its age when last seen.</param>
    /// <param name="entry">Its age when observation began.</param>
    /// <exception cref="ArgumentException">A value is negative or not finite, or a repair lies outside the observation.</exception>
    public SystemHistory(string name, IEnumerable<Repair> repairs, double end, double entry = 0)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(repairs);
        Repair[] all = [.. repairs.Where(repair => repair.Count != 0).OrderBy(repair => repair.Age)];
        (Name, Repairs, End, Entry) = (name, all.AsReadOnly(), end + 0.0, entry + 0.0);
        if ((FindFault() ?? all.Select(FindFault).FirstOrDefault(fault => fault is not null)) is { } fault)
            throw new ArgumentException($"The system {Words.Quote(name)} {fault}.");
        RepairCount = all.Sum(repair => repair.Count);
    }

    /// <summary>The system's name.</summary>
    public string Name { get; }

    /// <summary>Its group. Either all systems of a log have one, or none has.</summary>
    public string? Group { get; init; }

    /// <summary>Whether it has left service. It then informs the fit, and is not forecast.</summary>
    public bool IsRetired { get; init; }

    /// <summary>Its age when observation began.</summary>
    public double Entry { get; }

    /// <summary>Its age when last seen.</summary>
    public double End { get; }

    /// <summary>Its repairs, by age.</summary>
    public IReadOnlyList<Repair> Repairs { get; }

    /// <summary>The sum of their counts.</summary>
    public long RepairCount { get; }

    private string? FindFault() =>
        !(End >= 0 && double.IsFinite(End)) ? Invariant($"ends at {End}, but an age must be finite and not negative")
        : !(Entry >= 0 && Entry <= End) ? Invariant($"enters at {Entry}, which is not between 0 and its end at {End}")
        : null;

    private string? FindFault(Repair repair) =>
        !(repair.Age >= 0) ? Invariant($"has a repair at {repair.Age}, but an age must be 0 or more")
        : repair.Age > End ? Invariant($"has a repair at {repair.Age}, after its end of observation at {End}")
        : Entry > 0 && repair.Age <= Entry ? Invariant($"has a repair at {repair.Age}, but is watched only after {Entry}")
        : End == 0 ? "has a repair, but was watched for no time"
        : repair.Count is < 0 or > MostRepairs ? Invariant($"has {repair.Count} repairs at one age, and there can be 0 to {MostRepairs:N0}")
        : repair.Cost is { } cost && !(cost >= 0 && double.IsFinite(cost))
            ? Invariant($"has a repair that cost {cost}, but a cost must be finite and not negative")
        : null;
}
