using System.Buffers.Binary;
using LgReliability.Distributions;

namespace LgReliability.Storage;

/// <summary>The stored form of an auto fit. Its spread is most of it, and is kept as little-endian singles, which JSON holds in base 64.</summary>
internal static class SavedCurves
{
    public static SavedCurve From(HazardEstimate estimate)
    {
        byte[] spread = new byte[sizeof(float) * estimate.Spread.Length];
        for (int i = 0; i < estimate.Spread.Length; i++)
            BinaryPrimitives.WriteSingleLittleEndian(spread.AsSpan(sizeof(float) * i), estimate.Spread[i]);
        return new(estimate.Curve.Anchor, [.. estimate.Curve.LogRates], spread);
    }

    /// <summary>Null unless all the numbers are there and finite.</summary>
    public static HazardEstimate? ToEstimate(SavedCurve saved)
    {
        if (saved.LogRates.Length != HazardCurve.Size || saved.Spread.Length != sizeof(float) * HazardEstimate.SpreadLength)
            return null;
        float[] spread = new float[HazardEstimate.SpreadLength];
        for (int i = 0; i < spread.Length; i++)
            spread[i] = BinaryPrimitives.ReadSingleLittleEndian(saved.Spread.AsSpan(sizeof(float) * i));
        return saved.Anchor is > 0 and < double.PositiveInfinity && saved.LogRates.All(double.IsFinite) && spread.All(float.IsFinite)
            ? new(new(saved.Anchor, saved.LogRates), spread)
            : null;
    }
}
