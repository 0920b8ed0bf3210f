namespace LgReliability.Data;

internal enum RowKind
{
    Failure,
    Running,
    Retired,
    Entry,
}

/// <summary>A run of rows in the order given.</summary>
/// <param name="Slots">Each row's group and kind, from <see cref="Slot"/>.</param>
/// <param name="Times">Each row's age.</param>
/// <param name="Counts">Each row's units; empty where all are 1.</param>
/// <param name="Groups">The fleet's number for each group of the slots, where whoever gathered the rows had numbers of its own.</param>
internal readonly record struct RowBlock(
    ReadOnlyMemory<int> Slots,
    ReadOnlyMemory<double> Times,
    ReadOnlyMemory<double> Counts = default,
    int[]? Groups = null
)
{
    public const int KindBits = 2;
    public const int Kinds = 1 << KindBits;

    public int Length => Slots.Length;

    public static int Slot(int group, RowKind kind) => group * Kinds + (int)kind;

    public RowBlock Slice(int start, int length) =>
        new(Slots.Slice(start, length), Times.Slice(start, length), Counts.IsEmpty ? default : Counts.Slice(start, length), Groups);
}
