using System.Numerics;
using System.Runtime.CompilerServices;

namespace LgReliability.Plugins.Lindley;

/// <summary>One logarithm for a product of many positive factors. The powers of 2 are taken out as it grows, so it cannot overflow.</summary>
internal struct LogProduct()
{
    private const long FractionBits = (1L << 52) - 1;

    private Vector<double> _fraction = Vector<double>.One;
    private Vector<long> _exponent;

    /// <summary>Multiplies by the lanes whose weight is not 0.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Multiply(Vector<double> factor, Vector<double> weight)
    {
        var bits = Vector.AsVectorInt64(
            _fraction * Vector.ConditionalSelect(Vector.Equals(weight, Vector<double>.Zero), Vector<double>.One, factor)
        );
        _exponent += (bits >>> 52) - new Vector<long>(1023);
        _fraction = Vector.AsVectorDouble((bits & new Vector<long>(FractionBits)) | Vector.AsVectorInt64(Vector<double>.One));
    }

    [MethodImpl(Lanes.Inline)]
    public readonly double Log() => Vector.Sum(Lanes.Log(_fraction)) + Vector.Sum(_exponent) * 0.6931471805599453;
}
