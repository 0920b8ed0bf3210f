namespace LgReliability.Nonparametric;

/// <summary>Ages in order, for counting the units beyond any age.</summary>
internal sealed class Tally
{
    private readonly double[] _ages;
    private readonly double[] _unitsFrom;

    public Tally(CountedTimes rows)
    {
        _ages = rows.Times.ToArray();
        _unitsFrom = [.. rows.Counts, 0];
        _ages.AsSpan().Sort(_unitsFrom.AsSpan(0, _ages.Length));
        for (int i = _ages.Length - 1; i >= 0; i--)
            _unitsFrom[i] += _unitsFrom[i + 1];
    }

    public IEnumerable<double> DistinctAges => _ages.Where((age, i) => i == 0 || age != _ages[i - 1]);

    /// <summary>The units at this age or above.</summary>
    public double From(double age) => _unitsFrom[FirstAtOrAbove(_ages, age)];

    /// <summary>The same at each of some ascending ages, in one pass.</summary>
    public double[] From(double[] ages)
    {
        double[] units = new double[ages.Length];
        for (int i = 0, first = 0; i < ages.Length; i++)
        {
            while (first < _ages.Length && _ages[first] < ages[i])
                first++;
            units[i] = _unitsFrom[first];
        }

        return units;
    }

    /// <summary>Each distinct age, and the units at it.</summary>
    public (double[] Ages, double[] Units) Distinct()
    {
        double[] ages = [.. DistinctAges],
            units = From(ages);
        for (int i = 1; i < units.Length; i++)
            units[i - 1] -= units[i];
        return (ages, units);
    }

    public double At(double age) => From(age) - From(Math.BitIncrement(age));

    public static int FirstAtOrAbove(double[] ascending, double value)
    {
        int low = 0,
            high = ascending.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = ascending[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
