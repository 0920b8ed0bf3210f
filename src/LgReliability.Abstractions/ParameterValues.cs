namespace LgReliability;

/// <summary>One value for each parameter of a model, readable as it is or as its coordinate (see <see cref="Parameter"/>).</summary>
public readonly struct ParameterValues
{
    // The values, then their coordinates.
    private readonly double[] _numbers;

    internal ParameterValues(double[] numbers) => _numbers = numbers;

    /// <summary>The values, in the order of <see cref="IDistributionModel.Parameters"/>.</summary>
    public ReadOnlySpan<double> Values => _numbers.AsSpan(0, _numbers.Length / 2);

    /// <summary>The coordinates: ln x for a positive parameter, ln(1 − p) for one below 1.</summary>
    public ReadOnlySpan<double> Coordinates => _numbers.AsSpan(_numbers.Length / 2);

    /// <summary>The value of the parameter at this position.</summary>
    public double this[int index] => Values[index];

    /// <summary>Makes the set from values, without checking their domains.</summary>
    public static ParameterValues FromValues(IDistributionModel model, params ReadOnlySpan<double> values)
    {
        var parameters = ParametersFor(model, values.Length);
        double[] numbers = [.. values, .. values];
        for (int i = 0; i < values.Length; i++)
            numbers[values.Length + i] = parameters[i].ToCoordinate(values[i]);
        return new(numbers);
    }

    /// <summary>Makes the set from coordinates.</summary>
    public static ParameterValues FromCoordinates(IDistributionModel model, params ReadOnlySpan<double> coordinates)
    {
        var parameters = ParametersFor(model, coordinates.Length);
        double[] numbers = [.. coordinates, .. coordinates];
        for (int i = 0; i < coordinates.Length; i++)
            numbers[i] = parameters[i].ToValue(coordinates[i]);
        return new(numbers);
    }

    private static IReadOnlyList<Parameter> ParametersFor(IDistributionModel model, int count)
    {
        ArgumentNullException.ThrowIfNull(model);
        var parameters = model.Parameters;
        return parameters.Count == count
            ? parameters
            : throw new ArgumentException(
                $"{model.Name} takes {parameters.Count} values ({string.Join(", ", parameters.Select(p => p.Name))}), not {count}."
            );
    }
}
