using System.Runtime.CompilerServices;
using LgReliability.Formulas;

namespace LgReliability.Plugins.Lindley;

/// <summary>What the likelihoods of LG and its limit law share. In both, a row subtracts a logarithm, and a failure does so twice.</summary>
internal abstract class LgRows : PackedRows
{
    protected LgRows(LifetimeSample sample)
        : base(sample, scratchColumns: 1) => (FailureTime, FailureLogs) = IsWide ? FailureSums<Lanes512>() : FailureSums<PortableLanes>();

    /// <summary>Σ t over the failures.</summary>
    protected double FailureTime { get; }

    /// <summary>Σ ln(1 + t) over the failures.</summary>
    protected double FailureLogs { get; }

    /// <summary>
    /// The best ln c of the <see cref="LgLimitLaw"/>, for a sample without entries; null if it is not found.
    /// The sum of F must be the number of failures, and its reciprocal is nearly linear in 1/c.
    /// </summary>
    public double? FindLimit(double c)
    {
        for (int step = 0; step < 30 && double.IsNormal(c); step++)
        {
            var (sum, slope) = LimitSums(c);
            double change = sum * (sum - FailureCount) / (FailureCount * slope);
            c /= Math.Max(1 + change, 0.05);
            if (Math.Abs(change) < 1e-4)
                return Math.Log(c);
        }

        return null;
    }

    /// <summary>Fills the scratch column with the limit law's odds, and sums F and F·S, with the failures counted twice.</summary>
    protected (double Sum, double Slope) LimitSums(double c) => IsWide ? LimitSums<Lanes512>(c) : LimitSums<PortableLanes>(c);

    /// <summary>The sum of ln(1 + ·) over the scratch column, with the failures counted twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double ScratchLogs() => IsWide ? ScratchLogs<Lanes512>() : ScratchLogs<PortableLanes>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ScratchLogs<T>()
        where T : struct, ILanes<T> => SumOfLog1P(Column<T>(Scratch), twice: FailureVectors<T>());

    /// <summary>Units with large counts have S close to 1, whose digits a product would lose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumOfLog1P<T>(Span<T> column, int twice)
        where T : struct, ILanes<T> =>
        HasUnitWeights
            ? LogSums<T>.OfProduct(column, Column<T>(Weights), offset: 1, twice)
            : LogSums<T>.Of(column, Column<T>(Weights), offset: 1, twice);

    [MethodImpl(Kernel)]
    private (double Time, double Logs) FailureSums<T>()
        where T : struct, ILanes<T>
    {
        Span<T> times = Column<T>(Times)[..FailureVectors<T>()],
            weights = Column<T>(Weights);
        T sum = default;
        for (int i = 0; i < times.Length; i++)
            sum = T.Fma(weights[i], times[i], sum);
        return (T.Sum(sum), SumOfLog1P(times, twice: 0));
    }

    [MethodImpl(Kernel)]
    private (double Sum, double Slope) LimitSums<T>(double c)
        where T : struct, ILanes<T>
    {
        Span<T> times = Column<T>(Times),
            weights = Column<T>(Weights),
            scratch = Column<T>(Scratch);
        T sums = default,
            slopes = default;
        for (int i = 0, failures = FailureVectors<T>(); i < times.Length; i++)
        {
            T odds = scratch[i] = times[i] * T.Fma(times[i], c / 2, c),
                survival = 1 / (odds + 1),
                term = (i < failures ? weights[i] + weights[i] : weights[i]) * odds * survival;
            sums += term;
            slopes = T.Fma(term, survival, slopes);
        }

        return (T.Sum(sums), T.Sum(slopes));
    }
}
