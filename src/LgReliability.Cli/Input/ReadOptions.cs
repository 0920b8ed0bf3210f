namespace LgReliability.Cli;

/// <summary>What the user said about a file. Whatever is null is found from the file itself.</summary>
internal sealed record ReadOptions(string Path)
{
    public IReadOnlyDictionary<Role, string> Columns { get; init; } = new Dictionary<Role, string>();

    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public char? DecimalMark { get; init; }

    public string[] FailureValues { get; init; } = [];

    public string? AsOf { get; init; }

    public string? TimeUnit { get; init; }

    public bool? IsDayFirst { get; init; }

    public bool SkipsBadRows { get; init; }

    /// <summary>For scoring with saved fits: only ages and groups are needed, and an age may be missing.</summary>
    public bool NeedsOnlyAges { get; init; }
}

/// <summary>What a column is for. Each has a flag of the same name.</summary>
internal enum Role
{
    Time,
    Event,
    Group,
    Count,
    Entry,
    Lower,
    Upper,
    Start,
    End,
}
