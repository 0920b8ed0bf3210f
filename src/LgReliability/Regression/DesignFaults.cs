using LgReliability.Data;
using LgReliability.Fitting;
using LgReliability.Hosting;
using LgReliability.Numerics;
using RowKind = LgReliability.Formulas.RowKind;

namespace LgReliability.Regression;

/// <summary>Tells from the data alone, whatever the model, which coefficient they cannot determine.</summary>
internal static class DesignFaults
{
    /// <summary>A column of which others leave less than this share of the variance is one of them, as far as Singles can tell.</summary>
    private const double LeastNovelty = 1e-10;

    public static string? Find(RegressionProblem problem, long failures, CancellationToken cancellationToken)
    {
        var (rows, design) = (problem.Rows, problem.Design);
        int size = design.Columns.Length;
        if (size > CovariateCollector.Limit)
            return $"there are {Words.Count(size, "coefficient")}, and the limit is {CovariateCollector.Limit}";
        if (problem.Penalty > 0 && size > 0)
            return null;
        if (design.All.GroupBy(column => column.Term).FirstOrDefault(IsConstant) is { } constant)
            return $"{Words.Quote(design.NameOfTerm(constant.Key))} is the same for every unit, so its effect cannot be estimated";
        if (failures <= size)
            return $"{Words.Count(failures, "failure")} cannot determine {Words.Count(size, "coefficient")} besides the "
                + "distribution; use fewer terms";

        // Mostly a few of the failures already vary in every direction, which rules out all that follows.
        if (FindDependence(problem.Scout.Where(run => run.IsTwoSided), design) is null)
            return null;
        if (FindDependence(rows, design) is [.. var others, var last])
            return $"{Words.Quote(last)} is collinear with {Words.List(others)}, so their effects cannot be told apart; leave one out";
        return FindOneSidedLevel(rows, design) ?? FindSeparation(rows, design, cancellationToken);
    }

    public static string Undetermined(Design design, int column) =>
        $"the data do not bound the coefficient of {Words.Quote(design.NameOf(design.Columns[column]))}, as when all failures "
            + "lie at one end of its range";

    private static bool IsConstant(IEnumerable<DesignColumn> term) =>
        term.All(column => !column.IsFitted || column.Greatest - column.Least <= 1e-14 * Math.Abs(column.Greatest));

    /// <summary>The first column that is a linear function of earlier ones on these rows, after those; null if there is none.</summary>
    private static string[]? FindDependence(RegressionRows rows, Design design)
    {
        int size = design.Columns.Length;
        double[] gram = new double[size * size],
            sums = new double[size],
            ones = new double[DesignBlock.Rows];
        using var block = new DesignBlock(rows.Table, design.Columns);
        foreach (var run in rows.Runs)
        {
            for (int first = 0; first < run.Rows.Length; first += DesignBlock.Rows)
            {
                int length = Math.Min(DesignBlock.Rows, run.Rows.Length - first);
                block.Load(run.Rows.Span.Slice(first, length), 1);
                Array.Fill(ones, 1, 0, length);
                Array.Clear(ones, length, ones.Length - length);
                block.AddProducts(ones, sums);
                block.AddSquares(ones, gram, size);
            }
        }

        // Cholesky's method on the covariances, row by row, up to the first pivot that vanishes.
        for (int j = 0; j < size; j++)
        {
            var row = gram.AsSpan(j * size, j + 1);
            double whole = row[j];
            Cholesky.AddScaled(row, -sums[j] / Math.Max(rows.Length, 1), sums);
            for (int i = 0; i < j; i++)
                row[i] = (row[i] - Cholesky.Dot(row[..i], gram.AsSpan(i * size))) / gram[i * size + i];
            double pivot = row[j] - Cholesky.Dot(row[..j], row);
            row[j] = Math.Sqrt(pivot);
            if (pivot > LeastNovelty * whole)
                continue;
            double[] shares = row[..j].ToArray();
            for (int i = j - 1; i >= 0; i--)
                Cholesky.AddScaled(shares.AsSpan(0, i), -(shares[i] /= gram[i * size + i]), gram.AsSpan(i * size));
            return [.. design.Columns[..(j + 1)].Where((_, i) => i == j || Math.Abs(shares[i]) > 1e-4).Select(design.NameOf)];
        }

        return null;
    }

    private static string? FindOneSidedLevel(RegressionRows rows, Design design)
    {
        foreach (var column in design.All.Where(column => design.IsIndicator(column) && column.Greatest > 0))
        {
            double mark = column.Level is null ? column.Greatest : Array.IndexOf(rows.Table.Levels[column.Source], column.Level);
            bool HasAny(Predicate<RowRun> kind) => rows.Where(kind).All().Any(row => rows.Table.X(row)[column.Source] == mark);
            string name = Words.Quote(design.NameOf(column));
            if (!HasAny(run => run.Kind != RowKind.Survival))
                return $"no unit with {name} has failed, so the data give only a lower bound on its life; merge that level with "
                    + "another, or leave it out";
            if (!HasAny(run => run.Kind is not (RowKind.FailedBy or RowKind.Hazard)))
                return $"no unit with {name} is known to have worked for any time, so the data give only an upper bound on its life";
        }

        return null;
    }

    /// <summary>
    /// The pilot's likelihood is concave, so it lacks a maximum exactly when some direction lengthens only the survivors' lives.
    /// </summary>
    private static string? FindSeparation(RegressionRows rows, Design design, CancellationToken cancellationToken)
    {
        var top = Pilot.Climb(rows, design, 0, cancellationToken);
        return top.Ending == Ending.Maximum
            ? null
            : Undetermined(design, top.Coordinates[1..].Index().MaxBy(coefficient => Math.Abs(coefficient.Item)).Index);
    }
}
