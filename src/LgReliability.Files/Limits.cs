namespace LgReliability.Files;

/// <summary>Far above real use, and low enough that a wrong or hostile file is refused at once.</summary>
internal static class Limits
{
    public const int LineLength = 1 << 20;
    public const int Columns = 16_384;
    public const long UnpackedBytes = 1L << 30;
    public const int RowsAboveHeader = 100;

    public static void CheckColumns(string name, int count)
    {
        if (count > Columns)
            throw new LifetimeFileException(Invariant($"{name} has {count:N0} columns, and the limit is {Columns:N0}."));
    }

    public static void CheckUnpacked(string what, double bytes)
    {
        if (bytes > UnpackedBytes)
            throw new LifetimeFileException(
                Invariant($"{what} unpacks to {bytes / (1 << 20):N0} MiB, and the limit is {UnpackedBytes >> 20:N0} MiB. ")
                    + "Save the table as CSV, which is streamed."
            );
    }
}
