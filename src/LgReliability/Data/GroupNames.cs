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

    // Each name's number plus 1, at its hash or the next free place.
    private int[] _table = new int[32];

    public int Count { get; private set; }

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
        int[] table = _table;
        for (int place = Hash(name); table[place &= table.Length - 1] - 1 is >= 0 and var index; place++)
        {
            if (name.SequenceEqual(_names[index]))
                return index;
        }

        return -1;
    }

    /// <summary>Whether this very string has the number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(int number, string label) => (uint)number < (uint)_names.Length && ReferenceEquals(_names[number], label);

    public string[] ToArray() => _names[..Count];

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

    private int Add(string name)
    {
        if (Count == _names.Length)
        {
            // A collision costs a wrong guess of the processor, so the table is sparse as long as it fits the cache.
            Array.Resize(ref _names, 2 * Count);
            _table = new int[Math.Max(2 * _names.Length, Math.Min(8 * _names.Length, 1 << 16))];
            for (int index = 0; index < Count; index++)
                Enter(index);
        }

        _names[Count] = name;
        Enter(Count);
        return Count++;
    }

    private void Enter(int index)
    {
        int place = Hash(_names[index]);
        while (_table[place &= _table.Length - 1] != 0)
            place++;
        _table[place] = index + 1;
    }
}
