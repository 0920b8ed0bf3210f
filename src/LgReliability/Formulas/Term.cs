using System.Runtime.CompilerServices;

namespace LgReliability.Formulas;

/// <summary>
/// A number that only records how it was made. Running a formula on terms gives its expression, simplified as it is built.
/// Within <see cref="Sharing"/>, equal expressions are one object, so what ln S and ln h have in common is computed once.
/// </summary>
internal sealed partial class Term
{
    [ThreadStatic]
    private static Dictionary<Term, Term>? _known;
    private static long _made;

    private Term(Op op, Term? a, Term? b, Term? c, double number, Dependence own)
    {
        (Op, A, B, C, Number) = (op, a, b, c, number);
        Dependence = own | (a?.Dependence ?? 0) | (b?.Dependence ?? 0) | (c?.Dependence ?? 0);
    }

    public Op Op { get; }

    public Term? A { get; }

    public Term? B { get; }

    public Term? C { get; }

    /// <summary>A constant's value, or the position of an input or a part.</summary>
    public double Number { get; }

    public Dependence Dependence { get; }

    /// <summary>Rises in the order of making, so a term comes after its arguments.</summary>
    public long Rank { get; } = Interlocked.Increment(ref _made);

    public static TResult Sharing<TResult>(Func<TResult> build)
    {
        var outer = _known;
        _known = new(new SameExpression());
        try
        {
            return build();
        }
        finally
        {
            _known = outer;
        }
    }

    public static Term Input(int position, Dependence dependence) => Shared(new(Op.Input, null, null, null, position, dependence));

    public static Term Make(Op op, Term a, Term? b = null, Term? c = null) => Shared(new(op, a, b, c, 0, Dependence.None));

    public Term Part(int position) => Shared(new(Op.Part, this, null, null, position, Dependence.None));

    public bool Is(double constant) => Op == Op.Constant && Number == constant;

    public static implicit operator Term(double value) => Shared(new(Op.Constant, null, null, null, value, Dependence.None));

    public static Term operator -(Term value) =>
        value.Op switch
        {
            Op.Constant => 0 - value.Number,
            Op.Negate => value.A!,
            _ => Make(Op.Negate, value),
        };

    // Signs move outwards, until a sum takes them in for nothing.
    public static Term operator +(Term left, Term right) =>
        (left.Op, right.Op) switch
        {
            (Op.Constant, Op.Constant) => left.Number + right.Number,
            _ when left.Is(0) => right,
            _ when right.Is(0) => left,
            (Op.Negate, Op.Negate) => -(left.A! + right.A!),
            (Op.Negate, _) => Difference(right, left.A!),
            (_, Op.Negate) => Difference(left, right.A!),
            _ => Commuting(Op.Add, left, right),
        };

    public static Term operator -(Term left, Term right) => left + -right;

    public static Term operator *(Term left, Term right) =>
        (left.Op, right.Op) switch
        {
            (Op.Constant, Op.Constant) => left.Number * right.Number,
            (_, Op.Constant) => right * left,
            (Op.Constant, _) when left.Number == 0 => left,
            (Op.Constant, _) when left.Number == 1 => right,
            (Op.Constant, _) when left.Number < 0 => -(-left * right),
            (Op.Negate, _) => -(left.A! * right),
            (_, Op.Negate) => -(left * right.A!),
            _ => Commuting(Op.Multiply, left, right),
        };

    public static Term operator /(Term left, Term right) => left * Reciprocal(right);

    public static Condition<Term> operator <(Term left, Term right) => new(Less(left, right));

    public static Condition<Term> operator >(Term left, Term right) => right < left;

    public static Condition<Term> operator <=(Term left, Term right) => new(Make(Op.LessOrEqual, left, right));

    public static Condition<Term> operator >=(Term left, Term right) => right <= left;

    private static Term Reciprocal(Term x) =>
        x.Op switch
        {
            Op.Constant => 1 / x.Number,
            Op.Negate => -Reciprocal(x.A!),
            Op.Exp when x.Dependence == Dependence.Coordinates => Exp(-x.A!),
            _ => Make(Op.Reciprocal, x),
        };

    /// <summary>A parameter's domain can settle a test of its sign, and then the branch not taken costs nothing.</summary>
    private static Term Less(Term left, Term right) =>
        (left, right) is ({ Op: Op.Constant, Number: >= 0 }, { Op: Op.Negate, A.Op: Op.Exp }) or ({ Op: Op.Exp }, { Op: Op.Constant, Number: <= 0 })
            ? 0
            : Make(Op.Less, left, right);

    private static Term Difference(Term left, Term right) => Make(Op.Subtract, left, right);

    private static Term Commuting(Op op, Term left, Term right) => left.Rank < right.Rank ? Make(op, left, right) : Make(op, right, left);

    private static Term Shared(Term term) => _known is null || _known.TryAdd(term, term) ? term : _known[term];

    private sealed class SameExpression : IEqualityComparer<Term>
    {
        public bool Equals(Term? x, Term? y) => x!.Op == y!.Op && x.A == y.A && x.B == y.B && x.C == y.C && x.Number.Equals(y.Number);

        public int GetHashCode(Term term) =>
            (int)term.Op + term.Number.GetHashCode() + 31 * RuntimeHelpers.GetHashCode(term.A!) + 7 * RuntimeHelpers.GetHashCode(term.B!);
    }
}
