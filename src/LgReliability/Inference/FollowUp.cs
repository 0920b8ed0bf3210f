namespace LgReliability.Inference;

/// <summary>How long units are watched: the Kaplan–Meier curve in which the end of observation is the event, and a failure hides it.</summary>
internal sealed class FollowUp
{
    private readonly double[] _ages;

    // Sums over the first i ages of the share that ends at each, and of that share's variance.
    private readonly double[] _hazard;
    private readonly double[] _variance;

    // The same for −ln of the share that goes on.
    private readonly double[] _depth;

    public FollowUp(Observation[] units)
    {
        double[] ends = [.. units.Where(unit => unit.IsRunning).Select(unit => unit.Lower).Order()],
            failures = [.. units.Where(unit => !unit.IsRunning).Select(unit => unit.Upper).Order()],
            entries = [.. units.Select(unit => unit.Entry).Order()];
        _ages = [.. ends.Distinct()];
        (_hazard, _variance, _depth) = (new double[_ages.Length + 1], new double[_ages.Length + 1], new double[_ages.Length + 1]);
        foreach (var (i, age) in _ages.Index())
        {
            int ended = Below(ends, age),
                watched = UpTo(entries, age) - ended - UpTo(failures, age);
            double share = Math.Min((double)(UpTo(ends, age) - ended) / watched, 1);
            _hazard[i + 1] = _hazard[i] + share;
            _variance[i + 1] = _variance[i] + share * (1 - share);
            _depth[i + 1] = _depth[i] + Math.Min(-LogMath.Log1P(-share), 50);
        }
    }

    /// <summary>The number of sorted values below this one.</summary>
    public static int Below(double[] sorted, double value)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = sorted[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>When observation would have ended for a unit that was watched to this age; infinite past the last end that was seen.</summary>
    public double Draw(double age, Random random)
    {
        int first = Below(_ages, age),
            index = UpTo(_depth, _depth[first] - Math.Log(1 - random.NextDouble())) - 1;
        return index < _ages.Length ? _ages[index] : double.PositiveInfinity;
    }

    /// <summary>Whether the groups' counts of ended units scatter about this curve's by three standard errors more than chance allows.</summary>
    public bool DiffersBetween(Observation[][] groups)
    {
        double excess = 0,
            noise = 0;
        foreach (var units in groups)
        {
            double residual = 0,
                variance = 0;
            foreach (var unit in units)
            {
                int first = Below(_ages, unit.Entry),
                    end = unit.IsRunning ? UpTo(_ages, unit.Lower) : Below(_ages, unit.Upper);
                residual += (unit.IsRunning ? 1 : 0) - (_hazard[end] - _hazard[first]);
                variance += _variance[end] - _variance[first];
            }

            excess += residual * residual - variance;
            noise += variance * (2 * variance + 3);
        }

        return excess > 3 * Math.Sqrt(noise) + 1e-6;
    }

    private static int UpTo(double[] sorted, double value) => Below(sorted, Math.BitIncrement(value));
}
