using System.Runtime.CompilerServices;
using LgReliability.Fitting;
using LgReliability.Formulas;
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

    /// <summary>Cells narrow towards the start, where the parameters of most models move the hazard fastest.</summary>
    private static readonly double[] Shares = [.. Enumerable.Range(0, Cells + 1).Select(i => Math.Pow((double)i / Cells, 2.5))];

    /// <summary>Null where the failures are too few, or the inspections leave the model nothing to contradict.</summary>
    public static LikelihoodRatioTest? Test(SampleFit fit) => fit.Remember(nameof(LackOfFit), Make);

    private static LikelihoodRatioTest? Make(SampleFit fit)
    {
        if (fit is not { Distribution: { } life, Sample: { FailureCount: >= FewestFailures, IsRightTruncated: false } sample, Curve: null })
            return null;
        double first = life.CumulativeHazard(EarliestEntry(sample)),
            last = life.CumulativeHazard(sample.LongestTime);
        if (!(last > first && double.IsFinite(last)))
            return null;

        double[] edges = Array.ConvertAll(Shares, share => double.Lerp(first, last, share));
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

        // Half of Bartlett's correction for rates in separate cells, since a smooth bend rests on more failures than a cell does.
        double inflation = 1 + (kept.Count + added.Count + 1.0) * (kept.Count + added.Count) / (12 * sample.FailureCount);
        return double.IsNaN(gain) ? null : new(fit.Model.Name, $"{fit.Model.Name} fits the data", gain / inflation, added.Count);
    }

    private static double EarliestEntry(LifetimeSample sample) =>
        sample.Entries.Length > 0 && sample.Entries.Summarize() is var entries && entries.Units >= sample.UnitCount ? entries.Least : 0;

    /// <summary>How each parameter changes the log rate of each cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] OwnTerms(LifetimeDistribution life, double[] edges)
    {
        double[] slopes = SlopesOfLogSurvival(life, Array.ConvertAll(edges, life.InverseCumulativeHazard));
        double[][] terms = new double[life.Values.Coordinates.Length][];
        for (int parameter = 0; parameter < terms.Length; parameter++)
        {
            var own = slopes.AsSpan(parameter * edges.Length);
            terms[parameter] = new double[Cells];
            for (int cell = 0; cell < Cells; cell++)
                terms[parameter][cell] = (own[cell] - own[cell + 1]) / (edges[cell + 1] - edges[cell]) is var term && double.IsFinite(term) ? term : 0;
        }

        return terms;
    }

    /// <summary>By each coordinate in turn, at each age. The first age may be 0, where nothing changes S.</summary>
    private static double[] SlopesOfLogSurvival(LifetimeDistribution life, double[] ages)
    {
        double[] centre = life.Values.Coordinates.ToArray();
        if (ModelTapes.Of(life.Model) is { } tapes)
        {
            double[] jets = new double[Jets.Length(centre.Length) * ages.Length];
            tapes.For(RowKind.Survival).EachRow(centre, [ages[0] > 0 ? ages[0] : ages[1], .. ages.AsSpan(1)], [], [], jets);
            double[] exact = jets[ages.Length..((1 + centre.Length) * ages.Length)];
            for (int i = 0; i < exact.Length && ages[0] == 0; i += ages.Length)
                exact[i] = 0;
            if (Machine.AreFinite(exact))
                return exact;
        }

        const double Step = 1e-4;
        double[] Moved(int parameter, double step) =>
            Array.ConvertAll(ages, LifetimeDistribution.At(life.Model, [.. centre.Select((at, i) => i == parameter ? at + step : at)]).LogSurvival);
        return [.. centre.SelectMany((_, i) => Moved(i, Step).Zip(Moved(i, -Step), (up, down) => (up - down) / (2 * Step)))];
    }

    /// <summary>Cosines in the share of the expected failures that lies before a cell, so that every part of a bend has data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Bends(LifeTable table, int count)
    {
        double[] expected = table.LikelyExposure();
        double[][] bends = [.. Enumerable.Range(0, count).Select(_ => new double[Cells])];
        double total = expected.Sum(),
            before = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            double first = Math.Cos(Math.PI * ((before += expected[cell]) - expected[cell] / 2) / total);
            (bends[0][cell], bends[1][cell]) = (1, first);
            for (int order = 2; order < count; order++)
                bends[order][cell] = 2 * first * bends[order - 1][cell] - bends[order - 2][cell];
        }

        return bends;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RateRegression Regression(LifeTable table, double[][] terms)
    {
        var design = new CellTerms[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            design[cell] = new(0, new double[terms.Length]);
            for (int i = 0; i < terms.Length; i++)
                design[cell].Weights[i] = terms[i][cell];
        }

        return new(table, design, terms.Length);
    }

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
        double[] whole = Array.ConvertAll(terms, term => Cholesky.Dot(expected, Array.ConvertAll(term, value => value * value)));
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

            double[] unit = new double[Cells];
            Cholesky.AddScaled(unit, 1 / Math.Sqrt(row[chosen]), term);
            return unit;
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
