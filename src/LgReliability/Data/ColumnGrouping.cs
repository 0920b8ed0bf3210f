using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability;

/// <summary>Turns parallel arrays into a fleet, on all cores.</summary>
internal static class ColumnGrouping
{
    private const int RowsPerWorker = 1 << 16;

    public static Fleet Group<TGroup>(double[] times, bool[] failed, TGroup[]? groups)
        where TGroup : notnull
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(failed);
        if (failed.Length != times.Length || (groups is not null && groups.Length != times.Length))
            throw new ArgumentException($"The columns differ in length: {times.Length} times, {failed.Length} events{(groups is null ? "" : $", {groups.Length} groups")}.");

        int workers = Math.Clamp(times.Length / RowsPerWorker, 1, Environment.ProcessorCount);
        Range Share(int worker) => (int)((long)times.Length * worker / workers)..(int)((long)times.Length * (worker + 1) / workers);

        // Each worker numbers the groups that it meets; the numbers are then brought into one order.
        int[] slots = groups is null ? new int[times.Length] : GC.AllocateUninitializedArray<int>(times.Length);
        int[][] fleetIndexes = new int[workers][];
        string[][] localNames = new string[workers][];
        var names = new GroupNames();
        if (groups is not null)
            Workers.For(workers, worker => localNames[worker] = Number(groups, slots, Share(worker)));
        for (int worker = 0; worker < workers; worker++)
            fleetIndexes[worker] = groups is null ? [0] : Array.ConvertAll(localNames[worker], name => names.IndexOf(name));

        var blocks = new RowBlock[workers];
        Workers.For(workers, worker => blocks[worker] = ToBlock(times, failed, slots, fleetIndexes[worker], Share(worker)));
        string?[] groupNames = names.Count > 0 ? names.ToArray() : new string?[1];
        return new Fleet(groupNames, new SortedRows(blocks, groupNames.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string[] Number<TGroup>(TGroup[] groups, int[] indexes, Range share)
        where TGroup : notnull
    {
        if (groups is string[] texts)
        {
            var textNames = new GroupNames();
            for (int row = share.Start.Value; row < share.End.Value; row++)
                indexes[row] = textNames.IndexOf(texts[row] ?? throw MissingGroup(row));
            return textNames.ToArray();
        }

        var known = new Dictionary<TGroup, int>();
        var names = new List<string>();
        for (int row = share.Start.Value; row < share.End.Value; row++)
        {
            ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(known, groups[row] ?? throw MissingGroup(row), out bool exists);
            if (!exists)
            {
                index = names.Count;
                names.Add(Convert.ToString(groups[row], CultureInfo.InvariantCulture) ?? "");
            }

            indexes[row] = index;
        }

        // Names are all that a fleet keeps, so two labels with one name would be merged without a word.
        return names.Distinct().Count() == names.Count
            ? [.. names]
            : throw new ArgumentException($"Different groups have the same text: {typeof(TGroup).Name} needs a ToString that tells them apart.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RowBlock ToBlock(double[] times, bool[] failed, int[] slots, int[] fleetIndexes, Range share)
    {
        for (int row = share.Start.Value; row < share.End.Value; row++)
        {
            if (!(times[row] >= 0 && times[row] < double.PositiveInfinity))
                throw BadTime(row, times[row]);
            slots[row] = RowBlock.Slot(fleetIndexes[slots[row]], failed[row] ? RowKind.Failure : RowKind.Running);
        }

        return new RowBlock(slots.AsMemory(share), times.AsMemory(share), null);
    }

    private static ArgumentException MissingGroup(int row) => new($"groups[{row}] is null: every unit needs a group.");

    private static ArgumentException BadTime(int row, double time) =>
        new(FormattableString.Invariant($"times[{row}] is {time}: a time must be finite and not negative."));
}
