namespace LgReliability.Files;

/// <summary>
/// What is known about a file. Whatever is left unset is found from the file itself, or asked for by a <see cref="LifetimeFileException"/>.
/// A column is given by its name or by its number from 1, and <c>"none"</c> says that there is no such column.
/// </summary>
public sealed record LifetimeFileOptions
{
    /// <summary>What the rows are wanted for, which decides what they must hold.</summary>
    public ReadPurpose Purpose { get; init; }

    /// <summary>Each unit's age at failure, or when last seen.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>Whether the unit failed.</summary>
    public string? EventColumn { get; init; }

    /// <summary>The columns that together name a unit's group. Several are joined with <c>|</c>, as in ML.NET.</summary>
    public IReadOnlyList<string> GroupColumns { get; init; } = [];

    /// <summary>How many units a row stands for.</summary>
    public string? CountColumn { get; init; }

    /// <summary>The age at which observation began.</summary>
    public string? EntryColumn { get; init; }

    /// <summary>
    /// Right truncation: the row is in the file only because its unit failed by this age. An empty cell marks one that is there anyway.
    /// No column is taken for this unless it is named.
    /// </summary>
    public string? SeenByColumn { get; init; }

    /// <summary>The last age at which the unit was seen working.</summary>
    public string? LowerColumn { get; init; }

    /// <summary>The first age at which it was seen failed.</summary>
    public string? UpperColumn { get; init; }

    /// <summary>The date on which its life began.</summary>
    public string? StartColumn { get; init; }

    /// <summary>The date on which it failed or was removed.</summary>
    public string? EndColumn { get; init; }

    /// <summary>The date on which a unit without an end date was last seen working.</summary>
    public string? LastSeenColumn { get; init; }

    /// <summary>Whether a unit without a failure is still in use. One that is not informs the fit, but is not forecast.</summary>
    public string? InServiceColumn { get; init; }

    /// <summary>What each failed unit failed of. Without an event column, a unit without a mode is still running.</summary>
    public string? ModeColumn { get; init; }

    /// <summary>The repairable system that a row belongs to. The file is then read as <see cref="LifetimeFile.Repairs"/>.</summary>
    public string? SystemColumn { get; init; }

    /// <summary>What each repair on a row cost.</summary>
    public string? CostColumn { get; init; }

    /// <summary>What the columns of a Nevada chart count, where its shape does not show it.</summary>
    public ReturnsBy? ReturnsBy { get; init; }

    /// <summary>
    /// Other columns that must hold a number on every row. <see cref="LifetimeFile.Data"/> has them as Single, ready to be features.
    /// </summary>
    public IReadOnlyList<string> NumberColumns { get; init; } = [];

    /// <summary>
    /// The columns on which life depends. Every row needs a value in each. A plain one that holds text is taken as a category.
    /// </summary>
    public IReadOnlyList<Covariate> Covariates { get; init; } = [];

    /// <summary>The event values that mean failed. All others then mean still running.</summary>
    public IReadOnlyList<string> FailureValues { get; init; } = [];

    /// <summary>The event values that mean found already failed (left-censored), such as 2 in R's coding.</summary>
    public IReadOnlyList<string> LeftValues { get; init; } = [];

    /// <summary>The date on which the units without an end date were still running.</summary>
    public DateTime? AsOf { get; init; }

    /// <summary><see cref="AsOf"/> as a user typed it. It is read as the file's own dates are.</summary>
    public string? AsOfText { get; init; }

    /// <summary>
    /// The unit of the ages. Dates (by default in days) and durations are turned into it; plain numbers are never rescaled.
    /// </summary>
    public TimeUnit? Unit { get; init; }

    /// <summary>Whether 01/02/2024 is in February, where the dates do not show it.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>A point or a comma, where the numbers do not show it.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>What separates the cells of a text file.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The encoding of a text file without a byte-order mark, such as <c>windows-1251</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The sheet of a workbook, by name or number.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether rows that cannot be read are left out and counted in a note.</summary>
    public bool SkipBadRows { get; init; }

    /// <summary>What messages call the file; by default its path.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// How messages spell an option, given its property's name and perhaps a value. By default they spell it as C#;
    /// a host with flags or a form of its own names those here.
    /// </summary>
    public Func<string, object?, string>? SpellOption { get; init; }

    /// <summary>Takes each note as it is made, even if the file is then refused.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Takes the share of the file that a pass has read.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops any pass over the file.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>An option as the user would type it.</summary>
    internal string Spell(string option, object? value = null) =>
        SpellOption?.Invoke(option, value)
        ?? value switch
        {
            null => option,
            bool flag => $"{option} = {(flag ? "true" : "false")}",
            char letter => $"{option} = '{letter}'",
            Enum => $"{option} = {value.GetType().Name}.{value}",
            _ => option.EndsWith('s') ? $"{option} = [\"{value}\"]" : $"{option} = \"{value}\"",
        };

    internal string Spell(Role role, string? column = null) => Spell(role.Option(), column);

    /// <summary>A question that one option settles. The message is made from that option's spelling.</summary>
    internal LifetimeFileException Ask(string option, Func<string, string> message) => new(message(Spell(option)), option);

    internal LifetimeFileException Ask(Role role, Func<string, string> message) => Ask(role.Option(), message);
}

/// <summary>What the columns of a Nevada chart count.</summary>
public enum ReturnsBy
{
    /// <summary>The month in which units came back.</summary>
    Calendar,

    /// <summary>Their months in service.</summary>
    Age,
}

/// <summary>What a file's rows are wanted for.</summary>
public enum ReadPurpose
{
    /// <summary>To fit them. Without an event column, every row is a failure.</summary>
    Fit,

    /// <summary>To forecast them by fits made elsewhere. Without an event column, every row is in service.</summary>
    Forecast,

    /// <summary>To score them by fits made elsewhere. Only ages, groups and covariates are read, and an age may be missing.</summary>
    Score,
}
