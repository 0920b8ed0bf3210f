using System.Numerics;
using Parquet;
using Parquet.Data;
using Parquet.Meta;
using Parquet.Schema;

namespace LgReliability.Files;

/// <summary>Reads one column of a row group, with the values that .NET's own types cannot hold.</summary>
internal static class ParquetColumns
{
    public static async Task<Array> ReadAsync(ParquetRowGroupReader group, DataField field, InputFile file)
    {
        var chunk = group.GetMetadata(field)!.MetaData!;
        if (field.ClrType == typeof(bool) && chunk.Encodings.Contains(Encoding.RLE))
        {
            using var stream = file.Open();
            return ParquetBooleans.Read(stream, chunk, field.IsNullable, (int)group.RowCount);
        }

        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return texts;
        }

        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            // Older writers store text as bytes without saying so.
            byte[]?[] bytes = new byte[group.RowCount][];
            await group.ReadAsync(field, bytes.AsMemory());
            return Array.ConvertAll(bytes, cell => cell is null ? null
                : System.Text.Unicode.Utf8.IsValid(cell) ? System.Text.Encoding.UTF8.GetString(cell)
                : Convert.ToHexString(cell));
        }

        if (field.ClrType == typeof(DateTime) && TicksPerStep(field.SchemaElement!) is { } ticks)
            return await DatesAsync(group, field, ticks);
        var read = ((Func<ParquetRowGroupReader, DataField, Task<Array>>)ReadStructsAsync<int>)
            .Method.GetGenericMethodDefinition()
            .MakeGenericMethod(field.ClrType);
        return await (Task<Array>)read.Invoke(null, [group, field])!;
    }

    /// <summary>A decimal of any width, without its trailing zeros.</summary>
    public static string Text(BigDecimal number)
    {
        string digits = BigInteger
            .Abs(number.UnscaledValue)
            .ToString(System.Globalization.CultureInfo.InvariantCulture)
            .PadLeft(number.Scale + 1, '0');
        return $"{(number.UnscaledValue < 0 ? "-" : "")}{digits[..^number.Scale]}.{digits[^number.Scale..].TrimEnd('0')}".TrimEnd('.');
    }

    private static async Task<Array> ReadStructsAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var values = new T[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            return values;
        }

        var nullable = new T?[group.RowCount];
        await group.ReadAsync(field, nullable.AsMemory());
        return nullable;
    }

    private static decimal? TicksPerStep(SchemaElement column) =>
        column switch
        {
            { Type: Parquet.Meta.Type.INT32 } => TimeSpan.TicksPerDay,
            { Type: not Parquet.Meta.Type.INT64 } => null,
            { LogicalType.TIMESTAMP.Unit.NANOS: not null } => 0.01m,
            { LogicalType.TIMESTAMP.Unit.MICROS: not null } or { ConvertedType: ConvertedType.TIMESTAMP_MICROS } =>
                TimeSpan.TicksPerMicrosecond,
            _ => TimeSpan.TicksPerMillisecond,
        };

    /// <summary>
    /// Databases store an infinite date as the greatest integer, so dates are read as integers, and held to the calendar's ends.
    /// </summary>
    private static async Task<DateTime?[]> DatesAsync(ParquetRowGroupReader group, DataField field, decimal ticksPerStep)
    {
        var stored = field.SchemaElement!.Type == Parquet.Meta.Type.INT32 ? typeof(int) : typeof(long);
        var plain = new ParquetSchema(new DataField(field.Name, stored, field.IsNullable)).DataFields[0];
        var steps = await (stored == typeof(int) ? ReadStructsAsync<int>(group, plain) : ReadStructsAsync<long>(group, plain));
        var dates = new DateTime?[steps.Length];
        for (int i = 0; i < dates.Length; i++)
        {
            dates[i] = Convert.ToInt64(steps.GetValue(i) ?? long.MinValue, null) switch
            {
                long.MinValue => null,
                long.MaxValue => DateTime.MaxValue.Date,
                var step => new DateTime((long)Math.Clamp(DateTime.UnixEpoch.Ticks + step * ticksPerStep, 0, DateTime.MaxValue.Date.Ticks)),
            };
        }

        return dates;
    }
}
