namespace LgReliability;

/// <summary>A model's <see cref="ParameterValues"/> inside a formula. Take them apart with <c>var (shape, scale) = values</c>.</summary>
/// <typeparam name="T">The number type.</typeparam>
public readonly ref struct ParameterValues<T>
    where T : IReal<T>
{
    /// <summary>Makes a set for another model's formula, from values and their coordinates (see <see cref="Parameter"/>).</summary>
    /// <exception cref="ArgumentException">The two lists differ in length.</exception>
    public ParameterValues(ReadOnlySpan<T> values, ReadOnlySpan<T> coordinates)
    {
        if (values.Length != coordinates.Length)
            throw new ArgumentException("Give one coordinate for each value.", nameof(coordinates));
        Values = values;
        Coordinates = coordinates;
    }

    /// <inheritdoc cref="ParameterValues.Values"/>
    public ReadOnlySpan<T> Values { get; }

    /// <inheritdoc cref="ParameterValues.Coordinates"/>
    public ReadOnlySpan<T> Coordinates { get; }

    /// <summary>The value of the parameter at this position.</summary>
    public T this[int index] => Values[index];

    /// <summary>Some of the parameters, for a model that this one is built from: <c>values[1..]</c>.</summary>
    public ParameterValues<T> this[Range range] => new(Values[range], Coordinates[range]);

    /// <summary>The first two values.</summary>
    public void Deconstruct(out T first, out T second) => (first, second) = (Values[0], Values[1]);

    /// <summary>The first three values.</summary>
    public void Deconstruct(out T first, out T second, out T third) => (first, second, third) = (Values[0], Values[1], Values[2]);

    /// <summary>The first four values.</summary>
    public void Deconstruct(out T first, out T second, out T third, out T fourth) =>
        (first, second, third, fourth) = (Values[0], Values[1], Values[2], Values[3]);
}
