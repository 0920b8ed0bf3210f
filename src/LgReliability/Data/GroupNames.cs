using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Data;

/// <summary>
/// Numbers names in the order in which they first appear. Every row of a fleet is looked up here, so it is an open table whose search
/// is inlined, where a dictionary would make three calls. Any number of threads may search it while none adds.
/// </summary>
internal sealed class GroupNames
{
    // Unknown to whoever wrote the names, so that they cannot be made to collide.
    private readonly ulong _seed = (ulong)Random.Shared.NextInt64();
    private readonly ulong _secret = (ulong)Random.Shared.NextInt64();

    private string[] _names = new string[4];

    // For each name its number, its length and its letters, packed so that a search waits for memory twice, and not three times.
    private int[] _entries = new int[32];
    private int _end = 1;

    // Where each entry starts, at the name's hash or the next free place; 0 for none.
    private int[] _table = new int[32];

    public int Count { get; private set; }

    public ReadOnlySpan<string> Known => new(_names, 0, Count);

    /// <summary>The name's number, which is the next if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(string name) => Find(name) is >= 0 and var index ? index : Add(name);

    /// <inheritdoc cref="IndexOf(string)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(ReadOnlySpan<char> name) => Find(name) is >= 0 and var index ? index : Add(name.ToString());

    /// <summary>The name's number, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<char> name)
    {
        var (table, entries) = (_table, _entries);
        for (int place = Hash(name); table[place &= table.Length - 1] is > 0 and var entry; place++)
        {
            if (name.SequenceEqual(Letters(entries, entry)))
                return entries[entry];
        }

        return -1;
    }

    public string[] ToArray() => _names[..Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<char> Letters(int[] entries, int entry) =>
        MemoryMarshal.Cast<int, char>(entries.AsSpan(entry + 2, (entries[entry + 1] + 1) / 2))[..entries[entry + 1]];

    private static int Size(int length) => 2 + (length + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Hash(ReadOnlySpan<char> name)
    {
        var bytes = MemoryMarshal.AsBytes(name);
        ulong hash = _seed + (ulong)name.Length;
        if (bytes.Length < sizeof(ulong))
            return (int)Mix(hash, name.IsEmpty ? 0 : ((ulong)name[0] << 32) | ((ulong)name[name.Length / 2] << 16) | name[^1]);
        for (; bytes.Length > 2 * sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            hash = Mix(hash, MemoryMarshal.Read<ulong>(bytes));
        return (int)Mix(hash ^ MemoryMarshal.Read<ulong>(bytes), MemoryMarshal.Read<ulong>(bytes[^sizeof(ulong)..]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Mix(ulong hash, ulong letters) => Math.BigMul(hash, letters ^ _secret, out ulong low) ^ low;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Add(string name)
    {
        if (Count == _names.Length)
        {
            // A collision costs a wrong guess of the processor, so a small table is sparse.
            Array.Resize(ref _names, 2 * Count);
            _table = new int[Math.Max(2 * _names.Length, Math.Min(8 * _names.Length, 1 << 14))];
            for (int entry = 1; entry < _end; entry += Size(_entries[entry + 1]))
                Enter(entry);
        }

        int end = checked(_end + Size(name.Length));
        if (end > _entries.Length)
            Array.Resize(ref _entries, (int)Math.Min(2L * end, Array.MaxLength));
        (_entries[_end], _entries[_end + 1], _names[Count]) = (Count, name.Length, name);
        name.CopyTo(Letters(_entries, _end));
        Enter(_end);
        _end = end;
        return Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int entry)
    {
        int place = Hash(Letters(_entries, entry));
        while (_table[place &= _table.Length - 1] != 0)
            place++;
        _table[place] = entry;
    }
}
