using System.Globalization;

namespace LgReliability;

/// <summary>A named parameter and its domain, an open interval.</summary>
/// <remarks>
/// The domain fixes the parameter's <em>coordinate</em>, which ranges over all real numbers: the logarithm of the
/// distance to a single bound, the logit between two, or the value itself. Fits are found and stored in coordinates,
/// which stay exact where a value would round to its bound or overflow.
/// </remarks>
public sealed class Parameter
{
    private Parameter(string name, double lower, double upper)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!(lower < upper))
            throw new ArgumentException(FormattableString.Invariant($"The domain of {name}, from {lower} to {upper}, is empty."));
        (Name, Lower, Upper) = (name, lower, upper);
    }

    /// <summary>The name that users see.</summary>
    public string Name { get; }

    /// <summary>The lower bound, or −∞.</summary>
    public double Lower { get; }

    /// <summary>The upper bound, or ∞.</summary>
    public double Upper { get; }

    /// <summary>Any finite number.</summary>
    public static Parameter Real(string name) => new(name, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>A number above 0.</summary>
    public static Parameter Positive(string name) => new(name, 0, double.PositiveInfinity);

    /// <summary>A number below <paramref name="upper"/>.</summary>
    public static Parameter Below(string name, double upper) => new(name, double.NegativeInfinity, upper);

    /// <summary>A number between two bounds, either of which may be infinite.</summary>
    public static Parameter Between(string name, double lower, double upper) => new(name, lower, upper);

    /// <summary>The domain as an inequality, such as <c>theta &gt; 0</c>.</summary>
    public override string ToString() =>
        (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => string.Create(CultureInfo.InvariantCulture, $"{Lower} < {Name} < {Upper}"),
            (true, false) => string.Create(CultureInfo.InvariantCulture, $"{Name} > {Lower}"),
            (false, true) => string.Create(CultureInfo.InvariantCulture, $"{Name} < {Upper}"),
            _ => $"{Name} finite",
        };

    internal bool Contains(double value) => value > Lower && value < Upper;

    internal double ToCoordinate(double value) =>
        (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => Math.Log((value - Lower) / (Upper - value)),
            (true, false) => Math.Log(value - Lower),
            (false, true) => Math.Log(Upper - value),
            _ => value,
        };

    internal double ToValue(double coordinate) => ToValue<PlainReal>(coordinate).Value;

    internal T ToValue<T>(T coordinate)
        where T : IReal<T> =>
        (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => Lower + (Upper - Lower) / (1 + T.Exp(-coordinate)),
            (true, false) => Lower + T.Exp(coordinate),
            (false, true) => Upper - T.Exp(coordinate),
            _ => coordinate,
        };

    /// <summary>The derivative of the value with respect to the coordinate.</summary>
    internal double Slope(double coordinate) =>
        (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => (Upper - Lower) / (2 + 2 * Math.Cosh(coordinate)),
            (true, false) => Math.Exp(coordinate),
            (false, true) => -Math.Exp(coordinate),
            _ => 1,
        };
}
