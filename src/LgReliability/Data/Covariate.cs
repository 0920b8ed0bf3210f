using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using LgReliability.Hosting;
using static System.FormattableString;

namespace LgReliability;

/// <summary>A column on which life depends, and how it enters the regression. Life is stretched by exp(Σ βx).</summary>
/// <param name="Column">The column's name.</param>
/// <param name="Kind">How its values become x.</param>
/// <exception cref="ArgumentException">An Arrhenius column's name says that it is in kelvins or °F, and not in °C.</exception>
public sealed record Covariate(string Column, CovariateKind Kind = CovariateKind.Number)
{
    private const double KelvinsPerElectronVolt = 11604.518;
    private const double AbsoluteZero = -273.15;

    /// <summary>Squares of larger numbers would overflow.</summary>
    private const double Largest = 1e100;

    // In the order of CovariateKind.
    private static readonly string[] Prefixes = ["", "log:", "arrhenius:", "category:"];

    /// <summary>How its values become x.</summary>
    public CovariateKind Kind { get; init; } = Kind == CovariateKind.Arrhenius ? InCelsius(Column) : Kind;

    /// <summary>The name of its coefficient, such as <c>log:volts</c>. A category's are this name, <c>=</c> and a level.</summary>
    public string Name => Kind == CovariateKind.Category ? Column : ToString();

    /// <summary>Reads a term: <c>volts</c>, <c>log:volts</c>, <c>arrhenius:celsius</c> or <c>category:site</c>.</summary>
    public static Covariate Parse(string term)
    {
        ArgumentNullException.ThrowIfNull(term);
        int kind = Array.FindLastIndex(Prefixes, prefix => term.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
        return new(term[Prefixes[kind].Length..], (CovariateKind)kind);
    }

    /// <summary>The x that a number stands for: itself, its logarithm, or 11604.518 / (°C + 273.15).</summary>
    /// <exception cref="ArgumentException">The value is missing, is text, or has no such x.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Transform(CovariateValue value)
    {
        double number = value.Number;
        return Kind switch
        {
            CovariateKind.Number when Math.Abs(number) <= Largest => number,
            CovariateKind.Log when number is > 0 and <= Largest => Math.Log(number),
            CovariateKind.Arrhenius when number is > AbsoluteZero and <= Largest => KelvinsPerElectronVolt / (number - AbsoluteZero),
            _ => throw Refusal(value),
        };
    }

    /// <summary>The term, as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => Prefixes[(int)Kind] + Column;

    /// <summary>The number behind an x. A transform there and back rounds, which must not turn 80 into 79.99999999999994.</summary>
    internal double NumberAt(double x) =>
        Kind switch
        {
            CovariateKind.Log => double.Parse(Math.Exp(x).ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            CovariateKind.Arrhenius => Math.Round(KelvinsPerElectronVolt / x + AbsoluteZero, 11) + 0.0,
            _ => x,
        };

    internal string LevelOf(CovariateValue value) => value.IsMissing ? throw Refusal(value) : value.ToString();

    /// <summary>Any other scale would give a wrong activation energy, and a fit that looks as good.</summary>
    private static CovariateKind InCelsius(string column)
    {
        bool Names(string scale) =>
            Regex.IsMatch(
                column,
                $@"{scale}|(^|[\W_º]|deg(rees?)?|temp(erature)?){scale[0]}\W*$",
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
            );
        var (scale, cure) =
            Names("celsius") ? default
            : Names("kelvin") ? ("kelvins", "K - 273.15")
            : Names("fahrenheit") ? ("°F", "(°F - 32) / 1.8")
            : default((string?, string?));
        return scale is null
            ? CovariateKind.Arrhenius
            : throw new ArgumentException(
                $"An Arrhenius term takes °C, but the name {Words.Quote(column)} says {scale}. "
                    + $"Give it a column of {cure}, or rename this one if it does hold °C."
            );
    }

    private ArgumentException Refusal(CovariateValue value) =>
        new(
            $"The covariate {Words.Quote(Column)} "
                + (
                    value.IsMissing ? "has no value, and a regression needs one for every unit."
                    : Kind == CovariateKind.Category ? "is a category, whose levels are no numbers."
                    : value.Level is { } text ? $"must be a number, but it is {Words.Quote(text)}. For levels, use category:{Column}."
                    : Math.Abs(value.Number) > Largest ? Invariant($"is {value.Number}, but the limit is ±1e100.")
                    : Kind == CovariateKind.Log ? Invariant($"is {value.Number}, but a logarithm needs a number above 0.")
                    : Invariant($"is {value.Number} °C, which is not above absolute zero, {AbsoluteZero} °C.")
                )
        );
}

/// <summary>How a covariate's values enter the regression.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<CovariateKind>))]
public enum CovariateKind
{
    /// <summary>As they are.</summary>
    Number,

    /// <summary>By their natural logarithm: the inverse power law.</summary>
    Log,

    /// <summary>As 11604.518 / (°C + 273.15), so that the coefficient is an activation energy in eV.</summary>
    Arrhenius,

    /// <summary>As 1 for each level but the first in ordinal order.</summary>
    Category,
}
