using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>Something to put an interval on, seen on a scale without bounds.</summary>
/// <param name="OnScale">Its value under a distribution, on that scale.</param>
/// <param name="FromScale">The way back, which may be increasing or decreasing.</param>
internal sealed record Target(Func<LifetimeDistribution, double> OnScale, Func<double, double> FromScale)
{
    /// <summary>Past these values on the scale, a bound is as good as open. By default, the logarithms of the range of doubles.</summary>
    public (double Least, double Greatest) Range { get; init; } = (-700, 700);

    /// <summary>A search may try values so wild that the model is NaN; it then steps back.</summary>
    public double TryOnScale(LifetimeDistribution life)
    {
        try
        {
            return OnScale(life);
        }
        catch (ArithmeticException)
        {
            return double.NaN;
        }
    }

    /// <summary>The delta method's standard error on the scale. A summit on an edge gives that within the edge's law.</summary>
    public double StandardError(IDistributionModel model, Summit summit)
    {
        double[] covariance = summit.Covariance ?? throw new InvalidOperationException("The estimate has no covariance.");
        int size = summit.Coordinates.Length;
        model = summit.Edge?.Law ?? model;

        // Differences along the covariance's own square root: the terms of g'Σg cancel where estimates are strongly correlated.
        var basis = new ConjugateBasis([.. covariance.Select(entry => -entry)], size, stackalloc double[size * (size + 1)]);
        double variance = 0;
        double[] ahead = new double[size],
            behind = new double[size],
            column = new double[size];
        for (int j = 0; j < size; j++)
        {
            if (!(basis.Curvature(j) > 0))
                continue;
            double step = 1e-4;
            for (int m = 0; m < size; m++)
            {
                column[m] = basis.Along(j, covariance.AsSpan(m * size, size)) / Math.Sqrt(basis.Curvature(j));
                step = Math.Min(step, 1e-4 * Math.Max(1, Math.Abs(summit.Coordinates[m]) / 30) / Math.Abs(column[m]));
            }

            for (int m = 0; m < size; m++)
                (ahead[m], behind[m]) = (summit.Coordinates[m] + step * column[m], summit.Coordinates[m] - step * column[m]);
            variance += Math.Pow(
                (TryOnScale(LifetimeDistribution.At(model, ahead)) - TryOnScale(LifetimeDistribution.At(model, behind))) / (2 * step),
                2
            );
        }

        // A neighbour on which the quantity is infinite leaves it without bounds.
        return double.IsNaN(variance) ? double.PositiveInfinity : Math.Sqrt(variance);
    }
}
