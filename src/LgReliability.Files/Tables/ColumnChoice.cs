using System.Globalization;

namespace LgReliability.Files;

/// <summary>Which column fills which role. A flag comes first, then a column with the role's very name, then a usual name, if only one has it.</summary>
internal sealed class ColumnChoice
{
    private readonly Table _table;
    private readonly LifetimeFileOptions _options;
    private readonly Sample _sample;
    private readonly Dictionary<Role, int[]> _chosen = [];

    public ColumnChoice(Table table)
    {
        (_table, _options, _sample) = (table, table.Options, new Sample(table));
        foreach (var role in Enum.GetValues<Role>())
        {
            foreach (string name in _options.Stated(role))
            {
                if (Stated(role, name.Trim()) is not { } column)
                    continue;
                if (IsTaken(column) && role != Role.Number)
                    throw new LifetimeFileException($"The column '{name}' is given for two roles.", role.Option());
                _chosen[role] = [.. All(role), column];
            }
        }

        foreach (var role in AgeRoles())
            _ = Choose(role) ?? throw Missing(role);
        foreach (var role in _options.Purpose == ReadPurpose.Score ? [Role.Group] : (Role[])[Role.Event, Role.Group, Role.Count, Role.Entry])
            Choose(role);
        if (_chosen.ContainsKey(Role.Start))
        {
            Choose(Role.Event);
            Choose(Role.End);
            Take(Role.LastSeen, name => name is "lastseen" or "lastseendate" or "lastseenon", _sample.HasDates);
        }

        if (_options.Purpose != ReadPurpose.Score)
            Take(Role.InService, name => name is "inservice" or "isinservice" or "stillinservice", HoldsAnswers);
        CheckUnits();
        Unit = FindUnit();
    }

    public TimeUnit? Unit { get; }

    /// <summary>The columns of ages and counts.</summary>
    public int[] Amounts => [.. All(Role.Time), .. All(Role.Lower), .. All(Role.Upper), .. All(Role.Count), .. All(Role.Entry)];

    public int? this[Role role] => All(role) is [var first, ..] ? first : null;

    public int[] All(Role role) => _chosen.GetValueOrDefault(role, []);

    /// <summary>Such as "time = 'Hours', event = 'Status'; not used: 'Serial'".</summary>
    public override string ToString()
    {
        string[] unused = [.. _table.Columns.Where((name, column) => name.Length > 0 && !IsTaken(column))];
        string taken = string.Join(
            ", ",
            Enum.GetValues<Role>()
                .Where(_chosen.ContainsKey)
                .Select(role => $"{role.Word()} = {string.Join(" and ", All(role).Select(column => $"'{_table.Columns[column]}'"))}")
        );
        return _table.Header.Names.Length == 0 ? "a list of times without a header"
            : unused.Length == 0 ? taken
            : $"{taken} (not used: {Words.List(unused)})";
    }

    private bool IsTaken(int column) => _chosen.Values.Any(columns => columns.Contains(column));

    private bool HoldsAnswers(int column) => !_sample.HasAmounts(column) && !_sample.HasDates(column);

    private void Take(Role role, Func<string, bool> isNamed, Func<int, bool> holds)
    {
        var found = Enumerable.Range(0, _table.Columns.Length).Where(i => !IsTaken(i) && isNamed(ColumnNames.Key(_table.Columns[i])) && holds(i));
        if (_options.Stated(role).Count == 0 && found.ToArray() is [var only])
            _chosen[role] = [only];
    }

    private TimeUnit? FindUnit()
    {
        if (this[Role.Start] is not null)
            return _options.Unit ?? TimeUnit.Days;
        string name = _table.Columns[this[Role.Time] ?? this[Role.Lower]!.Value];
        var named = ColumnNames.TimeUnitOf(name);
        return named is null || _options.Unit is null || named == _options.Unit
            ? named ?? _options.Unit
            : throw _options.Ask(nameof(_options.Unit), option =>
                $"{_table.Name}: '{name}' is in {Words.Spelled(named.Value)}, and {option} says otherwise. Ages are never rescaled."
            );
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
                throw new LifetimeFileException(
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
            Array.Exists(way, _chosen.ContainsKey) || (way[0] == Role.Start && (_chosen.ContainsKey(Role.End) || _options is not { AsOf: null, AsOfText: null }))
        );
        if (flagged.Length > 1)
            throw new LifetimeFileException(
                $"Give ages in one way only: {_options.Spell(Role.Time)}, or {_options.Spell(Role.Lower)} with {_options.Spell(Role.Upper)}, "
                    + $"or {_options.Spell(Role.Start)} with {_options.Spell(Role.End)} and {_options.Spell(nameof(_options.AsOf))}."
            );
        if (flagged is [var stated])
            return stated;

        var present = Array.FindAll(ways, way => Array.TrueForAll(way, role => Candidates(role).Count > 0));
        if (present is [[Role.Time], [Role.Lower, _], ..])
            throw _options.Ask(Role.Time, option =>
                $"{_table.Name} has both a time column and interval columns. "
                + $"Choose with {option}, or with {_options.Spell(Role.Lower)} and {_options.Spell(Role.Upper)}."
            );
        if (present.Length == 0 && _table.Columns.Length == 1 && _chosen.Count == 0 && ColumnNames.RoleOf(_table.Columns[0]) is null)
            _chosen[Role.Time] = [0];
        return present.FirstOrDefault() ?? ways[0];
    }

    private int? Choose(Role role)
    {
        if (this[role] is not null || _options.Stated(role).Count > 0)
            return this[role];
        var candidates = Candidates(role);
        var exact = candidates.FindAll(column => _table.Columns[column].Equals(role.Word(), StringComparison.OrdinalIgnoreCase));
        return (exact.Count > 0 ? exact : candidates) switch
        {
            [] => null,
            [var only] => (_chosen[role] = [only])[0],
            var several => throw _options.Ask(role, option =>
                $"{_table.Name} has {several.Count} columns that could be the {role.Word()}: {Words.List(several.Select(column => _table.Columns[column]))}. Choose one with {option}, by name or number."
            ),
        };
    }

    private List<int> Candidates(Role role) =>
        [
            .. Enumerable
                .Range(0, _table.Columns.Length)
                .Where(column => ColumnNames.RoleOf(_table.Columns[column]) == role && !IsTaken(column)),
        ];

    private int? Stated(Role role, string name)
    {
        List<int> Matches(StringComparison comparison) =>
            [.. Enumerable.Range(0, _table.Columns.Length).Where(column => _table.Columns[column].Equals(name, comparison))];
        return (Matches(StringComparison.Ordinal) is { Count: > 0 } exact ? exact : Matches(StringComparison.OrdinalIgnoreCase)) switch
        {
            [var only] => only,
            [] when name == "none" => null,
            [] when int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= _table.Columns.Length => number - 1,
            [] => throw _options.Ask(role, option =>
                $"{option}: {_table.Name} has no column '{name}'. Its columns are {Words.List(_table.Columns)}."
            ),
            _ => throw _options.Ask(role, option =>
                $"{option}: {_table.Name} has several columns named '{name}'. Give the column's number instead."
            ),
        };
    }

    private LifetimeFileException Missing(Role role) =>
        _options.Ask(role, option =>
            $"{_table.Name} has no {role.Word()} column among {Words.List(_table.Columns)}. Name it with {option}."
        );
}
