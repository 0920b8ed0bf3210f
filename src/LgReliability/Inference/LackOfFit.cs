using System.Runtime.CompilerServices;
using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Inference;

/// <summary>
/// Neyman's smooth test for rows of any kind. On the clock of the fitted cumulative hazard a right model has the rate 1.
/// The test asks by likelihood ratio whether a few smooth bends of that rate, which the model's own parameters cannot make, explain the data better.
/// </summary>
internal static class LackOfFit
{
    private const int FewestFailures = 8;
    private const int Cells = 48;

    /// <summary>A bend of which less than this share is both seen by the inspections and new to the terms before it is left out.</summary>
    private const double LeastNovelty = 0.01;

    private static readonly ConditionalWeakTable<SampleFit, LikelihoodRatioTest?> Made = [];

    /// <summary>Null where the failures are too few, or the inspections leave the model nothing to contradict.</summary>
    public static LikelihoodRatioTest? Test(SampleFit fit) => Made.GetOrAdd(fit, Make);

    private static LikelihoodRatioTest? Make(SampleFit fit)
    {
        if (fit is not { Distribution: { } life, Sample: { FailureCount: >= FewestFailures, IsRightTruncated: false } sample, Curve: null })
            return null;
        double first = life.CumulativeHazard(EarliestEntry(sample)),
            last = life.CumulativeHazard(sample.LongestTime);
        if (!(last > first && double.IsFinite(last)))
            return null;

        // Cells narrow towards the start, where the parameters of most models move the hazard fastest.
        double[] edges = [.. Enumerable.Range(0, Cells + 1).Select(i => double.Lerp(first, last, Math.Pow((double)i / Cells, 2.5)))];
        var table = new LifeTable(sample, edges, life.CumulativeHazard);
        double[][] own = OwnTerms(life, edges);
        int bends = sample.FailureCount switch
        {
            < 50 => 2,
            < 500 => 3,
            _ => 4,
        };
        double[][] terms = [.. own, .. Bends(table, own.Length + bends)];
        double exactShare = table.Failures.Sum() / sample.FailureCount;
        var (kept, added) = Choose(table, terms, own.Length, bends, exactShare);
        if (added.Count == 0)
            return null;

        double gain = Height(table, [.. kept, .. added]) - Height(table, [.. kept]);

        // Bartlett's factor, as it is for rates in separate cells.
        double inflation = 1 + (kept.Count + added.Count + 1.0) * (kept.Count + added.Count) / (6 * sample.FailureCount);
        return double.IsNaN(gain) ? null : new(fit.Model.Name, $"{fit.Model.Name} fits the data", gain / inflation, added.Count);
    }

    private static double EarliestEntry(LifetimeSample sample) =>
        sample.Entries.Length > 0 && sample.Entries.Summarize() is var entries && entries.Units >= sample.UnitCount ? entries.Least : 0;

    /// <summary>How each parameter changes the log rate of each cell.</summary>
    private static double[][] OwnTerms(LifetimeDistribution life, double[] edges)
    {
        double[] ages = Array.ConvertAll(edges, life.InverseCumulativeHazard),
            centre = life.Values.Coordinates.ToArray();
        double[] LogHazards(int parameter, double step)
        {
            double[] moved = [.. centre];
            moved[parameter] += step;
            double[] reached = Array.ConvertAll(ages, LifetimeDistribution.At(life.Model, moved).CumulativeHazard);
            return [.. Enumerable.Range(0, Cells).Select(cell => Math.Log(reached[cell + 1] - reached[cell]))];
        }

        double[] Term(int parameter) =>
            [.. LogHazards(parameter, 1e-4).Zip(LogHazards(parameter, -1e-4), (up, down) => double.IsFinite(up - down) ? up - down : 0)];
        return [.. Enumerable.Range(0, centre.Length).Select(Term)];
    }

    /// <summary>Cosines in the share of the expected failures that lies before a cell, so that every part of a bend has data.</summary>
    private static IEnumerable<double[]> Bends(LifeTable table, int count)
    {
        double[] expected = table.LikelyExposure();
        double total = expected.Sum(),
            before = 0;
        double[] shares = Array.ConvertAll(expected, part => ((before += part) - part / 2) / total);
        return Enumerable.Range(0, count).Select(order => Array.ConvertAll(shares, share => Math.Cos(Math.PI * order * share)));
    }

    private static RateRegression Regression(LifeTable table, double[][] terms) =>
        new(table, [.. Enumerable.Range(0, Cells).Select(cell => new CellTerms(0, Array.ConvertAll(terms, term => term[cell])))], terms.Length);

    /// <summary>The whole symmetric matrix.</summary>
    private static double[] Information(LifeTable table, double[][] terms, double exactShare)
    {
        int size = terms.Length;
        double[] information = new double[size * size];
        Regression(table, terms).Evaluate(new double[size], new double[size], information, exactShare);
        for (int i = 0; i < information.Length; i++)
            information[i] = information[Math.Max(i / size, i % size) * size + Math.Min(i / size, i % size)];
        return information;
    }

    /// <summary>Gram–Schmidt by the information: the model's own terms, and then each time the bend that is most new. All come out of unit length.</summary>
    private static (List<double[]> Own, List<double[]> Bends) Choose(LifeTable table, double[][] terms, int ownCount, int bends, double exactShare)
    {
        int size = terms.Length;
        double[] information = Information(table, terms, exactShare),
            expected = table.LikelyExposure();

        // What each term would tell by itself, if every failure's age were known.
        double[] whole = Array.ConvertAll(terms, term => term.Zip(expected, (value, failures) => value * value * failures).Sum());
        double Novelty(int i) => whole[i] > 0 ? information[i * size + i] / whole[i] : 0;
        double[] Take(int chosen)
        {
            double[] row = information[(chosen * size)..((chosen + 1) * size)],
                term = [.. terms[chosen]];
            for (int i = 0; i < size; i++)
            {
                Cholesky.AddScaled(information.AsSpan(i * size, size), -row[i] / row[chosen], row);
                Cholesky.AddScaled(terms[i], -row[i] / row[chosen], term);
            }

            return Array.ConvertAll(term, value => value / Math.Sqrt(row[chosen]));
        }

        List<double[]> own = [.. Enumerable.Range(0, ownCount).Where(i => Novelty(i) > 1e-10).Select(Take)],
            added = [];
        while (added.Count < bends && Enumerable.Range(ownCount, size - ownCount).MaxBy(Novelty) is var next && Novelty(next) > LeastNovelty)
            added.Add(Take(next));
        return (own, added);
    }

    /// <summary>A coefficient of 1 is a standard error. The faint prior only keeps the maximum finite where some ages have no failure.</summary>
    private static double Height(LifeTable table, double[][] terms)
    {
        int size = terms.Length;
        double faint = 1e-3 / (1 + table.Exposure.Sum());
        double[] precision = [.. Enumerable.Range(0, size * size).Select(i => i % (size + 1) == 0 ? faint : 0)];
        return Regression(table, terms).Maximize(new double[size], new double[size], precision, new double[size * size], tolerance: 1e-4);
    }
}
