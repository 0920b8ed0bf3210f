using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        return groups switch
        {
            null or [] => Group<int>(times, failed, workers, [], () => new WholeLabels(0)),
            string[] texts => Group(times, failed, workers, texts, () => new TextLabels()),
            int[] whole when typeof(TGroup) == typeof(int) =>
                Group(times, failed, workers, whole, () => new WholeLabels(whole.Length / workers)),
            _ => Group(times, failed, workers, groups, () => new HashedLabels<TGroup>()),
        };
    }

    /// <summary>Each worker numbers the groups that it meets. The others' numbers are then translated into the first one's.</summary>
    private static Fleet Group<TGroup>(double[] times, bool[] failed, int workers, TGroup[] groups, Func<LabelNumbers<TGroup>> create)
    {
        bool isPooled = times.Length <= MostPooledRows;
        int[] slots = isPooled ? ArrayPool<int>.Shared.Rent(times.Length) : LargeArrays.Uninitialized<int>(times.Length);
        var known = new LabelNumbers<TGroup>[workers];
        Range Share(int worker) => Workers.Share(..times.Length, worker, workers);
        Workers.For(workers, worker =>
        {
            var (first, length) = Share(worker).GetOffsetAndLength(times.Length);
            var numbers = slots.AsSpan(first, length);
            known[worker] = create();
            if (FindBadTime(times.AsSpan(first, length)) is >= 0 and var bad)
                throw BadTime(first + bad, times[first + bad]);
            if (groups.Length == 0)
                numbers.Clear();
            else if (known[worker].Number(new(groups, first, length), numbers) is var done && done < length)
                throw MissingGroup(first + done);
        });

        int[]?[] translations = new int[workers][];
        for (int worker = 1; worker < workers && groups.Length > 0; worker++)
        {
            var labels = known[worker].ToArray();
            known[0].Number(labels, translations[worker] = LargeArrays.Uninitialized<int>(labels.Length));
        }

        // The first worker's rows need no translation, so each takes a part of every share.
        Workers.For(workers, worker =>
        {
            for (int share = 0; share < workers; share++)
            {
                var rows = Workers.Share(Share(share), worker, workers);
                ToSlots(slots.AsSpan(rows), failed.AsSpan(rows), translations[share]);
            }
        });

        string?[] names = groups.Length == 0 ? [null] : Names(known[0].ToArray());
        var sorted = new SortedRows([new(slots.AsMemory(0, times.Length), times)], names.Length);
        if (isPooled)
            ArrayPool<int>.Shared.Return(slots);
        return new Fleet(names, sorted);
    }

    private static string?[] Names<TGroup>(TGroup[] labels)
    {
        if (labels is string[] texts)
            return texts;
        string[] names = Array.ConvertAll(labels, label => Convert.ToString(label, CultureInfo.InvariantCulture) ?? "");

        // Names are all that a fleet keeps, so two labels with one name could not be told apart.
        return labels is int[] || names.Distinct().Count() == names.Length
            ? names
            : throw new ArgumentException(
                $"Different groups have the same text: {typeof(TGroup).Name} needs a ToString that tells them apart."
            );
    }

    /// <summary>The bits of a number from 0 up to ∞ rise with it, and searching them is vectorised. Only −0 lies outside.</summary>
    private static int FindBadTime(ReadOnlySpan<double> times)
    {
        int odd = MemoryMarshal.Cast<double, long>(times).IndexOfAnyExceptInRange(0, BitConverter.DoubleToInt64Bits(double.MaxValue));
        for (int row = odd; row >= 0 && row < times.Length; row++)
        {
            if (!(times[row] >= 0 && times[row] < double.PositiveInfinity))
                return row;
        }

        return -1;
    }

    /// <summary>Which rows failed cannot be predicted, so the kind is computed without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToSlots(Span<int> groups, ReadOnlySpan<bool> failed, int[]? translation)
    {
        for (int i = 0; i < groups.Length; i++)
            groups[i] = RowBlock.Slot(translation?[groups[i]] ?? groups[i], RowKind.Running - Convert.ToInt32(failed[i]));
    }

    private static ArgumentException MissingGroup(int row) => new($"groups[{row}] is null: every unit needs a group.");

    private static ArgumentException BadTime(int row, double time) =>
        new(FormattableString.Invariant($"times[{row}] is {time}: a time must be finite and not negative."));
}
