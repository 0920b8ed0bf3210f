using System.Globalization;

namespace LgReliability.Cli;

/// <summary>The rows of a file whose cells have types: a workbook or Parquet.</summary>
internal abstract class TypedRows(string name, string kind) : RowReader
{
    private object?[] _values = [];
    private string?[] _texts = [];

    public override ReadOnlySpan<char> this[int column] => column >= Count ? default : _texts[column] ??= Text(_values[column]);

    /// <summary>The libraries throw whatever they like at a damaged file.</summary>
    public static T Guarded<T>(string name, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (UserException or OperationCanceledException))
        {
            throw new UserException($"{name} cannot be read as {kind}; it may be damaged, cut short or protected by a password: {failure.GetBaseException().Message}");
        }
    }

    public override bool IsTyped(int column) => column < Count && _values[column] is not (null or string);

    public override bool MoveNext()
    {
        if (Guarded(name, kind, ReadRow) is not { } values)
            return false;
        (_values, _texts, Count) = (values, new string?[values.Length], values.Length);
        Line++;
        return true;
    }

    protected abstract object?[]? ReadRow();

    private static string Text(object? value) => value switch
    {
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTimeOffset date => Text(date.UtcDateTime),
        decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
