using LgReliability.Numerics;

namespace LgReliability.Nonparametric;

/// <summary>
/// Each group's units at risk at each age of failure. The log-rank covariance is never written down: its product with a vector takes one
/// pass over the rows, so ten thousand groups cost no more than two.
/// </summary>
internal sealed class RiskSets
{
    /// <summary>For each group, the runs of ages over which its number at risk is constant and above 0.</summary>
    private readonly CellRange[][] _runs;
    private readonly double[] _atRisk;

    /// <summary>At each age, the hypergeometric variance for each unit at risk.</summary>
    private readonly double[] _weights;

    public RiskSets(Fleet fleet, CancellationToken cancellation)
    {
        var (ages, failed) = new Tally(fleet.Pooled.Failures).Distinct();
        _runs = Workers.Map(fleet.Count, group =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Runs(fleet[group].Sample, ages);
        });
        _atRisk = AtEachAge([.. _runs.Select(_ => 1.0)], ages.Length);
        _weights = [.. failed.Zip(_atRisk, (lost, units) => lost < units ? lost * (units - lost) / (units * units * (units - 1)) : 0)];
        Expected = ForEachGroup([.. failed.Zip(_atRisk, (lost, units) => lost / units)]);
    }

    public double[] Expected { get; }

    /// <summary>
    /// The covariance's rank: the groups, less the sets of them that are never at risk together at an age with any variance.
    /// </summary>
    public int Rank()
    {
        int[] parents = [.. Enumerable.Range(0, _runs.Length)],
            tellingBefore = new int[_weights.Length + 1];
        for (int age = 0; age < _weights.Length; age++)
            tellingBefore[age + 1] = tellingBefore[age] + (_weights[age] > 0 ? 1 : 0);
        int Root(int group)
        {
            while (parents[group] != group)
                group = parents[group] = parents[parents[group]];
            return group;
        }

        var (rank, reach, holder) = (0, 0, 0);
        var spans = _runs.SelectMany(
            (runs, group) => Joined(runs).Select(run => (First: tellingBefore[run.First], End: tellingBefore[run.End], Group: group))
        );
        foreach (var (first, end, group) in spans.Where(span => span.First < span.End).OrderBy(span => span.First))
        {
            if (first < reach && Root(group) != Root(holder))
                (parents[Root(group)], rank) = (Root(holder), rank + 1);
            if (end > reach)
                (reach, holder) = (end, group);
        }

        return rank;
    }

    /// <summary>The quadratic form of the groups' excess failures in the inverse covariance.</summary>
    public double ChiSquare(double[] excess, CancellationToken cancellation)
    {
        double[] own = ForEachGroup([.. _weights.Zip(_atRisk, (weight, units) => weight * units)]);

        // The matrix is singular, and a trace more on its diagonal keeps rounding from growing along that direction.
        double[] Times(double[] vector)
        {
            double[] shared = AtEachAge(vector, _weights.Length);
            for (int age = 0; age < shared.Length; age++)
                shared[age] *= _weights[age];
            return [.. ForEachGroup(shared).Select((part, group) => (1 + 1e-13) * own[group] * vector[group] - part)];
        }

        double[] RoughInverse(double[] vector) => [.. vector.Zip(own, (value, size) => size > 0 ? value / size : 0)];
        double[] solution = ConjugateGradients.Solve(Times, RoughInverse, excess, tolerance: 1e-7, 10 * excess.Length, cancellation);
        return ConjugateGradients.Dot(solution, excess);
    }

    private static CellRange[] Runs(LifetimeSample sample, double[] ages)
    {
        double[] edges = [.. sample.Failures.Times, .. sample.Running.Times, .. sample.Entries.Times],
            changes = [.. sample.Failures.Counts, .. sample.Running.Counts, .. sample.Entries.Counts.ToArray().Select(count => -count)];
        Array.Sort(edges, changes);
        List<CellRange> runs = [];
        var (units, first) = (changes.Sum(), 0);
        for (int i = 0; i < edges.Length; i++)
        {
            int end = Tally.FirstAtOrAbove(ages, Math.BitIncrement(edges[i]));
            if (end > first && units > 0)
                runs.Add(new(first, end, units));
            (units, first) = (units - changes[i], end);
        }

        return [.. runs];
    }

    /// <summary>The stretches of ages over which a group has any unit at risk.</summary>
    private static List<(int First, int End)> Joined(CellRange[] runs)
    {
        List<(int First, int End)> joined = [];
        foreach (var (first, end, _) in runs)
        {
            if (joined is [.., var last] && last.End == first)
                joined[^1] = (last.First, end);
            else
                joined.Add((first, end));
        }

        return joined;
    }

    /// <summary>At each age, the sum over the units at risk of their group's value.</summary>
    private double[] AtEachAge(double[] values, int ages)
    {
        double[] changes = new double[ages + 1],
            sums = new double[ages];
        for (int group = 0; group < _runs.Length; group++)
        {
            foreach (var (first, end, units) in _runs[group])
                (changes[first], changes[end]) = (changes[first] - units * values[group], changes[end] + units * values[group]);
        }

        double sum = 0;
        for (int age = ages - 1; age >= 0; age--)
            sums[age] = sum += changes[age + 1];
        return sums;
    }

    /// <summary>For each group, the sum over the ages of its units at risk times that age's value.</summary>
    private double[] ForEachGroup(double[] values)
    {
        double[] sums = new double[values.Length + 1];
        for (int age = 0; age < values.Length; age++)
            sums[age + 1] = sums[age] + values[age];
        return Workers.Map(_runs.Length, group =>
        {
            double sum = 0;
            foreach (var (first, end, units) in _runs[group])
                sum += units * (sums[end] - sums[first]);
            return sum;
        });
    }
}
