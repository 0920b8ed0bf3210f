namespace LgReliability.Files;

/// <summary>What a column is for. Each role has an option of its name, and usual names in <see cref="ColumnNames"/>.</summary>
internal enum Role
{
    Time,
    Event,
    Group,
    Count,
    Entry,
    SeenBy,
    Lower,
    Upper,
    Start,
    End,
    LastSeen,
    InService,
    Mode,
    System,
    Cost,
    Number,
    Covariate,

    /// <summary>One of several lists that were stacked into other columns.</summary>
    List,
}

internal static class Roles
{
    /// <summary>Whether several columns can have the role together.</summary>
    public static bool TakesSeveral(this Role role) => role is Role.Group or Role.Number or Role.Covariate;

    public static string Option(this Role role) =>
        role == Role.Covariate ? nameof(LifetimeFileOptions.Covariates)
        : role.TakesSeveral() ? $"{role}Columns"
        : $"{role}Column";

    public static string Word(this Role role) =>
        role switch
        {
            Role.SeenBy => "seen by",
            Role.LastSeen => "last seen",
            Role.InService => "in service",
            _ => role.ToString().ToLowerInvariant(),
        };

    /// <summary>The columns that the user named for a role.</summary>
    public static IReadOnlyList<string> Stated(this LifetimeFileOptions options, Role role) =>
        role switch
        {
            Role.Time => One(options.TimeColumn),
            Role.Event => One(options.EventColumn),
            Role.Group => options.GroupColumns,
            Role.Count => One(options.CountColumn),
            Role.Entry => One(options.EntryColumn),
            Role.SeenBy => One(options.SeenByColumn),
            Role.Lower => One(options.LowerColumn),
            Role.Upper => One(options.UpperColumn),
            Role.Start => One(options.StartColumn),
            Role.End => One(options.EndColumn),
            Role.LastSeen => One(options.LastSeenColumn),
            Role.InService => One(options.InServiceColumn),
            Role.Mode => One(options.ModeColumn),
            Role.System => One(options.SystemColumn),
            Role.Cost => One(options.CostColumn),
            Role.Number => options.NumberColumns,
            Role.Covariate => [.. options.Covariates.Select(covariate => covariate.Column)],
            _ => [],
        };

    private static string[] One(string? name) => name is null ? [] : [name];
}
