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
        catch (Exception failure) when (failure is not (LifetimeFileException or OperationCanceledException or ObjectDisposedException or FileNotFoundException))
        {
            var cause = failure.GetBaseException();
            string reason = cause.Message.Replace($" (Parameter '{(cause as ArgumentException)?.ParamName}')", "", StringComparison.Ordinal);
            throw new LifetimeFileException(
                $"{name} cannot be read as {kind}; it may be damaged, cut short or protected by a password: {reason}",
                cause: failure
            );
        }
    }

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
            decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
