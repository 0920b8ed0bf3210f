namespace LgReliability.Hosting;

/// <summary>Writes a file so that it appears whole or not at all.</summary>
public static class AtomicFile
{
    /// <summary>Lets <paramref name="write"/> fill a draft, which then takes the file's place. If that throws, the file stays as it was.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        // A link keeps pointing where it did, and a device or a pipe cannot be replaced by a rename.
        var target = new FileInfo(path);
        if (
            target.FullName.StartsWith("/dev/", StringComparison.Ordinal)
            && !target.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal)
        )
        {
            using var device = File.Open(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        string destination = target.LinkTarget is null ? target.FullName : target.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string folder = Path.GetDirectoryName(destination)!,
            draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        if (!Directory.Exists(folder))
            throw new DirectoryNotFoundException($"The folder for '{path}' does not exist.");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(destination))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(destination));
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, destination, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
