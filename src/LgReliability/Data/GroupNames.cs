namespace LgReliability.Data;

/// <summary>Numbers group names in the order in which they first appear.</summary>
internal sealed class GroupNames
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indexes = new Dictionary<string, int>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public int Count => _indexes.Dictionary.Count;

    public int IndexOf(ReadOnlySpan<char> name) => _indexes.TryGetValue(name, out int index) ? index : _indexes[name] = Count;

    public string[] ToArray()
    {
        string[] names = new string[Count];
        foreach (var (name, index) in _indexes.Dictionary)
            names[index] = name;
        return names;
    }
}
