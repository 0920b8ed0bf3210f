using System.Buffers;
using System.Runtime.CompilerServices;
using LgReliability.Extensibility;
using LgReliability.Formulas;

namespace LgReliability.Fitting;

/// <summary>
/// The log-likelihood of any rows under a model with formulas, with exact derivatives. Where a set's tape gives NaN, because some row
/// lies too deep in a tail for it, that set is done with plain numbers and differences. So the range is that of any other model.
/// </summary>
internal sealed class FormulaLikelihood : ILogLikelihood
{
    private readonly IDistributionModel _model;
    private readonly ModelTapes _tapes;
    private readonly List<RowSet> _sets;
    private readonly CancellationToken _cancellationToken;

    // For each set, its rows prepared for the value alone, then for the derivatives too.
    private readonly double[]?[] _prepared;
    private NumericDerivatives?[]? _careful;

    public FormulaLikelihood(IDistributionModel model, ModelTapes tapes, List<RowSet> sets, CancellationToken cancellationToken)
    {
        (_model, _tapes, _sets, _cancellationToken) = (model, tapes, sets, cancellationToken);
        _prepared = new double[2 * sets.Count][];
    }

    /// <summary>Whether the tapes have sufficed so far.</summary>
    public bool IsExact => _careful is null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        int size = gradient.Length;
        Span<double> jet = stackalloc double[Jets.Length(size)];
        gradient.Clear();
        hessian.Clear();
        double seen = 0,
            given = 0;
        for (int s = 0; s < _sets.Count && double.IsFinite(seen); s++)
        {
            if (!TrySum(s, coordinates, jet))
                SumCarefully(s, coordinates, jet, size);
            bool isCondition = _sets[s].IsCondition;
            (seen, given) = isCondition ? (seen, given + jet[0]) : (seen + jet[0], given);
            double sign = isCondition ? -1 : 1;
            for (int i = 0, m = 1 + size; i < size; i++)
            {
                gradient[i] += sign * jet[1 + i];
                for (int j = 0; j <= i; j++)
                    hessian[j * size + i] = hessian[i * size + j] += sign * jet[m++];
            }
        }

        return Likelihoods.Conditional(seen, given, _sets);
    }

    public void Dispose()
    {
        foreach (double[]? prepared in _prepared)
        {
            if (prepared is not null)
                ArrayPool<double>.Shared.Return(prepared);
        }

        Array.Clear(_prepared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySum(int index, ReadOnlySpan<double> coordinates, Span<double> jet)
    {
        var set = _sets[index];
        var tape = _tapes.For(set.Kind, order: jet.Length > 1 ? 2 : 0);
        int length = tape.PreparedLength(set.Rows.Length);
        ref double[]? prepared = ref _prepared[2 * index + (jet.Length > 1 ? 1 : 0)];
        if (prepared is null)
            tape.Prepare(set.Rows.Times, set.Uppers.Span, set.Rows.Counts, prepared = ArrayPool<double>.Shared.Rent(length));
        tape.Sum(coordinates, prepared.AsSpan(0, length), jet);

        // A point this low is no more than a step too far, whatever its derivatives.
        return Machine.AreFinite(jet) || jet[0] is < -1e200 and > double.NegativeInfinity;
    }

    private void SumCarefully(int index, ReadOnlySpan<double> coordinates, Span<double> jet, int size)
    {
        _careful ??= new NumericDerivatives[_sets.Count];
        _careful[index] ??= new(point => _sets[index].Sum(LifetimeDistribution.At(_model, point), _cancellationToken), coordinates.Length);
        Span<double> hessian = stackalloc double[size * size];
        jet[0] = _careful[index]!.Evaluate(coordinates, jet.Slice(1, size), hessian);
        for (int m = 0; m < hessian.Length; m++)
            jet[Jets.Second(size, m / size, m % size)] = hessian[m];
    }
}
