namespace LgReliability.Files;

/// <summary>Finds the unit of a table's ages. Plain numbers are never rescaled, so all that state a unit must agree.</summary>
internal static class AgeUnit
{
    private const string Option = nameof(LifetimeFileOptions.Unit);

    public static TimeUnit? Of(ColumnChoice columns)
    {
        var (table, stated) = (columns.Table, columns.Options.Unit);
        CheckHeader(columns);
        if (columns[Role.Start] is not null)
            return stated ?? TimeUnit.Days;
        string name = table.Columns[columns.Ages[0]];
        var named = ColumnNames.TimeUnitOf(name);
        if (columns.Ages.Any(columns.Sample.HasDurations))
            return stated
                ?? named
                ?? throw table.Options.Ask(Option, option =>
                    $"{table.Name}: '{name}' holds durations, such as 31:30:00. Say with {option} which unit they become."
                );
        return named is null || stated is null || named == stated
            ? named ?? stated
            : throw table.Options.Ask(Option, option =>
                $"{table.Name}: '{name}' is in {Words.Spelled(named.Value)}, and {option} says otherwise. Ages are never rescaled."
            );
    }

    /// <summary>The first letter tells h and hours from days.</summary>
    private static void CheckHeader(ColumnChoice columns)
    {
        string? first = null;
        foreach (string name in columns.Ages.Select(column => columns.Table.Columns[column]))
        {
            if (ColumnNames.Bracketed(name) is not [var letter, ..] unit || !ColumnNames.IsUnit(unit))
                continue;
            if (char.ToLowerInvariant(ColumnNames.Bracketed(first ??= name)[0]) != char.ToLowerInvariant(letter))
                throw new LifetimeFileException(
                    $"{columns.Table.Name}: '{first}' and '{name}' state different units. Give all ages in one unit."
                );
        }
    }
}
