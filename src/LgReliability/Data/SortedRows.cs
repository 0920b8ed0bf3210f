using LgReliability.Numerics;

namespace LgReliability.Data;

/// <summary>
/// A fleet's rows after a stable counting sort by kind, then group. Each group's rows of one kind are contiguous,
/// and so are the whole fleet's, so no sample needs a copy. A group's retired units follow its running ones, since a fit takes them as one kind.
/// </summary>
internal sealed class SortedRows
{
    private readonly Positions _positions;
    private readonly int[] _starts;
    private readonly double[] _times;
    private readonly double[]? _counts;
    private double[] _ones = [];

    public SortedRows(RowBlock[] blocks, int groupCount)
    {
        var sorter = new RowSorter(blocks, _positions = new(groupCount));
        (_starts, _times, _counts) = (sorter.Starts, sorter.Times, sorter.Counts);
    }

    /// <summary>The same rows, with every age multiplied.</summary>
    public SortedRows(SortedRows rows, double factor) =>
        (_positions, _starts, _counts, _times) = (rows._positions, rows._starts, rows._counts, Array.ConvertAll(rows._times, time => time * factor));

    /// <summary>The rows of one kind, for the groups from <paramref name="first"/> up to <paramref name="end"/>. Running ones include the retired.</summary>
    public CountedTimes Of(RowKind kind, int first, int end) => Between(_positions.Of(kind, first), _positions.Of(kind, end));

    public CountedTimes InService(int group) => Between(_positions.Of(RowKind.Running, group), _positions.Of(RowKind.Retired, group));

    private CountedTimes Between(int firstPosition, int endPosition)
    {
        int start = _starts[firstPosition],
            length = _starts[endPosition] - start;
        return new(_times, _counts ?? Ones(length), start, length);
    }

    /// <summary>Samples without counts share one array of ones. A race only makes it twice.</summary>
    private double[] Ones(int length)
    {
        double[] ones = _ones;
        if (ones.Length < length)
        {
            ones = LargeArrays.Uninitialized<double>(Math.Max(length, (int)Math.Min(2L * ones.Length, _times.Length)));
            ones.AsSpan().Fill(1);
            _ones = ones;
        }

        return ones;
    }
}
