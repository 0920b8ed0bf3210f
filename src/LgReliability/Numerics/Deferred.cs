namespace LgReliability.Numerics;

/// <summary>A value that is made when first asked for, as with <see cref="Lazy{T}"/>. Making it can be cancelled, and is then left to the next caller.</summary>
internal sealed class Deferred<T>
    where T : class
{
    private readonly Lock _making = new();
    private Func<CancellationToken, T>? _make;
    private volatile T? _value;

    public Deferred(T value) => _value = value;

    public Deferred(Func<CancellationToken, T> make) => _make = make;

    public T Get(CancellationToken cancellationToken)
    {
        if (_value is { } made)
            return made;
        while (!_making.TryEnter(millisecondsTimeout: 20))
            cancellationToken.ThrowIfCancellationRequested();
        try
        {
            _value ??= _make!(cancellationToken);
            _make = null;
            return _value;
        }
        finally
        {
            _making.Exit();
        }
    }
}
