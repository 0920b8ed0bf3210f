namespace LgReliability.Files;

/// <summary>Reads a row's conditions, or finds the cell at fault.</summary>
internal sealed class CovariateCells(ColumnChoice columns, NumberColumns numbers)
{
    private const double AbsoluteZero = -273.15;

    /// <summary>No fit takes more, and a column of serial numbers must not fill the memory.</summary>
    private const int MostLevels = 1000;

    private readonly Covariate[] _covariates = columns.Covariates;
    private readonly int[] _columns = columns.All(Role.Covariate);
    private readonly HashSet<string>[] _levels = Array.ConvertAll(columns.Covariates, _ => new HashSet<string>());

    /// <summary>Those of the row that was last read.</summary>
    public CovariateValue[] Values { get; } = new CovariateValue[columns.Covariates.Length];

    /// <summary>The stated covariates, each with its kind, and with its column's name in place of a number.</summary>
    public static Covariate[] Settle(ColumnChoice columns)
    {
        var options = columns.Options;
        Covariate Settled(Covariate stated, int column)
        {
            string name = columns.Table.Columns[column];
            bool isText = stated.Kind == CovariateKind.Number && options.Purpose == ReadPurpose.Fit && HoldsText(columns.Sample, column);
            try
            {
                return new(
                    name.Equals(stated.Column.Trim(), StringComparison.OrdinalIgnoreCase) ? stated.Column.Trim() : name,
                    isText ? CovariateKind.Category : stated.Kind
                );
            }
            catch (ArgumentException refusal)
            {
                throw new LifetimeFileException($"{columns.Table.Name}: {refusal.Message}", Role.Covariate.Option(), refusal);
            }
        }

        int[] places = columns.All(Role.Covariate);
        Covariate[] covariates = [.. options.Covariates.Zip(places, Settled)];
        if (covariates.Length > 0 && columns[Role.System] is not null)
            throw options.Ask(Role.Covariate, option =>
                $"{option} applies to lifetimes, and the rows of {columns.Table.Name} are repairs."
            );
        foreach (
            var alike in places.Zip(covariates).GroupBy(pair => pair.First, pair => pair.Second.Kind).Where(kinds => kinds.Count() > 1)
        )
        {
            if (alike.Contains(CovariateKind.Category) || alike.Distinct().Count() < alike.Count())
                throw options.Ask(Role.Covariate, option => $"{option}: the column {columns.Names(alike.Key)} is given twice.");
        }

        return covariates;
    }

    public static IEnumerable<int> NumericColumns(ColumnChoice columns) =>
        columns.All(Role.Covariate).Where((_, i) => columns.Covariates[i].Kind != CovariateKind.Category);

    public RowFault? Read(RowReader row)
    {
        for (int i = 0; i < _columns.Length; i++)
        {
            var (covariate, column) = (_covariates[i], _columns[i]);
            if (covariate.Kind == CovariateKind.Category)
            {
                // "None" is as good a level as any other.
                if (CellText.IsMissing(row[column]) && !CellText.IsOneOf(row[column], "none", "-"))
                    return Missing(column);
                Values[i] = Level(_levels[i], row[column]);
                continue;
            }

            if (numbers.Read(row, column) is not { } number)
                return NoNumber(row, covariate, column);
            if (FindProblem(covariate.Kind, number) is { } problem)
                return new(column, problem);
            Values[i] = number;
        }

        return null;
    }

    public void Absorb(CovariateCells next)
    {
        for (int i = 0; i < _levels.Length; i++)
            _levels[i].UnionWith(next._levels[i]);
    }

    public void WarnOfSimilarLevels(Notes notes)
    {
        foreach (var (covariate, levels) in _covariates.Zip(_levels))
            SimilarNames.Warn(levels, notes, $"levels of {Words.Quote(covariate.Column)}");
    }

    private static string Level(HashSet<string> known, ReadOnlySpan<char> cell)
    {
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out string? level))
            return level;
        level = cell.ToString();
        if (known.Count < MostLevels)
            known.Add(level);
        return level;
    }

    private static bool HoldsText(Sample sample, int column) =>
        sample.Widened(column).Values(column) is var values && 2 * values.Count(value => Sample.Number(value) is null) > values.Length;

    private static RowFault Missing(int column) => new(column, "is a missing value, and a regression needs one for every unit");

    private static string? FindProblem(CovariateKind kind, double number) =>
        Math.Abs(number) > 1e100 ? "is past the limit for a covariate, ±1e100"
        : kind == CovariateKind.Log && number <= 0 ? "has no logarithm, which needs a number above 0"
        : kind == CovariateKind.Arrhenius && number <= AbsoluteZero ? "is not above absolute zero, -273.15 °C"
        : null;

    private RowFault NoNumber(RowReader row, Covariate covariate, int column) =>
        CellText.IsMissing(row[column]) ? Missing(column)
        : Sample.Number(row[column]) is not null ? numbers.Refusal(row, column)
        : new(column, $"is not a number{(covariate.Kind == CovariateKind.Number ? $"; for levels, use category:{covariate.Column}" : "")}");
}
