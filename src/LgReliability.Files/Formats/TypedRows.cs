using System.Globalization;

namespace LgReliability.Files;

/// <summary>The rows of a file whose cells have types: a workbook or Parquet.</summary>
internal abstract class TypedRows(string name, string kind) : RowReader
{
    /// <summary>The libraries throw whatever they like at a damaged file.</summary>
    public static T Guarded<T>(string name, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure is not (LifetimeFileException or OperationCanceledException or ObjectDisposedException or FileNotFoundException))
        {
            throw new LifetimeFileException(
                $"{name} cannot be read as {kind}; it may be damaged, cut short or protected by a password: {Reason(failure)}",
                cause: failure
            );
        }
    }

    protected static string Reason(Exception failure) =>
        failure.GetBaseException() is var cause && cause is ArgumentException { ParamName: { } name }
            ? cause.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
            : cause.Message;

    protected override bool ReadRow()
    {
        if (Guarded(name, kind, ReadValues) is not { } values)
            return false;
        foreach (object? value in values)
            Add(Text(value), isTyped: value is not (null or string));
        Line++;
        return true;
    }

    protected abstract object?[]? ReadValues();

    private static string Text(object? value) =>
        value switch
        {
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTimeOffset date => Text(date.UtcDateTime),
            TimeSpan span => Invariant($"{(span.Ticks < 0 ? "-" : "")}{(long)span.Duration().TotalHours}:{span:mm\\:ss\\.FFFFFFF}")
                .TrimEnd('.'),
            Parquet.Data.BigDecimal number => ParquetColumns.Text(number),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
