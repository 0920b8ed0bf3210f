namespace LgReliability.Files;

/// <summary>What has been said about a file. Every pass finds the same things, and each is said once.</summary>
internal sealed class Notes(Action<string>? listener)
{
    private readonly Lock _lock = new();
    private readonly List<string> _notes = [];
    private readonly HashSet<string> _said = [];

    public void Add(string note)
    {
        lock (_lock)
        {
            if (!_said.Add(note))
                return;
            _notes.Add(note);
        }

        listener?.Invoke(note);
    }

    public string[] ToArray()
    {
        lock (_lock)
            return [.. _notes];
    }
}
