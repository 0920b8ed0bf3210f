using System.Globalization;
using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>One value of a <see cref="Covariate"/>, as it stands in its column. A number and a string each convert to one.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct CovariateValue
{
    /// <summary>A number, before any transform.</summary>
    public CovariateValue(double number) => Number = number;

    /// <summary>The level of a category. Levels are compared exactly.</summary>
    public CovariateValue(string? level) => (Level, Number) = (level, double.NaN);

    /// <summary>The number; NaN for a level.</summary>
    public double Number { get; }

    /// <summary>The level; null for a number.</summary>
    public string? Level { get; }

    internal bool IsMissing => double.IsNaN(Number) && string.IsNullOrWhiteSpace(Level);

    /// <inheritdoc cref="CovariateValue(double)"/>
    public static implicit operator CovariateValue(double number) => new(number);

    /// <inheritdoc cref="CovariateValue(string)"/>
    public static implicit operator CovariateValue(string? level) => new(level);

    /// <summary>The level, or the number in the invariant culture.</summary>
    public override string ToString() => Level ?? Number.ToString(CultureInfo.InvariantCulture);
}
