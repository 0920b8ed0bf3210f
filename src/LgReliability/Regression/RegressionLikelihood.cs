using System.Buffers;
using System.Runtime.CompilerServices;
using LgReliability.Extensibility;
using LgReliability.Fitting;
using LgReliability.Formulas;
using LgReliability.Numerics;

namespace LgReliability.Regression;

/// <summary>
/// The accelerated failure time log-likelihood of any model. Its coordinates are the model's and then the coefficients of z.
/// Each row's derivatives by its shift give those by the coefficients, through the design matrix.
/// </summary>
internal sealed class RegressionLikelihood(
    RowTerms terms,
    RegressionRows rows,
    Design design,
    double penalty,
    CancellationToken cancellationToken
) : ILogLikelihood
{
    private const int Rows = DesignBlock.Rows;

    /// <param name="model">The model at the centre.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="design">Their z.</param>
    /// <param name="penalty">λ: ½ λ Σ γ² is taken off, for the coefficients γ of z.</param>
    /// <param name="cancellationToken">Stops an evaluation.</param>
    public static ILogLikelihood For(
        IDistributionModel model,
        RegressionRows rows,
        Design design,
        double penalty,
        CancellationToken cancellationToken
    )
    {
        var terms = new RowTerms(model);
        int work = Work(rows, design);
        return work <= ChunkedLikelihood.ChunkRows
            ? new RegressionLikelihood(terms, rows, design, penalty, cancellationToken)
            : new ChunkedLikelihood(
                work,
                share => new RegressionLikelihood(terms, rows.Part(share), design, penalty / share.Count, cancellationToken),
                model.Parameters.Count + design.Columns.Length,
                cancellationToken
            );
    }

    /// <summary>
    /// How many rows without covariates would be as much work, up to a number of chunks whose Hessians are cheap to keep.
    /// </summary>
    public static int Work(RegressionRows rows, Design design) =>
        (int)Math.Min(rows.Length * (2 + design.Columns.Length / 4.0), 32 * ChunkedLikelihood.ChunkRows);

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        int own = terms.Variables - 1,
            size = gradient.Length,
            jetLength = size == 0 ? 1 : Jets.Length(terms.Variables);
        gradient.Clear();
        hessian.Clear();
        using var block = new DesignBlock(rows.Table, design.Columns);
        double[] memory = ArrayPool<double>.Shared.Rent((2 * jetLength + 3) * Rows);
        Span<double> shifts = memory.AsSpan(0, Rows),
            ages = memory.AsSpan(Rows, 2 * Rows);
        double seen = 0,
            given = 0,
            units = 0;
        foreach (var run in rows.Runs)
        {
            for (int first = 0; first < run.Rows.Length && double.IsFinite(seen); first += Rows)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var some = run.Rows.Span.Slice(first, Math.Min(Rows, run.Rows.Length - first));
                Span<double> jets = memory.AsSpan(3 * Rows, jetLength * some.Length);
                block.Load(some, run.Weight);
                block.Shifts(coordinates[own..], shifts);
                Terms(run.Kind, isCondition: false, some, coordinates[..own], shifts, ages, jets);
                seen += Cholesky.Dot(jets[..some.Length], block.Weights);
                if (run.Condition is { } condition)
                {
                    Span<double> conditions = memory.AsSpan((3 + jetLength) * Rows, jets.Length);
                    Terms(condition, isCondition: true, some, coordinates[..own], shifts, ages, conditions);
                    given += Cholesky.Dot(conditions[..some.Length], block.Weights);
                    units += run.Weight * some.Length;
                    Cholesky.AddScaled(jets, -1, conditions);
                }

                if (size > 0)
                    AddDerivatives(block, jets, some.Length, shifts, gradient, hessian);
            }
        }

        ArrayPool<double>.Shared.Return(memory);
        for (int j = own; j < size; j++)
        {
            gradient[j] -= penalty * coordinates[j];
            hessian[j * size + j] -= penalty;
        }

        // The mixed derivatives were added along the model's rows, and the others below the diagonal.
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
                hessian[i * size + j] = hessian[j * size + i] += hessian[i * size + j];
        }

        // Where meeting the conditions is astronomically unlikely, the difference is nothing but rounding.
        double height = !double.IsFinite(seen) ? seen
            : given > -1e5 * (1 + units + Math.Abs(seen - given) / 1e3) ? seen - given
            : double.NegativeInfinity;
        return height - penalty / 2 * Cholesky.Dot(coordinates[own..], coordinates[own..]);
    }

    public void Dispose() { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Terms(
        RowKind kind,
        bool isCondition,
        ReadOnlySpan<int> some,
        ReadOnlySpan<double> coordinates,
        ReadOnlySpan<double> shifts,
        Span<double> ages,
        Span<double> jets
    )
    {
        Span<double> lowers = ages[..some.Length],
            uppers = ages.Slice(Rows, some.Length);
        var table = rows.Table;
        for (int r = 0; r < some.Length; r++)
        {
            var (block, at) = table.Find(some[r]);
            lowers[r] = isCondition ? block.Entries?[at] ?? 0 : block.Lowers[at];
            if (kind >= RowKind.FailedBy)
                uppers[r] = block.Uppers![at];
        }

        terms.Evaluate(
            kind,
            coordinates,
            kind == RowKind.FailedBy ? uppers : lowers,
            kind > RowKind.FailedBy ? uppers : [],
            shifts[..some.Length],
            jets
        );
    }

    /// <summary>A shift is −z′γ, so the derivatives that have one γ change sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDerivatives(
        DesignBlock block,
        Span<double> jets,
        int length,
        Span<double> scratch,
        Span<double> gradient,
        Span<double> hessian
    )
    {
        int variables = terms.Variables,
            own = variables - 1,
            size = gradient.Length;
        var weights = block.Weights;
        for (int i = 0; i < own; i++)
        {
            gradient[i] += Cholesky.Dot(jets.Slice((1 + i) * length, length), weights);
            for (int j = 0; j <= i; j++)
                hessian[i * size + j] += Cholesky.Dot(jets.Slice(Jets.Second(variables, i, j) * length, length), weights);
        }

        if (size == own)
            return;
        scratch[length..].Clear();
        DesignBlock.Multiply(jets.Slice(Jets.Second(variables, own, own) * length, length), weights, scratch);
        block.AddSquares(scratch, hessian[(own * size + own)..], size);
        Cholesky.AddScaled(weights, -2, weights);
        for (int i = -1; i < own; i++)
        {
            DesignBlock.Multiply(jets.Slice((i < 0 ? variables : Jets.Second(variables, own, i)) * length, length), weights, scratch);
            block.AddProducts(scratch, i < 0 ? gradient[own..] : hessian.Slice(i * size + own, size - own));
        }
    }
}
