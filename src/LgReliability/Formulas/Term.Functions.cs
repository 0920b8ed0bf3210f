namespace LgReliability.Formulas;

// The functions of Formula, recorded.
internal sealed partial class Term : IReal<Term>
{
    public static bool IsZero(Term x) => x.Is(0);

    public static Term Select(Term flag, Term whenTrue, Term whenFalse) =>
        flag.Is(0) || whenTrue == whenFalse ? whenFalse
        : flag.Is(1) ? whenTrue
        : Make(Op.Select, flag, whenTrue, whenFalse);

    /// <summary>Rows on which a tape gives NaN are done again with plain numbers, which take the limit.</summary>
    public static Term OrLimit(Term value, Term limit) => value;

    public static Term Sqrt(Term x) => Make(Op.Sqrt, x);

    public static Term Exp(Term x) => x.Op == Op.Constant ? Math.Exp(x.Number) : Make(Op.Exp, x);

    public static Term ExpM1(Term x) => Make(Op.ExpM1, x);

    /// <summary>A positive parameter is e to its coordinate. Taking it out leaves ln t, which is computed once for a whole fit.</summary>
    public static Term Log(Term x) =>
        x switch
        {
            { Op: Op.Constant } => Math.Log(x.Number),
            { Op: Op.Exp } => x.A!,
            { Op: Op.Multiply } when IsExponential(x.A!) || IsExponential(x.B!) => Log(x.A!) + Log(x.B!),
            _ => Make(Op.Log, x),
        };

    public static Term Log1P(Term x) => Make(Op.Log1P, x);

    public static Term Log1PMinusX(Term x) => Make(Op.Log1PMinusX, x);

    public static Term LogRatio(Term x, Term scale, Term logScale) => Log(x) - logScale;

    public static Term Log1PlusExp(Term x) => LogSumExp(x, 0);

    public static Term Log1MinusExp(Term x) => Make(Op.Log1MinusExp, x);

    public static Term LogSumExp(Term a, Term b) => Make(Op.LogSumExp, a, b);

    public static Term LogGamma(Term x) => Make(Op.ScaledLogGamma, x) + x * (Log(x) - 1);

    public static Term NormalLogSurvival(Term z) => Make(Op.NormalLogSurvival, z);

    // Both hazards are a density less ln S, so that in a failure's ln S + ln h the costly tail cancels.
    public static Term NormalLogHazard(Term z) => -0.5 * z * z - StandardNormal.LogSqrt2Pi - NormalLogSurvival(z);

    public static Term GammaLogHazard(Term shape, Term logX) => GammaKernel(shape, logX) - logX - GammaLogSurvival(shape, logX);

    public static Term GammaLogSurvival(Term shape, Term logX)
    {
        // The power series serves for as long as 1 − P keeps its digits, since the continued fraction starts slowly.
        var isUpper = logX > Log(shape + 1 + 3 * Formula.Min(shape, 1));
        var logTail = GammaKernel(shape, logX) + Make(Op.GammaTail, Log(shape), logX - Log(shape), isUpper.Flag);
        return Formula.Select(isUpper, logTail, Log1MinusExp(logTail));
    }

    /// <summary>a + b, with the summands that they share cancelled or merged, and those that vary least added first.</summary>
    public static Term Total(Term a, Term b)
    {
        List<Term> summands = [];
        List<double> factors = [];
        void Collect(Term term, double factor)
        {
            if (term.Op is Op.Add or Op.Subtract or Op.Negate && term.Dependence == Dependence.Both)
            {
                Collect(term.A!, term.Op == Op.Negate ? -factor : factor);
                Collect(term.B ?? 0, term.Op == Op.Add ? factor : -factor);
            }
            else if (summands.IndexOf(term) is >= 0 and var known)
            {
                factors[known] += factor;
            }
            else
            {
                summands.Add(term);
                factors.Add(factor);
            }
        }

        Collect(a, 1);
        Collect(b, 1);
        Term total = 0;
        for (var dependence = Dependence.None; dependence <= Dependence.Both; dependence++)
        {
            for (int i = 0; i < summands.Count; i++)
                total += summands[i].Dependence == dependence ? factors[i] * summands[i] : 0;
        }

        return total;
    }

    private static bool IsExponential(Term x) => x.Op == Op.Exp || (x.Op == Op.Multiply && (IsExponential(x.A!) || IsExponential(x.B!)));

    /// <summary>ln(xᵃ e⁻ˣ / Γ(a)), in terms that stay small for a large shape.</summary>
    private static Term GammaKernel(Term shape, Term logX) =>
        -shape * Make(Op.ExpM1MinusX, logX - Log(shape)) - Make(Op.ScaledLogGamma, shape);
}
