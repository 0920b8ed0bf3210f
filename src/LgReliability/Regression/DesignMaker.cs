using System.Numerics;
using System.Runtime.CompilerServices;
using LgReliability.Data;
using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Regression;

/// <summary>Makes the design of some rows: their levels, their one-hot sets, and the centre and range of each column.</summary>
internal static class DesignMaker
{
    private static readonly ConditionalWeakTable<CovariateTable, int[]> Terms = [];

    public static Design For(RegressionRows rows, bool isPenalized)
    {
        var table = rows.Table;
        var tallies = new Tally[(rows.Length - 1) / ChunkedLikelihood.ChunkRows + 1];
        double[] origin = table.X(rows.Runs[0].Rows.Span[0]).ToArray();
        Workers.For(tallies.Length, i => tallies[i] = new(rows.Part(new(i, tallies.Length)), origin));

        double units = tallies.Sum(tally => tally.Units);
        int[] terms = Terms.GetValue(table, FindTerms);
        List<DesignColumn> columns = [];
        for (int c = 0; c < origin.Length; c++)
        {
            if (table.Covariates[c].Kind == CovariateKind.Category)
            {
                columns.AddRange(Indicators(c, table.Levels[c], level => tallies.Sum(tally => tally.LevelUnits[c][level]) / units));
                continue;
            }

            double mean = tallies.Sum(tally => tally.Sums[c]) / units,
                spread = Math.Sqrt(tallies.Sum(tally => tally.Squares[c]) / units - mean * mean),
                least = tallies.Min(tally => tally.Least[c]),
                greatest = tallies.Max(tally => tally.Greatest[c]);

            // A one-hot set adds up to the intercept. A penalty settles that by itself; without one, the first level is the reference.
            bool isOneHot = terms[c] != c || (c + 1 < terms.Length && terms[c + 1] == c),
                isFirst = !columns.Exists(column => column.Term == terms[c] && column.Greatest > 0),
                isFitted = !isOneHot || (least < greatest && (isPenalized || !isFirst));
            columns.Add(new(c, null, origin[c] + mean, spread > 0 ? spread : 1, least, greatest, isFitted, terms[c]));
        }

        return new(table.Covariates, [.. columns]);
    }

    private static IEnumerable<DesignColumn> Indicators(int source, string[] levels, Func<int, double> shareOf) =>
        levels
            .Select((level, index) => (Level: level, Share: shareOf(index)))
            .Where(item => item.Share > 0)
            .OrderBy(item => item.Level, StringComparer.Ordinal)
            .Select(
                (item, rank) =>
                    new DesignColumn(
                        source,
                        item.Level,
                        item.Share,
                        item.Share < 1 ? Math.Sqrt(item.Share * (1 - item.Share)) : 1,
                        0,
                        1,
                        rank > 0,
                        source
                    )
            );

    /// <summary>
    /// Each covariate's term: its own index, or the first of a run of indicators of which exactly one is set in every row of the fleet.
    /// </summary>
    private static int[] FindTerms(CovariateTable table)
    {
        int[] terms = [.. Enumerable.Range(0, table.Covariates.Length)];
        for (int first = 0; first < terms.Length; first++)
        {
            int last = EndOfOneHotSet(table, first);
            terms.AsSpan(first..(last + 1)).Fill(first);
            first = last;
        }

        return terms;
    }

    /// <summary>The set ends at the furthest of the rows' first 1s, and no row may have a second before that.</summary>
    /// <remarks>A normaliser may have turned a column's 1 into any positive number.</remarks>
    private static int EndOfOneHotSet(CovariateTable table, int first)
    {
        int end = Array.FindIndex(table.Covariates, first, covariate => covariate.Kind != CovariateKind.Number) is var other and >= 0
            ? other
            : table.Covariates.Length;
        int earliest = end,
            last = first;
        double[] ones = new double[end];
        for (int row = 0; row < table.Length; row++)
        {
            var x = table.X(row)[..end];
            int one = first;
            while (one < end && x[one] == 0)
                one++;
            if (one == end || x[one] < 0 || x[one] != (ones[one] > 0 ? ones[one] : ones[one] = x[one]))
                return first;
            (earliest, last) = (Math.Min(earliest, one), Math.Max(last, one));
            int next = one + 1;
            while (next < end && x[next] == 0)
                next++;
            if ((end = next) <= last)
                return first;
        }

        return earliest < last ? last : first;
    }

    /// <summary>Sums about one row's x, so that a far origin costs no digits.</summary>
    private sealed class Tally
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Tally(RegressionRows rows, double[] origin)
        {
            var table = rows.Table;
            (Sums, Squares, Least, Greatest) = (new double[origin.Length], new double[origin.Length], [.. origin], [.. origin]);
            LevelUnits = Array.ConvertAll(table.Levels, levels => new double[levels.Length]);
            int[] categories = [.. Enumerable.Range(0, origin.Length).Where(c => LevelUnits[c].Length > 0)];
            foreach (var run in rows.Runs)
            {
                foreach (int row in run.Rows.Span)
                {
                    var (block, at) = table.Find(row);
                    var x = table.X(row);
                    double count = block.Count(at);
                    Units += count;
                    Add(x, origin, count);
                    foreach (int c in categories)
                        LevelUnits[c][(int)x[c]] += count;
                }
            }
        }

        public double Units { get; }

        public double[] Sums { get; }

        public double[] Squares { get; }

        public double[] Least { get; }

        public double[] Greatest { get; }

        public double[][] LevelUnits { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(ReadOnlySpan<double> x, double[] origin, double count)
        {
            int c = 0;
            for (; c <= x.Length - Vector<double>.Count; c += Vector<double>.Count)
            {
                Vector<double> value = new(x[c..]),
                    gap = value - new Vector<double>(origin, c);
                (new Vector<double>(Sums, c) + count * gap).CopyTo(Sums, c);
                (new Vector<double>(Squares, c) + count * gap * gap).CopyTo(Squares, c);
                Vector.MinNative(new(Least, c), value).CopyTo(Least, c);
                Vector.MaxNative(new(Greatest, c), value).CopyTo(Greatest, c);
            }

            for (; c < x.Length; c++)
            {
                double gap = x[c] - origin[c];
                Sums[c] += count * gap;
                Squares[c] += count * gap * gap;
                (Least[c], Greatest[c]) = (double.MinNative(Least[c], x[c]), double.MaxNative(Greatest[c], x[c]));
            }
        }
    }
}
