using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Smoothing;

/// <summary>Fits hazard curves: one to all rows, and then one to each group in the light of that one.</summary>
internal sealed class AutoFitter
{
    /// <summary>With fewer failures a group has no shape of its own, and only differs from its fleet.</summary>
    private const int FewestForOwnShape = 3;

    /// <summary>How the groups differ is learnt from at most this many, evenly spaced.</summary>
    private const int MostTeachers = 300;

    /// <summary>The weights of the priors count as much as this many groups.</summary>
    private const double PriorGroups = 4;

    private readonly SampleFit _pooled;
    private readonly HazardEstimate _fleet;
    private readonly double[] _weights;

    /// <summary>Learns from the groups how far they differ from the fleet's curve.</summary>
    public AutoFitter(Fleet fleet, SampleFit pooled, int threads, CancellationToken cancellationToken)
    {
        (_pooled, _fleet) = (pooled, pooled.Curve!);
        double[][] evidence = new double[Math.Min(fleet.Count, MostTeachers)][];
        Workers.For(
            evidence.Length,
            i =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                evidence[i] = Posterior(fleet[(int)((long)i * fleet.Count / evidence.Length)].Sample).LogEvidence;
            },
            threads
        );
        _weights = LearnWeights(evidence);
    }

    private static int Size => HazardCurve.Size;

    public static SampleFit FitAlone(LifetimeSample sample)
    {
        string? unsupported = sample.IsRightTruncated ? $"{RightTruncation.Refusal(AutoModel.Instance.Name)}, so name a model" : null;
        if ((unsupported ?? Estimability.FindObstacleToAnyModel(sample)) is { } obstacle)
            return new(AutoModel.Instance, sample, FitStatus.NoEstimate, obstacle);
        return Guarded(sample, isBorrowing: false, () =>
        {
            var posterior = new CurvePosterior(sample, Anchor(sample));
            AddOwnShapes(posterior);
            return posterior.Average([.. CurvePrior.OfOwnShape.Select(prior => prior.Weight)]);
        });
    }

    public SampleFit FitGroup(LifetimeSample sample) => Guarded(sample, isBorrowing: true, () => Posterior(sample).Average(_weights));

    private static SampleFit Guarded(LifetimeSample sample, bool isBorrowing, Func<HazardEstimate> estimate)
    {
        try
        {
            var curve = estimate();
            var summit = new Summit(Ending.Maximum, [], Likelihoods.Sum(LifetimeDistribution.At(curve.Curve, []), sample), []);
            return new(AutoModel.Instance, sample, FitStatus.Converged, null, summit) { Curve = curve, IsPartiallyPooled = isBorrowing };
        }
        catch (ArithmeticException failure)
        {
            return new(AutoModel.Instance, sample, FitStatus.Failed, failure.Message);
        }
    }

    /// <summary>The knots are fine only near the anchor, so one wild age would leave too few for all the others.</summary>
    private static double Anchor(LifetimeSample sample) => Stragglers.In(sample)?.OldestOther ?? sample.LongestTime;

    private static void AddOwnShapes(CurvePosterior posterior)
    {
        foreach (var prior in CurvePrior.OfOwnShape)
            posterior.Add(prior.Around(posterior.LogMeanRate));
    }

    /// <summary>EM for the share of the groups that follows each prior.</summary>
    private static double[] LearnWeights(double[][] evidence)
    {
        double[] before = [.. CurvePrior.AroundFleet.Concat(CurvePrior.OfOwnShape).Select(prior => prior.Weight / 2)],
            weights = before;
        for (int round = 0; round < 100; round++)
        {
            double[] counts = Array.ConvertAll(before, weight => PriorGroups * weight);
            foreach (double[] group in evidence.Where(group => double.IsFinite(group.Max())))
                Cholesky.AddScaled(counts.AsSpan(0, group.Length), 1, CurvePosterior.Weigh(group, weights));
            weights = Array.ConvertAll(counts, count => count / (PriorGroups + evidence.Length));
        }

        return weights;
    }

    private CurvePosterior Posterior(LifetimeSample sample)
    {
        bool hasOwnShape = sample.FailureCount >= FewestForOwnShape && sample.HasRunningTime;
        double anchor = hasOwnShape ? Anchor(sample) : _fleet.Curve.Anchor;
        Span<double> covariance = stackalloc double[Size * Size];
        double[] centre = FleetCurveFrom(anchor, covariance);

        // The fleet's curve holds this group's failures too. Its level is only as sure as the other groups make it.
        double doubt = 1 / (_pooled.FailureCount - sample.FailureCount + 0.5) - 1 / (_pooled.FailureCount + 0.5);
        foreach (ref double entry in covariance)
            entry += doubt;

        var posterior = new CurvePosterior(sample, anchor);
        foreach (var prior in CurvePrior.AroundFleet)
            posterior.Add(prior.Around(centre, covariance));
        if (hasOwnShape)
            AddOwnShapes(posterior);
        return posterior;
    }

    /// <summary>The fleet's log rates at the knots of another anchor, and their covariance.</summary>
    private double[] FleetCurveFrom(double anchor, Span<double> covariance)
    {
        double shift = _fleet.Curve.Position(anchor);
        double[] centre = new double[Size];
        Span<double> errors = stackalloc double[Size * Size];
        for (int row = 0; row < Size; row++)
        {
            centre[row] = _fleet.Curve.LogRateAt(HazardCurve.Knots[row] + shift) + shift;
            var (knot, share) = HazardCurve.Locate(HazardCurve.Knots[row] + shift);
            for (int column = 0; column <= knot + 1 && column < Size; column++)
            {
                var error = _fleet.Error(column);
                errors[row * Size + column] =
                    (column <= knot ? (1 - share) * error[knot - column] : 0) + (share > 0 ? share * error[knot + 1 - column] : 0);
            }

            for (int other = 0; other <= row; other++)
                covariance[row * Size + other] = Cholesky.Dot(errors.Slice(row * Size, Size), errors[(other * Size)..]);
        }

        return centre;
    }
}
