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
/// <param name="Counts">Each row's units, or null where all are 1.</param>
internal readonly record struct RowBlock(ReadOnlyMemory<int> Slots, ReadOnlyMemory<double> Times, double[]? Counts)
{
    public const int Kinds = 4;

    public static int Slot(int group, RowKind kind) => group * Kinds + (int)kind;
}
