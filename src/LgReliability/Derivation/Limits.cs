using LgReliability.Fitting;

namespace LgReliability.Derivation;

/// <summary>Ways to the edges of a model of which nothing is known but the contract.</summary>
internal static class Limits
{
    /// <summary>A path at any depth. At an infinite one, each coordinate that is still moving far out is taken to its end.</summary>
    public static double[] At(double depth, Func<double, double[]> path) =>
        double.IsFinite(depth)
            ? path(depth)
            : [.. path(40).Zip(path(41), (near, far) => Math.Abs(far - near) > 1e-3 ? (far - near) * double.PositiveInfinity : far)];

    /// <summary>Coordinates under which a model's units live about e^depth times as long as most that fail under another.</summary>
    public static double[] Outliving(IDistributionModel model, LifetimeDistribution other, double depth)
    {
        double age;
        try
        {
            age = Math.Clamp(other.QuantileOfMortal(0.9), 1e-100, 1e100);
        }
        catch (ArithmeticException)
        {
            // A profile may try values so wild that the other is NaN, and then steps back whatever is answered here.
            age = 1;
        }

        return At(depth, finite => SummitSearch.Around(model, age * Math.Exp(finite)));
    }
}
