namespace LgReliability.Catalog;

/// <summary>A private copy of a DLL in a temporary folder, among links to its neighbours. It is deleted when collected, or at exit.</summary>
internal sealed class StandIn
{
    private readonly EventHandler _delete;

    private StandIn(string file)
    {
        string folder = Directory.CreateTempSubdirectory("lgreliability-").FullName;
        _delete = (_, _) => Delete(folder);
        AppDomain.CurrentDomain.ProcessExit += _delete;
        Location = Path.Combine(folder, Path.GetFileName(file));
        File.Copy(file, Location);
        foreach (var neighbour in Directory.GetParent(file)!.EnumerateFileSystemInfos().Where(other => other.FullName != file))
        {
            string link = Path.Combine(folder, neighbour.Name);
            _ = neighbour is DirectoryInfo ? Directory.CreateSymbolicLink(link, neighbour.FullName) : File.CreateSymbolicLink(link, neighbour.FullName);
        }
    }

    ~StandIn()
    {
        AppDomain.CurrentDomain.ProcessExit -= _delete;
        _delete?.Invoke(null, EventArgs.Empty);
    }

    public string Location { get; }

    /// <summary>Null where the process may not write a temporary folder or make links.</summary>
    public static StandIn? For(string file)
    {
        try
        {
            return new(file);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Delete(string folder)
    {
        try
        {
            // This removes the links, and does not follow them.
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Windows locks a loaded DLL, and a temporary file that stays does no harm.
        }
    }
}
