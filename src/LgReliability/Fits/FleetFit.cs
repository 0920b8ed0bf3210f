using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using LgReliability.Distributions;
using LgReliability.Fits;
using LgReliability.Hosting;
using LgReliability.Inference;
using LgReliability.Numerics;
using LgReliability.Storage;

namespace LgReliability;

/// <summary>The fits of a whole fleet: each model to each group, and to all rows together. It is immutable.</summary>
public sealed class FleetFit
{
    private readonly GroupFit[] _groups;
    private readonly Deferred<GroupFit> _pooled;
    private Dictionary<string, GroupFit>? _byName;
    private IReadOnlyList<string>? _warnings;

    internal FleetFit(IDistributionModel[] models, Criterion criterion, GroupFit[] groups, Deferred<GroupFit> pooled) =>
        (Models, Criterion, _groups, _pooled) = (models, criterion, groups, pooled);

    /// <summary>The models that were fitted.</summary>
    [JsonConverter(typeof(BriefJson))]
    public IReadOnlyList<IDistributionModel> Models { get; }

    /// <summary>What ranks the models within a group.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<Criterion>))]
    public Criterion Criterion { get; }

    /// <summary>The unit of the ages that were fitted, where it is known.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<TimeUnit>))]
    public TimeUnit? Unit { get; internal init; }

    /// <summary>
    /// The columns on which life depends. Where there are any, each fit with an estimate has a <see cref="LifetimeFit.Regression"/>.
    /// </summary>
    public IReadOnlyList<Covariate> Covariates { get; internal init; } = [];

    /// <summary>
    /// The fits of each failure mode, with the other modes as suspensions; empty without modes. Where there are any, each of the
    /// <see cref="Groups"/> here holds one fit, of the whole unit: the product of each mode's best, which takes them as independent.
    /// </summary>
    public IReadOnlyDictionary<string, FleetFit> Modes { get; internal init; } = ReadOnlyDictionary<string, FleetFit>.Empty;

    /// <summary>The groups, in the fleet's order. A fleet without groups has one, with no name.</summary>
    public IReadOnlyList<GroupFit> Groups => _groups;

    /// <summary>The fits to all rows together. They are made when first asked for.</summary>
    public GroupFit Pooled => GetPooled(CancellationToken.None);

    /// <summary>As <see cref="Pooled"/>, with a token that stops their making. A later call starts it again.</summary>
    public GroupFit GetPooled(CancellationToken cancellationToken) => _pooled.Get(cancellationToken);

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

    /// <summary>
    /// What a user of these fits' predictions should be told, a line for each matter however many groups there are:
    /// above all, that a model fails the lack-of-fit test, and what fits better. The lines are saved with the fits.
    /// </summary>
    public IReadOnlyList<string> GetWarnings(CancellationToken cancellationToken = default) =>
        _warnings ??= Modes.Count > 0 ? ModeFits.Warnings(this, cancellationToken) : FleetWarnings.For(this, cancellationToken);

    /// <summary>Tests one distribution for all groups against one for each. Null if fewer than two groups can take part.</summary>
    /// <remarks>
    /// A group without failures takes part with its supremum, ln L = 0. Any other group without an estimate is left out,
    /// and the hypothesis says how many remain. The p-value is simulated, from a fixed seed. An auto fit has no such test.
    /// Nor has a regression: there, make the group a category, and test that term. With <see cref="Modes"/>, test each one's fits.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The fits are partially pooled, or were stored without their data.</exception>
    public LikelihoodRatioTest? TestGroupsDiffer(string model) => TestGroupsDiffer(model, CancellationToken.None);

    /// <inheritdoc cref="TestGroupsDiffer(string)"/>
    public LikelihoodRatioTest? TestGroupsDiffer(string model, CancellationToken cancellationToken) =>
        Covariates.Count + Modes.Count > 0
            ? null
            : new GroupsDiffer(cancellationToken).Test(
                Array.ConvertAll(_groups, group => group[model].Result),
                () => GetPooled(cancellationToken)[model].Result
            );

    /// <summary>The failures to expect within a horizon among a fleet's units in service, each from its own age.</summary>
    /// <param name="fleet">The units: mostly the fleet that was fitted, but any with the same group names and covariates will do.</param>
    /// <param name="horizon">How much longer each unit runs, in the fleet's unit of time. Where that is not the fits', ages and horizon are converted.</param>
    /// <param name="options">The level of the intervals, and any periods, renewal or warranty.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">No fit speaks for some group; the message says why.</exception>
    public FleetForecast Forecast(
        Fleet fleet,
        double horizon,
        ForecastOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(fleet);
        return FleetForecaster.Run(this, fleet, horizon, options ?? new(), cancellationToken);
    }

    /// <summary>Saves the fits, without their data, as versioned JSON. The file appears whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the fits, without their data, as versioned JSON.</summary>
    public void Save(Stream stream) => Save(stream, CancellationToken.None);

    /// <summary>As <see cref="Save(Stream)"/>, with a token that stops the work on what is made only now, such as the pooled fit.</summary>
    public void Save(Stream stream, CancellationToken cancellationToken) => SavedFitsFormat.Write(stream, ToStored(cancellationToken));

    /// <summary>As <see cref="Save(Stream)"/>, for a stream that must not be blocked on, such as the body of a web response.</summary>
    public async Task SaveAsync(Stream stream, CancellationToken cancellationToken = default) =>
        await SavedFitsFormat.WriteAsync(stream, ToStored(cancellationToken), cancellationToken).ConfigureAwait(false);

    /// <summary>Reads saved fits. They predict bit for bit as those that were saved.</summary>
    /// <param name="path">The file.</param>
    /// <param name="catalog">Where to find the models, such as <see cref="ModelCatalog.Default"/>.</param>
    /// <exception cref="InvalidDataException">The file is cut short, damaged or too new, or needs a model that the catalog lacks.</exception>
    public static FleetFit Load(string path, ModelCatalog catalog)
    {
        using var stream = File.OpenRead(path);
        return Load(stream, catalog);
    }

    /// <inheritdoc cref="Load(string, ModelCatalog)"/>
    public static FleetFit Load(Stream stream, ModelCatalog catalog)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(catalog);
        return From(SavedFitsFormat.Read(stream, catalog));
    }

    /// <summary>As <see cref="Load(Stream, ModelCatalog)"/>, for a stream that must not be blocked on, such as the body of a web request.</summary>
    public static async Task<FleetFit> LoadAsync(Stream stream, ModelCatalog catalog, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var whole = new MemoryStream();
        await stream.CopyToAsync(whole, cancellationToken).ConfigureAwait(false);
        whole.Position = 0;
        return Load(whole, catalog);
    }

    /// <summary>Joins fits that were made on separate sets of groups.</summary>
    /// <param name="shards">Fits of the same models, with no group in common.</param>
    /// <param name="pooled">
    /// Supplies the pooled fit, which cannot be computed from the shards: for instance the fits of a random subset of all rows.
    /// Without it, the pooled fit is that of the shard with the most units, and its message says so.
    /// </param>
    /// <exception cref="ArgumentException">There is no shard, they differ in models, modes, criterion or unit of time, or a group stands in two.</exception>
    public static FleetFit Merge(IEnumerable<FleetFit> shards, FleetFit? pooled = null)
    {
        FleetFit[] parts = [.. shards];
        if (parts.Length == 0)
            throw new ArgumentException("There are no fits to merge.");
        static string Recipe(FleetFit fits) =>
            $"{string.Join(", ", fits.Models.Select(model => model.Name).Order())} ranked by {fits.Criterion}"
            + (fits.Covariates.Count > 0 ? $" with the covariates {string.Join(", ", fits.Covariates)}" : "")
            + (fits.Modes.Count > 0 ? $" for the modes {string.Join(", ", fits.Modes.Keys.Order(StringComparer.Ordinal).Select(Words.Quote))}" : "");
        if (parts.Append(pooled ?? parts[0]).FirstOrDefault(part => Recipe(part) != Recipe(parts[0])) is { } odd)
            throw new ArgumentException($"Only fits of the same models can be merged, but there are {Recipe(parts[0])} and {Recipe(odd)}.");
        if (parts[0].Modes.Count > 0)
            return ModeFits.Join(parts[0].Modes.Keys.Select(mode => (mode, Merge(parts.Select(part => part.Modes[mode]), pooled?.Modes[mode]))));

        TimeUnit[] units = [.. parts.Append(pooled).Select(part => part?.Unit).OfType<TimeUnit>().Distinct()];
        if (units is [var one, var other, ..])
            throw new ArgumentException($"Only fits in one unit of time can be merged, but there are {one} and {other}.");

        GroupFit[] groups = [.. parts.SelectMany(part => part._groups)];
        HashSet<string> seen = [];
        if (Array.Find(groups, group => group.Name is null || !seen.Add(group.Name)) is { } clash)
            throw new ArgumentException(
                clash.Name is null ? "A fit without groups cannot be merged." : $"The group '{clash.Name}' stands in two of the fits."
            );

        var fallback = pooled?.Pooled ?? (parts.Length == 1 ? parts[0].Pooled : LargestPooled(parts));
        return new FleetFit([.. parts[0].Models], parts[0].Criterion, groups, new(fallback))
        {
            Unit = units is [var unit] ? unit : null,
            Covariates = parts[0].Covariates,
            _warnings = [.. parts.SelectMany(part => part.GetWarnings()).Distinct()],
        };
    }

    private static FleetFit From(StoredFleet stored)
    {
        if (stored.Modes.Length > 0)
            return ModeFits.Join(stored.Modes.Select(mode => (mode.Name, From(mode.Fits))));
        GroupFit Ranked(StoredGroup group) => new(group.Name, group.Fits, stored.Criterion);
        return new(stored.Models, stored.Criterion, Array.ConvertAll(stored.Groups, Ranked), new(Ranked(stored.Pooled)))
        {
            Unit = stored.Unit,
            Covariates = stored.Covariates.AsReadOnly(),
            _warnings = stored.Warnings,
        };
    }

    private StoredFleet ToStored(CancellationToken cancellationToken)
    {
        if (Modes.Count > 0)
            return StoredFleet.Of([.. Modes.Select(mode => (mode.Key, mode.Value.ToStored(cancellationToken)))]);

        StoredGroup Stored(GroupFit group)
        {
            // The format reads each ridge, and has no token for making it.
            var fits = group.Results();
            Array.ForEach(fits, fit => fit.GetRidge(cancellationToken));
            return new(group.Name, fits);
        }

        var pooled = Stored(GetPooled(cancellationToken));
        return new(
            [.. Models],
            Criterion,
            pooled,
            Array.ConvertAll(_groups, Stored),
            Unit,
            [.. GetWarnings(cancellationToken)],
            [.. Covariates]
        );
    }

    private static GroupFit LargestPooled(FleetFit[] parts)
    {
        var largest = parts.MaxBy(part => part._groups.Sum(group => group.Fits[0].UnitCount))!;
        string note = $"pooled over the largest of {parts.Length} merged shards only";
        return new GroupFit(
            null,
            [.. largest.Pooled.Fits.Select(fit => fit.Result.WithoutData(fit.Message is null ? note : $"{fit.Message}; {note}"))],
            largest.Criterion
        );
    }
}
