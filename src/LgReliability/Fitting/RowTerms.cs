using LgReliability.Formulas;

namespace LgReliability.Fitting;

/// <summary>
/// Each row's own term of a log-likelihood, where each row's clock runs eˢ times as fast for its own shift s, with the derivatives
/// by the model's coordinates and by s. A regression of life on anything is a sum of these. Any thread may use it.
/// </summary>
internal sealed class RowTerms(IDistributionModel model)
{
    private const double LongestStep = 1e-4;
    private const int FewOutliers = 8;
    private const double Hopeless = -300;

    private readonly ModelTapes? _tapes = ModelTapes.Of(model);

    /// <summary>The coordinates, and then the shift.</summary>
    public int Variables { get; } = model.Parameters.Count + 1;

    /// <summary>Writes each row's jet (see <see cref="Jets"/>): entry m of row i goes to <c>results[m * times.Length + i]</c>.</summary>
    /// <param name="kind">The rows' kind.</param>
    /// <param name="coordinates">The model's coordinates.</param>
    /// <param name="times">The ages, or the lower ends.</param>
    /// <param name="uppers">The upper ends, or nothing for a kind without them.</param>
    /// <param name="shifts">Each row's shift.</param>
    /// <param name="results">Room for a whole jet a row, or for the values alone.</param>
    public void Evaluate(
        RowKind kind,
        ReadOnlySpan<double> coordinates,
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> uppers,
        ReadOnlySpan<double> shifts,
        Span<double> results
    )
    {
        int rows = times.Length;
        bool withDerivatives = results.Length > rows;
        results = results[..(withDerivatives ? Jets.Length(Variables) * rows : rows)];
        _tapes?.For(kind, withDerivatives ? 2 : 0, withShift: true).EachRow(coordinates, times, uppers, shifts, results);
        if (_tapes is not null && Machine.AreFinite(results))
            return;

        List<Row> left = [];
        for (int i = 0; i < rows; i++)
        {
            bool isDone = _tapes is not null;
            for (int at = i; at < results.Length; at += rows)
                isDone &= double.IsFinite(results[at]);
            if (!isDone)
                left.Add(new(i, times[i], uppers.IsEmpty ? times[i] : uppers[i], shifts[i]));
        }

        // One such row may be an outlier. Many are a step too far, on which the careful methods would spend seconds.
        if (
            _tapes is not null
            && left.Count > FewOutliers
            && Values(kind, [.. coordinates, 0], left[..FewOutliers]).All(value => !(value > Hopeless))
        )
        {
            results.Fill(double.NegativeInfinity);
            return;
        }

        double[][] jets = Differences(kind, [.. coordinates, 0], left, withDerivatives);
        for (int m = 0; m < jets.Length; m++)
        {
            for (int r = 0; r < left.Count; r++)
                results[m * rows + left[r].Index] = jets[m][r];
        }
    }

    /// <summary>Central differences, with steps that all rows share, and that are shorter where the model is steep.</summary>
    private double[][] Differences(RowKind kind, double[] centre, List<Row> rows, bool withDerivatives)
    {
        double[] values = Values(kind, centre, rows),
            steps = new double[Variables];
        if (!withDerivatives)
            return [values];

        // Half the change between the two sides of a step along i and j together, and the sum of the two changes from the centre.
        (double[] Odd, double[] Even) Across(int i, int j)
        {
            double[] Side(int sign) => Values(kind, [.. centre.Select((x, m) => m == i || m == j ? x + sign * steps[m] : x)], rows);
            double[] ahead = Side(1),
                behind = Side(-1);
            for (int r = 0; r < ahead.Length; r++)
                (ahead[r], behind[r]) = ((ahead[r] - behind[r]) / 2, ahead[r] - values[r] + (behind[r] - values[r]));
            return (ahead, behind);
        }

        double[][] jets = new double[Jets.Length(Variables)][],
            bends = new double[Variables][];
        jets[0] = values;
        for (int i = 0; i < Variables; i++)
        {
            steps[i] = LongestStep;
            var (odd, even) = Across(i, i);
            while (steps[i] > 1e-11 && even.Where((bend, r) => Math.Abs(bend) > 2e-6 * (1 + Math.Abs(values[r]))).Any())
            {
                steps[i] /= 8;
                (odd, even) = Across(i, i);
            }

            (jets[1 + i], bends[i]) = (Array.ConvertAll(odd, change => change / steps[i]), even);
            for (int j = 0; j <= i; j++)
            {
                var mixed = j == i ? even : Across(i, j).Even.Select((bend, r) => (bend - bends[i][r] - bends[j][r]) / 2);
                jets[Jets.Second(Variables, i, j)] = [.. mixed.Select(bend => bend / steps[i] / steps[j])];
            }
        }

        return jets;
    }

    private double[] Values(RowKind kind, double[] point, List<Row> rows)
    {
        var life = LifetimeDistribution.At(model, point.AsSpan(..^1));
        double[] values = new double[rows.Count];
        for (int r = 0; r < values.Length; r++)
        {
            var (_, time, upper, shift) = rows[r];
            shift += point[^1];
            double speed = Math.Exp(shift);
            values[r] =
                !double.IsNormal(speed) ? double.NaN
                : RowSet.LogTerm(life, kind, time * speed, upper * speed) + (kind is RowKind.Failure or RowKind.Hazard ? shift : 0);

            // Rounding the two ends changes a narrow interval's width, and its probability in proportion.
            if (kind == RowKind.CloseBetween)
                values[r] += Math.Log((upper - time) * speed / (upper * speed - time * speed));
        }

        return values;
    }

    private readonly record struct Row(int Index, double Time, double Upper, double Shift);
}
