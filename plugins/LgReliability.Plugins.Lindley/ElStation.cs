using System.Runtime.CompilerServices;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// The extended Lindley likelihood where the Weibull part is due the share sin² φ of the failures, and the Lomax part the rest.
/// In φ and g = ln γ it is close to a quadratic, which in α and θ it is not, and the Weibull edge φ = π/2 is a point like any other.
/// </summary>
internal readonly struct ElStation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ElStation(ElLikelihood likelihood, double failures, double angle, double logGamma)
    {
        Span<double> first = stackalloc double[3],
            second = stackalloc double[9];
        var (sin, cos) = Math.SinCos(angle);
        var place = Place = likelihood.Apportion(failures * cos * cos, failures * sin * sin, logGamma, first, second);
        (Angle, LogGamma) = (angle, logGamma);

        // How a = ln(−α) and v = ln θ move with φ and with g.
        var (vG, vGG) = place.ThetaInGamma;
        var (aV, aVV) = place.BetaInTheta;
        double vPhi = 2 * cos / (sin * place.Gamma),
            aPhi = aV * vPhi - 2 * sin / cos,
            aG = aV * vG;

        // The slope in v while a follows it, and the model's Hessian times each of the two moves.
        double alongV = first[1] + aV * first[0],
            bendV = second[4] + aVV * first[0],
            aByPhi = second[0] * aPhi + second[1] * vPhi,
            vByPhi = second[1] * aPhi + bendV * vPhi,
            gByPhi = second[2] * aPhi + second[5] * vPhi,
            aByG = second[0] * aG + second[1] * vG + second[2],
            vByG = second[1] * aG + bendV * vG + second[5],
            gByG = second[2] * aG + second[5] * vG + second[8];
        Slope = (first[0] * aPhi + first[1] * vPhi, first[0] * aG + first[1] * vG + first[2]);
        Bend = (
            aByPhi * aPhi + vByPhi * vPhi - 2 * alongV / (sin * sin * place.Gamma) - 2 * first[0] / (cos * cos),
            aByPhi * aG + vByPhi * vG + gByPhi - alongV * vPhi,
            aByG * aG + vByG * vG + gByG + alongV * vGG
        );
        Height = double.IsFinite(place.Height + Slope.Angle + Slope.Shape + Bend.Angle + Bend.Both + Bend.Shape)
            ? place.Height
            : double.NegativeInfinity;
    }

    public double Angle { get; }

    public double LogGamma { get; }

    /// <summary>−∞ unless it and its derivatives are finite.</summary>
    public double Height { get; }

    public (double Angle, double Shape) Slope { get; }

    public (double Angle, double Both, double Shape) Bend { get; }

    public ElLikelihood.Placement Place { get; }

    public double[] ToCoordinates() => [Math.Log(Place.Beta), Place.LogTheta, LogGamma];
}
