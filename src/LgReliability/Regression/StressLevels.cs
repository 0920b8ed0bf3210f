using LgReliability.Data;
using LgReliability.Hosting;

namespace LgReliability.Regression;

/// <summary>Sorts a regression's units into levels of stress, the mildest first.</summary>
internal static class StressLevels
{
    private const int MostLevels = 24;
    private const int Bands = 4;

    public static StressLevel[] Of(RegressionFit fit)
    {
        if (fit.Problem is not { } problem)
            return [];
        var table = problem.Rows.Table;
        var speed = problem.Speeds(fit.Slopes);
        if (ByConditions(problem.Rows) is { } levels)
        {
            return
            [
                .. from rows in levels
                let conditions = table.Conditions(rows[0])
                orderby speed(rows[0])
                select new StressLevel(Describe(table, conditions), conditions, false, [.. rows.Select(table.Life)]),
            ];
        }

        var bands = InBands(problem.Rows, speed);
        return
        [
            .. bands.Select((rows, band) =>
            {
                int middle = rows[rows.Count / 2];
                double own = speed(middle);
                Observation[] lives = [.. rows.Select(row => RegressionRows.Carry(table.Life(row), speed(row) / own))];
                return new StressLevel($"stress band {band + 1} of {bands.Count}", table.Conditions(middle), true, lives);
            }),
        ];
    }

    private static string Describe(CovariateTable table, CovariateValue[] conditions) =>
        string.Join(
            ", ",
            table
                .Covariates.Zip(conditions, (covariate, value) => $"{covariate.Column} = {value.Level ?? Words.Number(value.Number, 6)}")
                .Distinct()
        );

    /// <summary>Null if there are too many.</summary>
    private static List<List<int>>? ByConditions(RegressionRows rows)
    {
        List<List<int>> levels = [];
        foreach (int row in rows.All())
        {
            var x = rows.Table.X(row);
            int level = 0;
            while (level < levels.Count && !rows.Table.X(levels[level][0]).SequenceEqual(x))
                level++;
            if (level == MostLevels)
                return null;
            if (level == levels.Count)
                levels.Add([]);
            levels[level].Add(row);
        }

        return levels;
    }

    /// <summary>Bands of the fitted stress with about equally many failures.</summary>
    private static List<List<int>> InBands(RegressionRows rows, Func<int, double> speed)
    {
        double Failures(int row) => rows.Table.Life(row) is { IsRunning: false } life ? life.Count : 0;
        int[] sorted = [.. rows.All()];
        Array.Sort(Array.ConvertAll(sorted, row => speed(row)), sorted);
        double all = sorted.Sum(Failures),
            before = 0;
        List<List<int>> bands = [[]];
        foreach (int row in sorted)
        {
            if (bands.Count < Bands && before >= all * bands.Count / Bands && before < all && bands[^1].Count > 0)
                bands.Add([]);
            bands[^1].Add(row);
            before += Failures(row);
        }

        return bands;
    }
}
