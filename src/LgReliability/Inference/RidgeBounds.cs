using LgReliability.Distributions;
using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>
/// Bounds under a boundary fit, from the stations of its <see cref="RidgeWalk"/>. A station that has used up r of the root deviance z
/// offers its value ± √(z² − r²) standard errors, and the interval is the union of these, with straight lines between stations.
/// </summary>
internal sealed class RidgeBounds
{
    private readonly Station[] _stations;

    // For a prediction, the stations that have errors, after the law on the edge; otherwise the same.
    private readonly Station[] _predicting;

    private RidgeBounds(SampleFit fit)
    {
        _stations = Array.ConvertAll(fit.Ridge!, summit => new Station(fit.Model, summit, RidgeWalk.Root(fit.Estimate, summit)));
        _predicting = _stations;

        // Where a whole part falls away its parameters have no errors, which leaves them open, but changes no prediction.
        if (fit is { Model: IComposedLaw, Estimate: { Edge.Law: var law, Covariance: not null } onEdge })
            _predicting = [new(law, onEdge, root: 0), .. _stations.Where(station => station.HasErrors)];
    }

    public static (double Low, double High) Of(SampleFit fit, Target target, double z, bool isParameter = false)
    {
        var made = fit.Remember(nameof(RidgeBounds), static fit => new RidgeBounds(fit));
        var stations = isParameter ? made._stations : made._predicting;
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        Offer? previous = null;
        for (int i = 0; i < stations.Length; i++)
        {
            if (stations[i].Root >= z && (i == 0 || stations[i - 1].Root >= z) && (i + 1 == stations.Length || stations[i + 1].Root >= z))
            {
                previous = null;
                continue;
            }

            var offer = stations[i].Make(target);
            var from = previous ?? offer;
            (low, high) = (Math.Min(low, -Furthest(from, offer, -1, z)), Math.Max(high, Furthest(from, offer, 1, z)));
            previous = offer;
        }

        return low <= high && z <= RidgeWalk.LastRoot ? (low, high) : (double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>The greatest of side × bound between two stations.</summary>
    private static double Furthest(Offer one, Offer other, int side, double z)
    {
        var (inner, outer) = one.Root <= other.Root ? (one, other) : (other, one);
        if (inner.Root >= z)
            return double.NegativeInfinity;
        double width = outer.Root - inner.Root;
        double At(double root)
        {
            double share = width > 0 ? (root - inner.Root) / width : 0;
            return side * double.Lerp(inner.Value, outer.Value, share) + double.Lerp(inner.Error, outer.Error, share) * Math.Sqrt(z * z - root * root);
        }

        // With a constant error, the bound peaks at this root.
        double rise = side * (outer.Value - inner.Value),
            peak = rise > 0 ? z * rise / double.Hypot(rise, width * (inner.Error + outer.Error) / 2) : 0;
        double furthest = Math.Max(At(inner.Root), At(Math.Clamp(peak, inner.Root, Math.Min(outer.Root, z))));
        return double.IsNaN(furthest) ? double.PositiveInfinity : furthest;
    }

    private readonly record struct Offer(double Root, double Value, double Error);

    /// <summary>A station's distribution, and its neighbours along the columns of the covariance's square root, made once for all rows.</summary>
    private sealed class Station(IDistributionModel model, Summit summit, double root)
    {
        private readonly LifetimeDistribution _centre = LifetimeDistribution.At(model, summit.Coordinates);
        private readonly (LifetimeDistribution Life, double Step)[]? _neighbours =
            summit.Covariance is null ? null : [.. Neighbours(model, summit.Coordinates, [.. summit.Covariance])];

        public double Root => root;

        public bool HasErrors => _neighbours is not null;

        public Offer Make(Target target)
        {
            double value = target.TryOnScale(_centre),
                variance = _neighbours is null ? double.PositiveInfinity : 0;
            foreach (var (life, step) in _neighbours ?? [])
            {
                double slope = (target.TryOnScale(life) - value) / step;
                variance += slope * slope;
            }

            return new(root, value, Math.Sqrt(variance));
        }

        /// <summary>Cholesky's columns. The held coordinate has no variance, and so none.</summary>
        private static IEnumerable<(LifetimeDistribution, double)> Neighbours(IDistributionModel model, double[] centre, double[] rest)
        {
            int size = centre.Length;
            for (int j = 0; j < size; j++)
            {
                if (Math.Sqrt(rest[j * size + j]) is not (> 0 and var pivot))
                    continue;
                double[] column = [.. rest.Skip(j * size).Take(size).Select(entry => entry / pivot)];
                for (int i = 0; i < rest.Length; i++)
                    rest[i] -= column[i / size] * column[i % size];
                double step = 1e-5 / Math.Max(column.Max(Math.Abs), 1e-2);
                yield return (LifetimeDistribution.At(model, [.. centre.Zip(column, (place, move) => place + step * move)]), step);
            }
        }
    }
}
