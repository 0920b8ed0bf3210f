using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Fitting;

/// <summary>How the log rate of one cell depends on the coefficients: on a run of them, by these weights.</summary>
internal readonly record struct CellTerms(int First, double[] Weights);

/// <summary>
/// The likelihood of a life table whose log rates are linear in some coefficients, and its maximum under a normal prior.
/// One thread uses it at a time.
/// </summary>
internal sealed class RateRegression(LifeTable table, CellTerms[] design, int size)
{
    private const int MaximumSteps = 200;

    /// <summary>No step changes a log rate by more, since from below Newton's method overshoots an exponential without bound.</summary>
    private const double LongestStep = 6;

    private readonly double[] _rates = new double[design.Length];
    private readonly double[] _gapPulls = new double[design.Length + 1];

    // Row c holds the hazard of all cells before c, in its last place, and the derivatives of that by the coefficients.
    private readonly double[] _before = new double[table.Gaps.Length > 0 ? design.Length * (size + 1) : 0];

    /// <summary>Climbs from the coefficients, and leaves them at the maximum.</summary>
    /// <param name="coefficients">The start, and then the result.</param>
    /// <param name="centre">The prior's mean.</param>
    /// <param name="precision">The inverse of its covariance.</param>
    /// <param name="factor">Receives the Cholesky factor of the posterior's precision.</param>
    /// <param name="tolerance">The gain that is not worth another step.</param>
    /// <returns>The log-likelihood, less the prior's quadratic penalty.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Maximize(Span<double> coefficients, ReadOnlySpan<double> centre, ReadOnlySpan<double> precision, Span<double> factor, double tolerance)
    {
        Span<double> gradient = stackalloc double[size],
            step = stackalloc double[size],
            offset = stackalloc double[size];
        double best = double.NegativeInfinity,
            share = 0;
        for (int attempt = 0; attempt < MaximumSteps; attempt++)
        {
            precision.CopyTo(factor);
            double height = Evaluate(coefficients, gradient, factor);
            for (int j = 0; j < size; j++)
                offset[j] = coefficients[j] - centre[j];
            for (int j = 0; j < size; j++)
            {
                double pull = Cholesky.Dot(offset, precision[(j * size)..]);
                (gradient[j], height) = (gradient[j] - pull, height - pull * offset[j] / 2);
            }

            if (!(height > best - 1e-13 * Math.Abs(best)) || !Cholesky.TryFactor(factor, size))
            {
                Cholesky.AddScaled(coefficients, -(share /= 2), step);
                continue;
            }

            gradient.CopyTo(step);
            Cholesky.Solve(factor, step);
            double promise = Cholesky.Dot(gradient, step) / 2;
            (best, share) = (height, Math.Min(1, LongestStep / LargestRise(coefficients, step)));
            Cholesky.AddScaled(coefficients, share, step);
            if (promise < tolerance + 1e-13 * Math.Abs(height))
                return height + promise;
        }

        // The maximum is a limit, as where some cells have no failures and no prior holds their rate.
        Cholesky.AddScaled(coefficients, -share, step);
        precision.CopyTo(factor);
        Evaluate(coefficients, gradient, factor);
        return Cholesky.TryFactor(factor, size) && double.IsFinite(best) ? best : double.NaN;
    }

    /// <summary>Returns the log-likelihood, writes its gradient, and adds its information to the lower triangle of a matrix.</summary>
    /// <param name="coefficients">The point.</param>
    /// <param name="gradient">Receives the gradient.</param>
    /// <param name="information">Gains minus the Hessian, without the parts of it that bend upwards.</param>
    /// <param name="exactShare">
    /// If given, the share of the failures whose age is known. The cells then count by what such failures are expected to tell,
    /// so that a direction which inspections cannot see gets no information.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> coefficients, Span<double> gradient, Span<double> information, double? exactShare = null)
    {
        double height = 0;
        for (int cell = 0; cell < design.Length; cell++)
        {
            double logRate = LogRate(cell, coefficients);
            _rates[cell] = Math.Exp(logRate);
            height += table.Failures[cell] * logRate - table.Exposure[cell] * _rates[cell];
        }

        Span<double> credit = stackalloc double[design.Length];
        height += table.Gaps.Length > 0 ? AddGaps(credit, information) : 0;
        gradient.Clear();
        for (int cell = 0; cell < design.Length; cell++)
        {
            var (first, weights) = design[cell];
            double expected = (table.Exposure[cell] - credit[cell]) * _rates[cell],
                curvature = exactShare * table.Exposure[cell] * _rates[cell] ?? Math.Max(expected, 0);
            for (int i = 0; i < weights.Length; i++)
            {
                gradient[first + i] += weights[i] * (table.Failures[cell] - expected);
                for (int j = 0; j <= i; j++)
                    information[(first + i) * size + first + j] += curvature * weights[i] * weights[j];
            }
        }

        return height;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LogRate(int cell, ReadOnlySpan<double> coefficients)
    {
        var (first, weights) = design[cell];
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * coefficients[first + i];
        return sum;
    }

    /// <summary>The most that a step raises a cell's log rate, not counting the way up to where a failure becomes likely in it.</summary>
    private double LargestRise(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> step)
    {
        double largest = 0;
        for (int cell = 0; cell < design.Length; cell++)
        {
            if (LogRate(cell, step) is var rise && rise > LongestStep)
            {
                double room = Math.Max(-LogRate(cell, coefficients) - Math.Log(Math.Max(table.Exposure[cell], table.Width(cell))), 0);
                largest = Math.Max(largest, rise * LongestStep / (LongestStep + room));
            }
        }

        return largest;
    }

    /// <summary>Returns the log-likelihood of the interval rows, and writes its derivative by each cell's rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddGaps(Span<double> credit, Span<double> information)
    {
        int stride = size + 1;
        for (int cell = 1; cell < design.Length; cell++)
        {
            var row = _before.AsSpan(cell * stride, stride);
            _before.AsSpan((cell - 1) * stride, stride).CopyTo(row);
            AddCell(row, cell - 1, table.Width(cell - 1));
        }

        Array.Clear(_gapPulls);
        Span<double> slopes = stackalloc double[stride];
        double height = 0;
        foreach (var (first, last, head, tail, count) in table.Gaps)
        {
            slopes.Clear();
            if (last > first + 1)
            {
                _before.AsSpan(last * stride, stride).CopyTo(slopes);
                Cholesky.AddScaled(slopes, -1, _before.AsSpan((first + 1) * stride));
            }

            AddCell(slopes, first, head);
            AddCell(slopes, last, tail);
            double hazard = Math.Max(slopes[size], 1e-100),
                pull = count / LogMath.ExpM1(hazard);
            height += count * LogMath.Log1MinusExp(-hazard);
            credit[first] += pull * head;
            credit[last] += pull * tail;
            if (last > first + 1)
                (_gapPulls[first + 1], _gapPulls[last]) = (_gapPulls[first + 1] + pull, _gapPulls[last] - pull);
            for (int j = design[first].First; j < design[last].First + design[last].Weights.Length; j++)
                Cholesky.AddScaled(information.Slice(j * size, j + 1), pull * (1 + pull / count) * slopes[j], slopes);
        }

        double running = 0;
        for (int cell = 0; cell < design.Length; cell++)
            credit[cell] += (running += _gapPulls[cell]) * table.Width(cell);
        return height;
    }

    private void AddCell(Span<double> slopes, int cell, double length)
    {
        var (first, weights) = design[cell];
        slopes[size] += length * _rates[cell];
        Cholesky.AddScaled(slopes.Slice(first, weights.Length), length * _rates[cell], weights);
    }
}
