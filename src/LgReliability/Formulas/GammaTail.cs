using System.Runtime.CompilerServices;

namespace LgReliability.Formulas;

/// <summary>
/// A tail of the gamma distribution over its kernel xᵃ e⁻ˣ / Γ(a), on the log scale, with two derivatives by ln a at a constant x/a.
/// That is the direction of the likelihood's ridge. The series and the continued fraction (DLMF 8.7.1, 8.9.2) are differentiated term
/// by term. It is NaN for the tiny and huge shapes that need <see cref="IncompleteGamma"/>'s other methods.
/// </summary>
internal static class GammaTail<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const int MaximumTerms = 1000;
    private const double LeastShape = 1e-3;

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(TLanes a, TLanes x, TLanes isUpper, out TLanes value, out TLanes first, out TLanes second)
    {
        // Lanes of the other kind get an x that ends the loop at once.
        TLanes zero = default,
            one = 1;
        Jet lower = TLanes.AnyLess(isUpper, one) ? Series(a, TLanes.IfLess(zero, isUpper, zero, x)) : default,
            upper = TLanes.AnyLess(zero, isUpper) ? Fraction(a, TLanes.IfLess(zero, isUpper, x, 1e100)) : default;

        // The lower tail is the series over a, and the upper is 1 over the fraction.
        TLanes sum = TLanes.IfLess(zero, isUpper, upper.Value, lower.Value),
            sign = TLanes.IfLess(zero, isUpper, -one, one),
            slope = TLanes.IfLess(zero, isUpper, upper.First, lower.First) / sum;
        var log = LaneMath<TLanes>.Log(TLanes.IfLess(zero, isUpper, sum, sum / a));
        value = TLanes.IfLess(a, LeastShape, double.NaN, sign * log);
        first = sign * slope - (one - isUpper);
        second = sign * (TLanes.IfLess(zero, isUpper, upper.Second, lower.Second) / sum - slope * slope);
    }

    /// <summary>Σ xⁿ / ((a + 1)…(a + n)). A term's logarithm has the slope Σ k/(a + k), and the bend −Σ ka/(a + k)².</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Jet Series(TLanes a, TLanes x)
    {
        TLanes one = 1,
            term = one,
            sum = one,
            k = default,
            slope = default,
            bend = default,
            first = default,
            second = default;
        for (int n = 0; n < MaximumTerms && TLanes.AnyLess(sum * 1e-17, term); n++)
        {
            k += one;
            TLanes reciprocal = one / (a + k),
                share = k * reciprocal;
            term *= x * reciprocal;
            slope += share;
            bend -= share * a * reciprocal;
            sum += term;
            first = TLanes.Fma(term, slope, first);
            second = TLanes.Fma(term, TLanes.Fma(slope, slope, bend), second);
        }

        return new(TLanes.IfLess(sum * 1e-17, term, double.NaN, sum), first, second);
    }

    /// <summary>x + 1 − a + 1(a − 1)/(x + 3 − a + 2(a − 2)/…), as a sum of steps by Steed's method.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Jet Fraction(TLanes a, TLanes x)
    {
        TLanes one = 1,
            excess = x - a,
            k = one,
            error = default;
        Jet ratio = new Jet(excess + 3, excess, excess).Reciprocal(),
            step = ratio.Times(a - one, a),
            sum = new(excess + one + step.Value, excess + step.First, excess + step.Second);
        for (int n = 0; n < MaximumTerms; n++)
        {
            // At a whole shape the fraction ends, but its derivatives go on.
            error = TLanes.Abs(step.Value) + 1e-4 * (TLanes.Abs(step.First) + TLanes.Abs(step.Second));
            if (!TLanes.AnyLess(sum.Value * 1e-16, error))
                break;
            k += one;
            var lifted = ratio.Times(k * (a - k), k * a);
            ratio = new Jet(excess + k + k + one + lifted.Value, excess + lifted.First, excess + lifted.Second).Reciprocal();
            step = step.MinusTimes(lifted).Times(ratio);
            sum = new(sum.Value + step.Value, sum.First + step.First, sum.Second + step.Second);
        }

        return new(TLanes.IfLess(sum.Value * 1e-16, error, double.NaN, sum.Value), sum.First, sum.Second);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Jet(TLanes value, TLanes first, TLanes second)
    {
        public readonly TLanes Value = value,
            First = first,
            Second = second;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Jet Times(Jet other) =>
            new(
                Value * other.Value,
                TLanes.Fma(First, other.Value, Value * other.First),
                TLanes.Fma(Second, other.Value, TLanes.Fma(First + First, other.First, Value * other.Second))
            );

        /// <summary>Times a number whose two derivatives are equal, as those of anything linear in a are.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Jet Times(TLanes factor, TLanes slope) => Times(new Jet(factor, slope, slope));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Jet MinusTimes(Jet other) => new Jet(-Value, -First, -Second).Times(other);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Jet Reciprocal()
        {
            TLanes reciprocal = 1 / Value,
                slope = First * reciprocal;
            return new(reciprocal, -slope * reciprocal, ((slope + slope) * slope - Second * reciprocal) * reciprocal);
        }
    }
}
