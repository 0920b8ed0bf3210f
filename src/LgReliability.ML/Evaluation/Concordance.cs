namespace LgReliability.ML;

/// <summary>
/// Harrell's index in n log n. A pair counts if one unit had failed by an age at which the other was watched and working.
/// Going from the oldest age down, a Fenwick tree holds the units at risk by the rank of their predicted life.
/// </summary>
internal static class Concordance
{
    /// <summary>
    /// The order of things at one age, on the way down. A unit that was last seen there outlived those that failed there; one that
    /// entered there did not; and of two that failed at the same age, neither did.
    /// </summary>
    private enum Step
    {
        LastSeenWorking,
        Entered,
        Failed,
        WorkedUntilThen,
    }

    /// <summary>Null if no pair counts.</summary>
    public static double? Of(List<Outcome> outcomes, CancellationToken cancellationToken)
    {
        int[] ranks = Ranks([.. outcomes.Select(outcome => outcome.Median)]);
        List<(double MinusAge, Step Step, int Row)> steps = new(2 * outcomes.Count);
        foreach (var (row, (life, _, _)) in outcomes.Index())
        {
            steps.Add((-life.Lower, life.IsExact ? Step.WorkedUntilThen : Step.LastSeenWorking, row));
            if (!life.IsRunning)
                steps.Add((-life.Upper, Step.Failed, row));
            if (life.Entry > 0)
                steps.Add((-life.Entry, Step.Entered, row));
        }

        cancellationToken.ThrowIfCancellationRequested();
        steps.Sort(static (one, other) => one.MinusAge != other.MinusAge ? one.MinusAge.CompareTo(other.MinusAge) : one.Step - other.Step);
        cancellationToken.ThrowIfCancellationRequested();

        long[] tree = new long[ranks.Length + 1];
        double UpTo(int rank)
        {
            long sum = 0;
            for (int node = rank + 1; node > 0; node &= node - 1)
                sum += tree[node];
            return sum;
        }

        double right = 0,
            pairs = 0;
        foreach (var (_, step, row) in steps)
        {
            long count = outcomes[row].Life.Count;
            if (step == Step.Failed)
            {
                double atRisk = UpTo(ranks.Length - 1);
                right += count * (atRisk - (UpTo(ranks[row]) + UpTo(ranks[row] - 1)) / 2);
                pairs += count * atRisk;
                continue;
            }

            for (int node = ranks[row] + 1; node < tree.Length; node += node & -node)
                tree[node] += step == Step.Entered ? -count : count;
        }

        return pairs > 0 ? right / pairs : null;
    }

    /// <summary>Equal values get one rank.</summary>
    private static int[] Ranks(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)],
            ranks = new int[values.Length];
        Array.Sort(values, order);
        for (int i = 1; i < order.Length; i++)
            ranks[order[i]] = values[i] == values[i - 1] ? ranks[order[i - 1]] : i;
        return ranks;
    }
}
