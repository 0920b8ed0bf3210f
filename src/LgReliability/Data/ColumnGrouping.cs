using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Data;

/// <summary>Turns parallel arrays into a fleet, on all cores.</summary>
internal static class ColumnGrouping
{
    private const int RowsPerWorker = 1 << 16;

    /// <summary>Touching fresh memory costs as much as the sort, so scratch space is pooled, up to a size that is harmless to keep.</summary>
    private const int MostPooledRows = 1 << 22;

    public static Fleet Group<TGroup>(double[] times, bool[] failed, TGroup[]? groups)
        where TGroup : notnull
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(failed);
        if (failed.Length != times.Length || (groups is not null && groups.Length != times.Length))
            throw new ArgumentException(
                $"The columns differ in length: {times.Length} times, {failed.Length} events{(groups is null ? "" : $", {groups.Length} groups")}."
            );

        int workers = Math.Clamp(times.Length / RowsPerWorker, 1, Environment.ProcessorCount);
        Range Share(int worker) => (int)((long)times.Length * worker / workers)..(int)((long)times.Length * (worker + 1) / workers);

        bool isPooled = times.Length <= MostPooledRows;
        int[] slots = isPooled ? ArrayPool<int>.Shared.Rent(times.Length) : GC.AllocateUninitializedArray<int>(times.Length);
        var (names, renumberings) = groups switch
        {
            null or [] => ([null], null),
            string[] texts => Number(texts, () => new TextLabels(), slots, workers, Share),
            int[] whole when typeof(TGroup) == typeof(int) => Number(whole, () => new WholeLabels(whole.Length / workers), slots, workers, Share),
            _ => Number(groups, () => new HashedLabels<TGroup>(), slots, workers, Share),
        };
        var blocks = new RowBlock[workers];
        Workers.For(workers, worker => blocks[worker] = ToBlock(times, failed, slots, renumberings?[worker], Share(worker)));
        var rows = new SortedRows(blocks, names.Length);
        if (isPooled)
            ArrayPool<int>.Shared.Return(slots);
        return new Fleet(names, rows);
    }

    /// <summary>Each worker numbers the groups that it meets. The others' numbers are then translated into the first one's.</summary>
    private static (string?[] Names, int[][]? Renumberings) Number<TGroup>(
        TGroup[] groups,
        Func<LabelNumbers<TGroup>> create,
        int[] indexes,
        int workers,
        Func<int, Range> share
    )
    {
        var known = new LabelNumbers<TGroup>[workers];
        Workers.For(workers, worker =>
        {
            var (first, length) = share(worker).GetOffsetAndLength(groups.Length);
            if ((known[worker] = create()).Number(new(groups, first, length), indexes.AsSpan(first)) is var done && done < length)
                throw MissingGroup(first + done);
        });

        int[][] renumberings = new int[workers][];
        for (int worker = 0; worker < workers; worker++)
        {
            var labels = known[worker].ToArray();
            known[0].Number(labels, renumberings[worker] = new int[labels.Length]);
        }

        string[] names = Array.ConvertAll(known[0].ToArray(), group => group as string ?? Convert.ToString(group, CultureInfo.InvariantCulture) ?? "");

        // Names are all that a fleet keeps, so two labels with one name could not be told apart.
        return groups is string[] or int[] || names.Distinct().Count() == names.Length
            ? (names, renumberings)
            : throw new ArgumentException(
                $"Different groups have the same text: {typeof(TGroup).Name} needs a ToString that tells them apart."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RowBlock ToBlock(double[] times, bool[] failed, int[] slots, int[]? renumbering, Range share)
    {
        for (int row = share.Start.Value, end = share.End.Value; row < end; row++)
        {
            if (!(times[row] >= 0 && times[row] < double.PositiveInfinity))
                throw BadTime(row, times[row]);

            // Which rows failed cannot be predicted, so the kind is computed without a branch.
            var kind = RowKind.Running - Convert.ToInt32(failed[row]);
            slots[row] = RowBlock.Slot(renumbering?[slots[row]] ?? 0, kind);
        }

        return new RowBlock(slots.AsMemory(share), times.AsMemory(share), null);
    }

    private static ArgumentException MissingGroup(int row) => new($"groups[{row}] is null: every unit needs a group.");

    private static ArgumentException BadTime(int row, double time) =>
        new(FormattableString.Invariant($"times[{row}] is {time}: a time must be finite and not negative."));
}
