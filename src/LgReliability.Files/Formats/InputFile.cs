using Microsoft.Win32.SafeHandles;

namespace LgReliability.Files;

internal readonly record struct ByteRange(long Start, long End);

/// <summary>
/// Bytes that can be read several times, and by two readers at once. A file is opened anew for each, so that nothing stays open between
/// passes. A stream or a pipe is first copied to a nameless temporary file.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private const int SignLength = 4096;

    private readonly string? _path;
    private readonly FileStream? _copy;
    private readonly byte[] _sign = [];

    public InputFile(string path, LifetimeFileOptions options)
    {
        (Name, Options) = (options.Name ?? path, options);
        if (!File.Exists(path))
            throw new FileNotFoundException(
                Directory.Exists(path) ? $"{path} is a folder, not a file." : $"The file {path} does not exist.",
                path
            );
        using var file = OpenShared(path);
        if (file.CanSeek)
            (_path, Length, _sign) = (Path.GetFullPath(path), file.Length, Sign(file, file.Length));
        else
            Length = (_copy = Spool(file)).Length;
    }

    public InputFile(Stream stream, LifetimeFileOptions options)
    {
        (Name, Options) = (options.Name ?? (stream as FileStream)?.Name ?? "the stream", options);
        Length = (_copy = Spool(stream)).Length;
    }

    public string Name { get; }

    public LifetimeFileOptions Options { get; }

    public long Length { get; }

    /// <summary>Opens the bytes of a part, or all.</summary>
    public Stream Open(ByteRange? part = null)
    {
        var (start, end) = part ?? new(0, Length);
        if (_path is null)
            return new View(_copy!.SafeFileHandle, start, end - start, owner: null);
        var file = OpenShared(_path);
        if (file.Length >= Length && Sign(file, Length).AsSpan().SequenceEqual(_sign))
            return new View(file.SafeFileHandle, start, end - start, owner: file);
        file.Dispose();
        throw new LifetimeFileException($"{Name} has changed since it was first read. Read it again.");
    }

    public byte[] Head(int count)
    {
        byte[] head = new byte[Math.Min(count, Length)];
        using var stream = Open();
        stream.ReadExactly(head);
        return head;
    }

    public void Dispose() => _copy?.Dispose();

    /// <summary>A spreadsheet program keeps its open file locked against anything less generous.</summary>
    private static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>The first and last bytes, which stay as they are when a log grows, and hardly ever when a file is replaced.</summary>
    private static byte[] Sign(FileStream file, long length)
    {
        int half = (int)Math.Min(SignLength, length);
        byte[] sign = new byte[2 * half];
        RandomAccess.Read(file.SafeFileHandle, sign.AsSpan(0, half), 0);
        RandomAccess.Read(file.SafeFileHandle, sign.AsSpan(half), length - half);
        return sign;
    }

    private FileStream Spool(Stream source)
    {
        string path = Path.GetTempFileName();
        var copy = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        try
        {
            File.Delete(path);
            byte[] buffer = new byte[1 << 16];
            for (int length; (length = source.Read(buffer)) > 0;)
            {
                Options.CancellationToken.ThrowIfCancellationRequested();
                copy.Write(buffer, 0, length);
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private sealed class View(SafeFileHandle handle, long start, long length, FileStream? owner) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        // A log that grows meanwhile is read to the same end each time.
        public override int Read(Span<byte> buffer)
        {
            int read = RandomAccess.Read(handle, buffer[..(int)Math.Clamp(length - Position, 0, buffer.Length)], start + Position);
            Position += read;
            return read;
        }

        // Parquet.Net reads only asynchronously, and each of its small reads would otherwise change threads.
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));

        public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            Task.FromResult(Read(buffer, offset, count));

        public override long Seek(long offset, SeekOrigin origin) =>
            Position =
                offset
                + (
                    origin == SeekOrigin.Begin ? 0
                    : origin == SeekOrigin.End ? length
                    : Position
                );

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            owner?.Dispose();
            base.Dispose(disposing);
        }
    }
}
