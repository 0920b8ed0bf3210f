using System.Numerics;
using Microsoft.ML;

namespace LgReliability.ML;

/// <summary>Reads a column of any numeric type, or a Boolean one, as one type.</summary>
internal static class NumberReader
{
    public static ValueGetter<T> For<T>(DataViewRow row, DataViewSchema.Column column)
        where T : INumber<T> =>
        Type.GetTypeCode(column.Type.RawType) switch
        {
            _ when column.Type.RawType == typeof(T) => row.GetGetter<T>(column),
            TypeCode.Boolean => FromBoolean<T>(row.GetGetter<bool>(column)),
            TypeCode.Single => Converted<float, T>(row, column),
            TypeCode.Double => Converted<double, T>(row, column),
            TypeCode.SByte => Converted<sbyte, T>(row, column),
            TypeCode.Byte => Converted<byte, T>(row, column),
            TypeCode.Int16 => Converted<short, T>(row, column),
            TypeCode.UInt16 => Converted<ushort, T>(row, column),
            TypeCode.Int32 => Converted<int, T>(row, column),
            TypeCode.UInt32 => Converted<uint, T>(row, column),
            TypeCode.Int64 => Converted<long, T>(row, column),
            _ => Converted<ulong, T>(row, column),
        };

    public static T Read<T>(this ValueGetter<T> getter)
        where T : struct
    {
        T value = default;
        getter(ref value);
        return value;
    }

    private static ValueGetter<T> FromBoolean<T>(ValueGetter<bool> getter)
        where T : INumber<T> => (ref value) => value = getter.Read() ? T.One : T.Zero;

    private static ValueGetter<T> Converted<TSource, T>(DataViewRow row, DataViewSchema.Column column)
        where TSource : struct, INumber<TSource>
        where T : INumber<T>
    {
        var getter = row.GetGetter<TSource>(column);
        return (ref value) => value = T.CreateTruncating(getter.Read());
    }
}
