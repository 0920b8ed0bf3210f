namespace LgReliability;

/// <summary>The fits of a whole fleet: each model to each group, and to all rows together. It is immutable.</summary>
public sealed partial class FleetFit
{
    private readonly GroupFit[] _groups;
    private readonly Lazy<GroupFit> _pooled;
    private Dictionary<string, GroupFit>? _byName;

    internal FleetFit(IDistributionModel[] models, Criterion criterion, GroupFit[] groups, Lazy<GroupFit> pooled) =>
        (Models, Criterion, _groups, _pooled) = (models, criterion, groups, pooled);

    /// <summary>The models that were fitted.</summary>
    public IReadOnlyList<IDistributionModel> Models { get; }

    /// <summary>What ranks the models within a group.</summary>
    public Criterion Criterion { get; }

    /// <summary>The groups, in the fleet's order. A fleet without groups has one, with no name.</summary>
    public IReadOnlyList<GroupFit> Groups => _groups;

    /// <summary>The fits to all rows together. They are made when first asked for.</summary>
    public GroupFit Pooled => _pooled.Value;

    /// <summary>The fits of the group with this name, or null if it was not in the data.</summary>
    public GroupFit? Find(string? group) =>
        group is null
            ? _groups is [{ Name: null } only]
                ? only
                : null
            : (_byName ??= _groups.Where(fits => fits.Name is not null).ToDictionary(fits => fits.Name!)).GetValueOrDefault(group);

    /// <summary>The fit that speaks for a group: its own best, or the pooled one where it is unseen or has no estimate. Null if that has none either.</summary>
    public (LifetimeFit? Fit, FitSource Source) Resolve(string? group) =>
        Find(group)?.Best switch
        {
            { IsPartiallyPooled: true } partial => (partial, FitSource.Partial),
            { } own => (own, FitSource.Group),
            null => (Pooled.Best, Pooled.Best is null ? FitSource.None : FitSource.Pooled),
        };

    /// <summary>Joins fits that were made on separate sets of groups.</summary>
    /// <param name="shards">Fits of the same models, with no group in common.</param>
    /// <param name="pooled">
    /// Supplies the pooled fit, which cannot be computed from the shards: for instance the fits of a random subset of all rows.
    /// Without it, the pooled fit is that of the shard with the most units, and its message says so.
    /// </param>
    /// <exception cref="ArgumentException">There is no shard, they differ in models or criterion, or a group stands in two.</exception>
    public static FleetFit Merge(IEnumerable<FleetFit> shards, FleetFit? pooled = null)
    {
        FleetFit[] parts = [.. shards];
        if (parts.Length == 0)
            throw new ArgumentException("There are no fits to merge.");
        static string Recipe(FleetFit fits) =>
            $"{string.Join(", ", fits.Models.Select(model => model.Name).Order())} ranked by {fits.Criterion}";
        if (parts.Append(pooled ?? parts[0]).FirstOrDefault(part => Recipe(part) != Recipe(parts[0])) is { } odd)
            throw new ArgumentException($"Only fits of the same models can be merged, but there are {Recipe(parts[0])} and {Recipe(odd)}.");

        GroupFit[] groups = [.. parts.SelectMany(part => part._groups)];
        HashSet<string> seen = [];
        if (Array.Find(groups, group => group.Name is null || !seen.Add(group.Name)) is { } clash)
            throw new ArgumentException(
                clash.Name is null ? "A fit without groups cannot be merged." : $"The group '{clash.Name}' stands in two of the fits."
            );

        var fallback = pooled?.Pooled ?? (parts.Length == 1 ? parts[0].Pooled : LargestPooled(parts));
        return new FleetFit([.. parts[0].Models], parts[0].Criterion, groups, new(fallback));
    }

    private static GroupFit LargestPooled(FleetFit[] parts)
    {
        var largest = parts.MaxBy(part => part._groups.Sum(group => group.Fits[0].UnitCount))!;
        string note = $"pooled over the largest of {parts.Length} merged shards only";
        return new GroupFit(
            null,
            [.. largest.Pooled.Fits.Select(fit => fit.WithoutData(fit.Message is null ? note : $"{fit.Message}; {note}"))],
            largest.Criterion
        );
    }
}

/// <summary>Which data stand behind the fit that speaks for a group.</summary>
public enum FitSource
{
    /// <summary>The group's own.</summary>
    Group,

    /// <summary>All rows together.</summary>
    Pooled,

    /// <summary>The group's own, drawn toward the fleet.</summary>
    Partial,

    /// <summary>No fit speaks for the group.</summary>
    None,
}
