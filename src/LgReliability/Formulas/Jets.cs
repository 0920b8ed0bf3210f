using static LgReliability.Formula;

namespace LgReliability.Formulas;

/// <summary>
/// Differentiates terms twice. A <em>jet</em> is an array: the value, the first derivatives, then the lower triangle of the second,
/// row by row. Its entries are terms again, in the machine's operations, so a derivative that is 0 or the same on all rows costs nothing.
/// </summary>
internal sealed class Jets(Term[] variables)
{
    /// <summary>The step of <see cref="ByDifferences"/>.</summary>
    public const double Step = 1e-4;

    private readonly Dictionary<Term, Term[]> _known = [];

    public static int Length(int variables) => (variables + 1) * (variables + 2) / 2;

    /// <summary>Where a jet holds the second derivative by variables i and j.</summary>
    public static int Second(int variables, int i, int j) =>
        i < j ? Second(variables, j, i) : 1 + variables + i * (i + 1) / 2 + j;

    /// <summary>The jet of any function, by central differences; null unless it is finite.</summary>
    public static double[]? ByDifferences(Func<ReadOnlySpan<double>, double> function, ReadOnlySpan<double> point)
    {
        int size = point.Length;
        double[] jet = new double[Length(size)],
            bends = new double[size],
            centre = point.ToArray(),
            moved = point.ToArray();
        jet[0] = function(point);
        double Change(int i, int j, double step)
        {
            (moved[i], moved[j]) = (centre[i] + step, centre[j] + step);
            double change = function(moved) - jet[0];
            (moved[i], moved[j]) = (centre[i], centre[j]);
            return change;
        }

        for (int i = 0; i < size; i++)
        {
            var (ahead, behind) = (Change(i, i, Step), Change(i, i, -Step));
            (jet[1 + i], bends[i]) = ((ahead - behind) / (2 * Step), ahead + behind);
            for (int j = 0; j <= i; j++)
            {
                double bend = j == i ? bends[i] : (Change(i, j, Step) + Change(i, j, -Step) - bends[i] - bends[j]) / 2;
                jet[Second(size, i, j)] = bend / (Step * Step);
            }
        }

        return Machine.AreFinite(jet) ? jet : null;
    }

    public Term[] Of(Term term) => _known.TryGetValue(term, out var jet) ? jet : _known[term] = Derive(term);

    private Term[] Derive(Term term)
    {
        if (term.A is null)
            return Build(term, i => variables[i] == term ? 1 : 0, (_, _, _) => 0);
        Term[] a = Of(term.A),
            b = term.B is null ? a : Of(term.B),
            c = term.C is null ? a : Of(term.C);
        return term.Op switch
        {
            Op.Add => Each(m => a[m] + b[m]),
            Op.Subtract => Each(m => a[m] - b[m]),
            Op.Negate => Each(m => -a[m]),
            Op.Select => Each(m => Term.Select(a[0], b[m], c[m])),
            Op.Less or Op.LessOrEqual => Each(m => m == 0 ? Term.Make(term.Op, a[0], b[0]) : 0),
            Op.Multiply => Binary(a, b, a[0] * b[0], (b[0], a[0]), (0, 1, 0)),
            Op.LogSumExp => OfLogSumExp(a, b),
            Op.GammaTail => OfGammaTail(a, b, c[0]),
            _ => OfFunction(term.Op, a),
        };
    }

    private Term[] OfFunction(Op op, Term[] a)
    {
        Term x = a[0];
        switch (op)
        {
            case Op.Exp:
                return Chain(a, Exp(x), Exp(x), 1);
            case Op.ExpM1:
                return Chain(a, ExpM1(x), Exp(x), 1);
            case Op.Log:
                return Chain(a, Log(x), 1 / x, -1 / x);
            case Op.Log1P:
                return Chain(a, PlainLog1P(x), 1 / (1 + x), -1 / (1 + x));
            case Op.Sqrt:
                return Chain(a, Sqrt(x), 0.5 / Sqrt(x), -0.5 / x);
            case Op.Reciprocal:
                // By way of ln x, since the slope's square would underflow long before the derivatives do.
                return Chain(OfFunction(Op.Log, a), 1 / x, -1 / x, -1);
            case Op.Log1PMinusX:
                var logRest = Select(Abs(x) < Series.Reach, Series.Log1PMinusX(x), PlainLog1P(x) - x);
                return Unary(a, logRest, -x / (1 + x), -1 / (1 + x) / (1 + x));
            case Op.ExpM1MinusX:
                return Unary(a, Select(Abs(x) < Series.Reach, Series.ExpM1MinusX(x), ExpM1(x) - x), ExpM1(x), ExpM1(x) + 1);
            case Op.ScaledLogGamma:
                var parts = Term.Make(Op.ScaledLogGammaParts, x);
                return Unary(a, parts.Part(0), parts.Part(1), parts.Part(2));
            case Op.Log1MinusExp:
                var isNear = x > -0.693;
                var rest = Select(isNear, -ExpM1(x), 1 - Exp(x));
                return Chain(a, Log(rest) - Select(isNear, 0, rest - 1 + Exp(x)) / rest, -Exp(x) / rest, 1 / rest);
            case Op.NormalLogSurvival:
                return OfNormalTail(a);
            default:
                throw new ArgumentOutOfRangeException(nameof(op));
        }
    }

    /// <summary>The second term puts back what rounding took from the sum.</summary>
    private static Term PlainLog1P(Term x) => Log(1 + x) + (x - (1 + x - 1)) / (1 + x);

    private Term[] OfNormalTail(Term[] a)
    {
        Term z = a[0],
            logBell = -0.5 * z * z,
            scaledTail = Series.ScaledNormalTail(Abs(z)),
            tail = scaledTail * Exp(logBell);

        // One logarithm serves both sides: that of 1 − tail on the left, and of the scaled tail on the right.
        var isLeft = z < 0;
        Term rest = Select(isLeft, 1 - tail, scaledTail),
            hazard = Math.Exp(-StandardNormal.LogSqrt2Pi) * Select(isLeft, Exp(logBell), 1) / rest;
        return Chain(a, Log(rest) + Select(isLeft, (1 - rest - tail) / rest, logBell), -hazard, hazard - z);
    }

    /// <summary>Each part's derivatives by its share, plus the spread between the two.</summary>
    private Term[] OfLogSumExp(Term[] a, Term[] b)
    {
        var isFirst = a[0] > b[0];
        Term larger = Select(isFirst, a[0], b[0]),
            ratio = Exp(Select(isFirst, b[0], a[0]) - larger),
            share = 1 / (1 + ratio),
            p = Select(isFirst, share, ratio * share),
            q = Select(isFirst, ratio * share, share);
        return Build(
            larger + PlainLog1P(ratio),
            i => p * a[1 + i] + q * b[1 + i],
            (i, j, m) => p * a[m] + q * b[m] + p * q * (a[1 + i] - b[1 + i]) * (a[1 + j] - b[1 + j])
        );
    }

    /// <summary>The machine gives the derivatives by ln shape. Those by u = ln(x/shape) follow from the tail's slope being the kernel.</summary>
    private Term[] OfGammaTail(Term[] logShape, Term[] u, Term isUpper)
    {
        Term shape = Exp(logShape[0]),
            excess = shape * ExpM1(u[0]),
            x = shape * Exp(u[0]),
            parts = Term.Make(Op.GammaTailParts, shape, x, isUpper),
            slope = Term.Select(isUpper, -1, 1) * Exp(-parts.Part(0));
        return Binary(
            logShape,
            u,
            parts.Part(0),
            (parts.Part(1), slope + excess),
            (parts.Part(2), excess - slope * parts.Part(1), x - slope * (slope + excess))
        );
    }

    /// <summary>The chain rule for a function whose second derivative is its slope times the bend, which saves products.</summary>
    private Term[] Chain(Term[] a, Term value, Term slope, Term bend) =>
        Build(value, i => slope * a[1 + i], (i, j, m) => slope * a[m] + slope * a[1 + i] * (bend * a[1 + j]));

    private Term[] Unary(Term[] a, Term value, Term slope, Term second) =>
        Build(value, i => slope * a[1 + i], (i, j, m) => slope * a[m] + second * a[1 + i] * a[1 + j]);

    private Term[] Binary(Term[] a, Term[] b, Term value, (Term A, Term B) slope, (Term AA, Term AB, Term BB) second) =>
        Build(
            value,
            i => slope.A * a[1 + i] + slope.B * b[1 + i],
            (i, j, m) =>
                slope.A * a[m]
                + slope.B * b[m]
                + (second.AA * a[1 + i] + second.AB * b[1 + i]) * a[1 + j]
                + (second.AB * a[1 + i] + second.BB * b[1 + i]) * b[1 + j]
        );

    private Term[] Each(Func<int, Term> entry) => Build(entry(0), i => entry(1 + i), (_, _, m) => entry(m));

    private Term[] Build(Term value, Func<int, Term> first, Func<int, int, int, Term> second)
    {
        List<Term> jet = [value];
        for (int i = 0; i < variables.Length; i++)
            jet.Add(first(i));
        for (int i = 0; i < variables.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                jet.Add(second(i, j, jet.Count));
        }

        return jet.ToArray();
    }
}
