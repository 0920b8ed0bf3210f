namespace LgReliability.Cli;

/// <summary>Which column fills which role. A flag comes first, then a column with the role's very name, then a usual name, if only one has it.</summary>
internal sealed class ColumnChoice
{
    private readonly Table _table;
    private readonly ReadOptions _options;
    private readonly Dictionary<Role, int> _chosen = [];

    public ColumnChoice(Table table, ReadOptions options)
    {
        (_table, _options) = (table, options);
        foreach (var (role, name) in options.Columns)
        {
            if (Stated(role, name.Trim()) is not { } column)
                continue;
            if (_chosen.ContainsValue(column))
                throw new UserException($"The column '{name}' is given for two roles.");
            _chosen[role] = column;
        }

        foreach (var role in AgeRoles())
            _chosen[role] = Choose(role) ?? throw Missing(role);
        foreach (var role in options.NeedsOnlyAges ? [Role.Group] : (Role[])[Role.Event, Role.Group, Role.Count, Role.Entry])
            Choose(role);
        if (_chosen.ContainsKey(Role.Start))
        {
            Choose(Role.Event);
            Choose(Role.End);
        }

        CheckUnits();
    }

    public int? this[Role role] => _chosen.TryGetValue(role, out int column) ? column : null;

    /// <summary>Such as "time = 'Hours', event = 'Status'; not used: 'Serial'".</summary>
    public override string ToString()
    {
        string[] unused = [.. _table.Columns.Where((name, column) => name.Length > 0 && !_chosen.ContainsValue(column))];
        string taken = string.Join(
            ", ",
            Enum.GetValues<Role>()
                .Where(_chosen.ContainsKey)
                .Select(role => $"{ColumnNames.Word(role)} = '{_table.Columns[_chosen[role]]}'")
        );
        return _table.Header.Names.Length == 0 ? "a list of times without a header"
            : unused.Length == 0 ? taken
            : $"{taken} (not used: {Words.List(unused)})";
    }

    /// <summary>Ages are never rescaled, so columns that state different units cannot be mixed. The first letter tells h and hours from days.</summary>
    private void CheckUnits()
    {
        string? firstName = null;
        foreach (var role in (Role[])[Role.Time, Role.Lower, Role.Upper, Role.Entry])
        {
            if (
                this[role] is not { } column
                || ColumnNames.Bracketed(_table.Columns[column]) is not [var letter, ..] unit
                || !ColumnNames.IsUnit(unit)
            )
                continue;
            if (char.ToLowerInvariant(ColumnNames.Bracketed(firstName ??= _table.Columns[column])[0]) != char.ToLowerInvariant(letter))
                throw new UserException(
                    $"{_table.Name}: '{firstName}' and '{_table.Columns[column]}' state different units. Give all ages in one unit."
                );
        }
    }

    private Role[] AgeRoles()
    {
        Role[][] ways =
        [
            [Role.Time],
            [Role.Lower, Role.Upper],
            [Role.Start],
        ];
        var flagged = Array.FindAll(ways, way =>
            Array.Exists(way, _chosen.ContainsKey) || (way[0] == Role.Start && (_chosen.ContainsKey(Role.End) || _options.AsOf is not null))
        );
        if (flagged.Length > 1)
            throw new UserException("Give ages in one way only: --time, or --lower with --upper, or --start with --end and --as-of.");
        if (flagged is [var stated])
            return stated;

        var present = Array.FindAll(ways, way => Array.TrueForAll(way, role => Candidates(role).Count > 0));
        if (present is [[Role.Time], [Role.Lower, _], ..])
            throw new UserException(
                $"{_table.Name} has both a time column and interval columns. Choose with --time, or with --lower and --upper."
            );
        if (present.Length == 0 && _table.Columns.Length == 1 && _chosen.Count == 0 && ColumnNames.RoleOf(_table.Columns[0]) is null)
            _chosen[Role.Time] = 0;
        return present.FirstOrDefault() ?? ways[0];
    }

    private int? Choose(Role role)
    {
        if (this[role] is not null || _options.Columns.ContainsKey(role))
            return this[role];
        var candidates = Candidates(role);
        var exact = candidates.FindAll(column => _table.Columns[column].Equals(ColumnNames.Word(role), StringComparison.OrdinalIgnoreCase));
        return (exact.Count > 0 ? exact : candidates) switch
        {
            [] => null,
            [var only] => _chosen[role] = only,
            var several => throw new UserException(
                $"{_table.Name} has {several.Count} columns that could be the {ColumnNames.Word(role)}: {Words.List(several.Select(column => _table.Columns[column]))}. Choose one with {ColumnNames.Flag(role)}, by name or number."
            ),
        };
    }

    private List<int> Candidates(Role role) =>
        [
            .. Enumerable
                .Range(0, _table.Columns.Length)
                .Where(column => ColumnNames.RoleOf(_table.Columns[column]) == role && !_chosen.ContainsValue(column)),
        ];

    private int? Stated(Role role, string name)
    {
        List<int> Matches(StringComparison comparison) =>
            [.. Enumerable.Range(0, _table.Columns.Length).Where(column => _table.Columns[column].Equals(name, comparison))];
        return (Matches(StringComparison.Ordinal) is { Count: > 0 } exact ? exact : Matches(StringComparison.OrdinalIgnoreCase)) switch
        {
            [var only] => only,
            [] when name == "none" => null,
            [] when int.TryParse(name, out int number) && number >= 1 && number <= _table.Columns.Length => number - 1,
            [] => throw new UserException(
                $"{ColumnNames.Flag(role)}: {_table.Name} has no column '{name}'. Its columns are {Words.List(_table.Columns)}."
            ),
            _ => throw new UserException(
                $"{ColumnNames.Flag(role)}: {_table.Name} has several columns named '{name}'. Give the column's number instead."
            ),
        };
    }

    private UserException Missing(Role role) =>
        new(
            $"{_table.Name} has no {ColumnNames.Word(role)} column among {Words.List(_table.Columns)}. Name it with {ColumnNames.Flag(role)}."
        );
}
