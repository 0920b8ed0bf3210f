using System.Collections;

namespace LgReliability.Cli;

/// <summary>Named values in order, to be written as JSON or CSV. A value is text, a number, a Boolean, null, a record, or a sequence of them.</summary>
internal sealed class Record : IEnumerable<(string Name, object? Value)>
{
    private readonly List<(string Name, object? Value)> _fields = new(capacity: 8);

    public static Record Of(IEnumerable<string> names, IEnumerable<object?> values)
    {
        Record record = [];
        record._fields.AddRange(names.Zip(values));
        return record;
    }

    public void Add(string name, object? value) => _fields.Add((name, value));

    /// <summary>Names the failure mode, after the group.</summary>
    public Record OfMode(string? mode)
    {
        _fields.Insert(_fields.FindIndex(field => field.Name == "group") + 1, ("mode", mode));
        return this;
    }

    /// <summary>The values that fit a cell, with the names of nested ones joined by points.</summary>
    public void Flatten(Action<string, object?> take, string prefix = "")
    {
        foreach (var (name, value) in _fields)
        {
            if (value is Record inner)
                inner.Flatten(take, $"{prefix}{name}.");
            else if (value is string or not IEnumerable)
                take(prefix + name, value);
        }
    }

    public IEnumerator<(string Name, object? Value)> GetEnumerator() => _fields.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
