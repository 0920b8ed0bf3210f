using Microsoft.Win32.SafeHandles;

namespace LgReliability.Cli;

/// <summary>Bytes that can be read several times, and by two readers at once. Standard input and pipes are first copied to a nameless temporary file.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly FileStream _file;

    public InputFile(string path, Terminal terminal)
    {
        Name = path == "-" ? "standard input" : path;
        if (path != "-" && !File.Exists(path))
            throw new UserException(Directory.Exists(path) ? $"{path} is a folder, not a file." : $"The file {path} does not exist.");

        // A spreadsheet program keeps its open file locked against anything less generous.
        var source =
            path == "-"
                ? terminal.OpenInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        _file = source is FileStream { CanSeek: true } file && path != "-" ? file : Spool(source);
        Length = _file.Length;
    }

    public string Name { get; }

    public long Length { get; }

    public Stream Open() => new View(_file.SafeFileHandle, Length);

    public byte[] Head(int count)
    {
        byte[] head = new byte[Math.Min(count, Length)];
        Open().ReadExactly(head);
        return head;
    }

    public void Dispose() => _file.Dispose();

    private static FileStream Spool(Stream source)
    {
        string path = Path.GetTempFileName();
        var copy = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        using (source)
            source.CopyTo(copy);
        copy.Flush();
        return copy;
    }

    private sealed class View(SafeFileHandle handle, long length) : Stream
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
            int read = RandomAccess.Read(handle, buffer[..(int)Math.Clamp(length - Position, 0, buffer.Length)], Position);
            Position += read;
            return read;
        }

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
    }
}
