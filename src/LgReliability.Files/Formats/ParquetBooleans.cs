using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Parquet.Meta;
using Snappier;
using ZstdSharp;

namespace LgReliability.Files;

/// <summary>
/// Reads a chunk of Booleans from its pages. Parquet.Net 6.1 decodes those in run-length encoding, Arrow's default for pages of
/// version 2, as all false, and its readers of page headers and codecs are internal.
/// </summary>
internal static class ParquetBooleans
{
    // The ids of the fields of PageHeader, and of the two headers of data within it, in parquet.thrift.
    private const int PageKind = 1,
        UnpackedSize = 2,
        PackedSize = 3;
    private const int ValuesV1 = 501,
        EncodingV1 = 502;
    private const int ValuesV2 = 801,
        EncodingV2 = 804,
        LevelBytesV2 = 805,
        IsPackedV2 = 807;

    public static bool?[] Read(Stream file, ColumnMetaData chunk, bool isNullable, int rows)
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        bool?[] cells = new bool?[rows];
        file.Position = chunk.DataPageOffset;
        for (int done = 0; done < rows;)
        {
            Dictionary<int, int> header = [];
            ReadStruct(reader, header, prefix: 0, depth: 0);
            Limits.CheckUnpacked("A page of Booleans", Math.Max(header[UnpackedSize], header[PackedSize]));
            byte[] page = reader.ReadBytes(header[PackedSize]);
            done += ReadPage(header, page, chunk.Codec, isNullable, cells.AsSpan(done));
        }

        return cells;
    }

    private static int ReadPage(Dictionary<int, int> header, byte[] page, CompressionCodec codec, bool isNullable, Span<bool?> cells)
    {
        bool isV2 = header[PageKind] == (int)PageType.DATA_PAGE_V2;
        int count = header[isV2 ? ValuesV2 : ValuesV1],
            levelBytes = isV2 ? header[LevelBytesV2] : 0;
        cells = cells[..count];

        // Version 2 leaves the levels, which tell the nulls, unpacked. Version 1 packs them with the values, after their length.
        byte[] levels = page[..levelBytes],
            values = header.GetValueOrDefault(IsPackedV2, 1) == 0 || page.Length == levelBytes
                ? page[levelBytes..]
                : Unpack(codec, page[levelBytes..], header[UnpackedSize] - levelBytes);
        if (!isV2 && isNullable)
        {
            int end = 4 + BinaryPrimitives.ReadInt32LittleEndian(values);
            (levels, values) = (values[4..end], values[end..]);
        }

        using var isPresent = (isNullable ? Runs(levels) : Enumerable.Repeat(true, count)).GetEnumerator();
        using var bits = (
            (Encoding)header[isV2 ? EncodingV2 : EncodingV1] switch
            {
                Encoding.RLE => Runs([.. values.Skip(4)]),
                Encoding.PLAIN => Bits(values),
                var other => throw new InvalidDataException($"Booleans in {other} encoding are not known."),
            }
        ).GetEnumerator();
        foreach (ref bool? cell in cells)
            cell = Next(isPresent) ? Next(bits) : null;
        return count;
    }

    private static bool Next(IEnumerator<bool> bits) =>
        bits.MoveNext() ? bits.Current : throw new InvalidDataException("A page ends too soon.");

    private static IEnumerable<bool> Bits(byte[] bytes) =>
        bytes.SelectMany(eight => Enumerable.Range(0, 8), (eight, bit) => (eight >> bit & 1) == 1);

    /// <summary>The hybrid of runs and packed bits, one bit wide.</summary>
    private static IEnumerable<bool> Runs(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        while (reader.BaseStream.Position < bytes.Length)
        {
            int head = reader.Read7BitEncodedInt();
            foreach (
                bool bit in head % 2 == 1
                    ? Bits(reader.ReadBytes(Math.Min(head / 2, bytes.Length)))
                    : Enumerable.Repeat(reader.ReadByte() == 1, head / 2)
            )
                yield return bit;
        }
    }

    private static byte[] Unpack(CompressionCodec codec, byte[] packed, int size)
    {
        byte[] bytes = new byte[size];
        int Inflate(Stream stream)
        {
            using (stream)
                return stream.ReadAtLeast(bytes, size, throwOnEndOfStream: false);
        }

        int length = codec switch
        {
            CompressionCodec.UNCOMPRESSED => Inflate(new MemoryStream(packed)),
            CompressionCodec.SNAPPY => Snappy.Decompress(packed, bytes),
            CompressionCodec.GZIP => Inflate(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)),
            CompressionCodec.BROTLI => Inflate(new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress)),
            CompressionCodec.ZSTD => Inflate(new DecompressionStream(new MemoryStream(packed))),
            CompressionCodec.LZ4_RAW or CompressionCodec.LZ4 => LZ4Codec.Decode(packed, bytes),
            _ => throw new InvalidDataException($"The compression {codec} is not known."),
        };
        return length == size ? bytes : throw new InvalidDataException("A page does not unpack to its stated size.");
    }

    /// <summary>
    /// Collects the integers and Booleans of a struct in Thrift's compact protocol. A nested field's id follows its parent's.
    /// </summary>
    private static void ReadStruct(BinaryReader reader, Dictionary<int, int> fields, int prefix, int depth)
    {
        int ZigZag() => reader.Read7BitEncodedInt64() is var value ? (int)(value >>> 1 ^ -(value & 1)) : 0;
        for (int id = 0, head; (head = reader.ReadByte()) != 0;)
        {
            id = head >> 4 == 0 ? ZigZag() : id + (head >> 4);
            switch (head & 15)
            {
                case 1 or 2:
                    fields[prefix + id] = 2 - (head & 15);
                    break;
                case 4 or 5 or 6:
                    fields[prefix + id] = ZigZag();
                    break;
                case 8:
                    reader.BaseStream.Position = (uint)reader.Read7BitEncodedInt() + reader.BaseStream.Position;
                    break;
                case 12 when depth < 3:
                    ReadStruct(reader, fields, 100 * (prefix + id), depth + 1);
                    break;
                default:
                    throw new InvalidDataException("A page's header is not known.");
            }
        }
    }
}
