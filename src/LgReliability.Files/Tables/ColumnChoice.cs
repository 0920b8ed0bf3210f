using System.Globalization;

namespace LgReliability.Files;

/// <summary>
/// Which column fills which role. An option comes first, then a column with the role's very name, then a usual name, if only one has it.
/// <see cref="AgeColumns"/> and <see cref="OverlookedColumns"/> go on from there.
/// </summary>
internal sealed class ColumnChoice
{
    private readonly int[]?[] _chosen = new int[(int)Role.List + 1][];
    private readonly Role?[] _usual;

    public ColumnChoice(Table table)
    {
        (Table, Sample) = (table, new Sample(table));
        (Keys, _usual) = (Array.ConvertAll(table.Columns, ColumnNames.Key), Array.ConvertAll(table.Columns, ColumnNames.RoleOf));
        foreach (var role in Enum.GetValues<Role>())
        {
            _chosen[(int)role] = table.Roles?.GetValueOrDefault(role);
            foreach (string name in this[role] is null ? Options.Stated(role) : [])
            {
                if (Find(role, name.Trim()) is not { } column)
                    continue;
                if (role == Role.Covariate ? SaysWhatHappened(column) : IsTaken(column) && role != Role.Number && !(role == Role.Mode && this[Role.Event] == column))
                    throw new LifetimeFileException($"The column '{name}' is given for two roles.", role.Option());
                _chosen[(int)role] = [.. All(role), column];
            }
        }
    }

    public Table Table { get; }

    public Sample Sample { get; }

    public LifetimeFileOptions Options => Table.Options;

    /// <summary>The names as they are compared.</summary>
    public string[] Keys { get; }

    public TimeUnit? Unit { get; private set; }

    /// <summary>One for each column of <see cref="Role.Covariate"/>.</summary>
    public Covariate[] Covariates { get; private set; } = [];

    /// <summary>Whether the upper end is also the age of a running unit, as in Weibull++.</summary>
    public bool EndsAtUpper => this[Role.Lower] is { } lower && Keys[lower].StartsWith("last", StringComparison.Ordinal);

    public int[] Ages => [.. All(Role.Time), .. All(Role.Lower), .. All(Role.Upper), .. All(Role.Entry), .. All(Role.SeenBy)];

    /// <summary>The columns of ages, counts and costs.</summary>
    public int[] Amounts => [.. Ages, .. All(Role.Count), .. All(Role.Cost)];

    public int? this[Role role] => All(role) is [var first, ..] ? first : null;

    /// <summary>Fills every role that the purpose needs, or asks.</summary>
    public ColumnChoice Complete()
    {
        if (this[Role.Cost] is not null && this[Role.System] is null)
            throw Options.Ask(Role.System, option => $"{Options.Spell(Role.Cost)} gives the costs of repairs, which need {option}.");
        if (this[Role.Mode] is not null && this[Role.System] is not null)
            throw Options.Ask(Role.Mode, option => $"{option} applies to lifetimes, and the rows of {Table.Name} are repairs.");
        if (this[Role.SeenBy] is not null && (this[Role.System] ?? this[Role.Mode] ?? this[Role.Covariate]) is not null)
            throw Options.Ask(Role.SeenBy, option => $"{option} cannot be combined with covariates, failure modes or repairs.");
        AgeColumns.Choose(this);
        Choose(Role.Group);
        if (Options.Purpose != ReadPurpose.Score)
        {
            foreach (var role in (Role[])[Role.Event, Role.Count, Role.Entry])
                Choose(role);
            OverlookedColumns.Choose(this);
        }

        Unit = AgeUnit.Of(this);
        Covariates = CovariateCells.Settle(this);
        return this;
    }

    public int[] All(Role role) => _chosen[(int)role] ?? [];

    /// <summary>Whether a role has no column, and the user has not said that there is none.</summary>
    public bool IsOpen(Role role) => this[role] is null && Options.Stated(role).Count == 0;

    public void Set(Role role, int? column) => _chosen[(int)role] = column is { } only ? [only] : [];

    /// <summary>The columns without a role that pass a test.</summary>
    public int[] Unused(Func<int, bool> test)
    {
        List<int> columns = [];
        for (int column = 0; column < Keys.Length; column++)
        {
            if (!IsTaken(column) && test(column))
                columns.Add(column);
        }

        return [.. columns];
    }

    /// <summary>The unused columns with a usual name for a role. A column named Failed may hold dates, and is then no event.</summary>
    public int[] Usual(Role role) =>
        Unused(column => _usual[column] == role && !(role == Role.Event && this[Role.Start] is not null && Sample.HasDates(column)));

    public int? Choose(Role role)
    {
        int[] candidates = Usual(role);
        int[] exact = Array.FindAll(candidates, column => Table.Columns[column].Equals(role.Word(), StringComparison.OrdinalIgnoreCase));
        return Choose(role, exact.Length > 0 ? exact : candidates);
    }

    /// <summary>Gives an open role to the only candidate. Several are a question.</summary>
    public int? Choose(Role role, int[] candidates)
    {
        if (IsOpen(role) && candidates.Length > 1)
            throw AskWhich(role, candidates);
        if (IsOpen(role) && candidates is [var only])
            Set(role, only);
        return this[role];
    }

    public LifetimeFileException AskWhich(Role role, int[] candidates) =>
        Options.Ask(role, option =>
            $"{Table.Name} has {candidates.Length} columns that could be the {role.Word()}: {Names(candidates)}. "
            + $"Choose one with {option}, by name or number."
        );

    public string Names(params int[] columns) => Words.List(columns.Select(column => Table.Columns[column]));

    /// <summary>The option that gives a column a role.</summary>
    public string Spell(Role role, int column) => Options.Spell(role, Table.Columns[column]);

    /// <summary>Such as "time = 'Hours', event = 'Status' (not used: 'Serial')".</summary>
    public override string ToString()
    {
        int[] unused = Unused(column => Table.Columns[column].Length > 0);
        string taken = string.Join(
            ", ",
            Enum.GetValues<Role>()
                .Where(role => role != Role.List && this[role] is not null)
                .Select(role =>
                    $"{role.Word()} = {string.Join(" and ", All(role).Distinct().Select(column => $"'{Table.Columns[column]}'"))}"
                )
        );
        return Table.Header.Names.Length == 0 ? "a list of times without a header"
            : unused.Length == 0 ? taken
            : $"{taken} (not used: {Names(unused)})";
    }

    /// <summary>Such a column is the outcome, and cannot explain it.</summary>
    private bool SaysWhatHappened(int column) =>
        Array.Exists([Role.Time, Role.Event, Role.Lower, Role.Upper, Role.End, Role.Mode], (Role role) => this[role] == column);

    private bool IsTaken(int column) => Array.Exists(_chosen, columns => columns is not null && Array.IndexOf(columns, column) >= 0);

    private int? Find(Role role, string name)
    {
        int[] Matches(StringComparison comparison) =>
            [.. Enumerable.Range(0, Keys.Length).Where(i => Table.Columns[i].Equals(name, comparison))];
        return (Matches(StringComparison.Ordinal) is { Length: > 0 } exact ? exact : Matches(StringComparison.OrdinalIgnoreCase)) switch
        {
            [var only] => only,
            [] when name == "none" && role != Role.Covariate => null,
            [] when int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Keys.Length => number - 1,
            [] => throw Options.Ask(role, option =>
                $"{option}: {Table.Name} has no column '{name}'. Its columns are {Words.List(Table.Columns)}."
            ),
            _ => throw Options.Ask(role, option =>
                $"{option}: {Table.Name} has several columns named '{name}'. Give the column's number instead."
            ),
        };
    }
}
