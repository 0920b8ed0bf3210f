using LgReliability.Extensibility;

namespace LgReliability;

/// <summary>
/// Profile likelihood bounds for any function of a model. A penalty pulls the maximum towards a chosen value of the function;
/// wherever it settles is a point of the profile, so the function never has to be solved for a parameter.
/// </summary>
internal sealed class ProfileLikelihood : IDisposable
{
    private const int MaximumStrides = 45;
    private const int MaximumRefinements = 40;

    /// <summary>Near enough to an edge to share its likelihood, far enough for a climb to find its way inwards.</summary>
    private const double EdgeDepth = 9;

    private readonly IDistributionModel _model;
    private readonly Target _target;
    private readonly List<Summit> _summits;
    private readonly ILogLikelihood _likelihood;
    private readonly Func<double[], bool>? _isSpike;

    public ProfileLikelihood(LifetimeFit fit, Target target)
    {
        (var sample, _summits) = fit.RequireLikelihood("A profile interval");
        (_model, _target) = (fit.Model, target);
        _likelihood = Likelihoods.For(_model, sample);
        _isSpike = SummitSearch.SpikeTest(_model, sample);
    }

    /// <summary>
    /// The outermost value, on the target's scale, whose signed root deviance is z; infinite where the profile never falls that far.
    /// Every summit that is high enough is followed, so the bound covers a region in several pieces too.
    /// </summary>
    public double Bound(double z)
    {
        int side = Math.Sign(z);
        double furthest = double.NegativeInfinity;
        foreach (var summit in _summits)
        {
            var start = At(summit.InModel(EdgeDepth));
            if (start.Root < Math.Abs(z) && double.IsFinite(start.Value) && furthest < double.PositiveInfinity)
                furthest = Math.Max(furthest, side * Follow(start, side, Math.Abs(z), FirstStride(summit)));
        }

        // With no start to follow, nothing is known.
        return side * (double.IsNegativeInfinity(furthest) ? double.PositiveInfinity : furthest);
    }

    public void Dispose() => _likelihood.Dispose();

    private double FirstStride(Summit summit) =>
        summit is { Edge: null, Covariance: not null } && _target.StandardError(_model, summit) is > 0 and var error ? Math.Min(error, 1) : 0.1;

    private double Follow(Station start, int side, double root, double stride)
    {
        var inside = start;
        double distance = 0;
        for (int i = 0; i < MaximumStrides; i++)
        {
            distance += stride;
            double goal = start.Value + side * distance;
            var next = Pull(inside, goal, stride / 8);
            if (!(next.Root < root))
                return Refine(inside, next with { Value = side * (next.Value - inside.Value) > 0 ? next.Value : goal }, root);

            // A profile that has levelled off stays inside for ever.
            bool didMove = side * (next.Value - inside.Value) > stride / 4;
            if (distance > 25 && Math.Abs(next.Root - inside.Root) < 1e-5 * root)
                return didMove || Math.Abs(next.Value) > 500 ? side * double.PositiveInfinity : next.Value;
            inside = next;
            stride = Math.Max(stride, 0.7 * distance);
        }

        return side * double.PositiveInfinity;
    }

    /// <summary>The secant method inside a bracket. The root deviance is close to linear, so it needs few steps.</summary>
    private double Refine(Station inside, Station outside, double root)
    {
        double softness = Math.Abs(outside.Value - inside.Value) / 30, lag = 0;
        for (int i = 1; ; i++)
        {
            double width = outside.Value - inside.Value, share = (root - inside.Root) / (outside.Root - inside.Root);
            bool isClose = Math.Min(root - inside.Root, outside.Root - root) < 1e-6;
            if (isClose || i == MaximumRefinements || Math.Abs(width) < 1e-6 * softness)
                return inside.Value + (share is >= 0 and <= 1 ? share : 1) * width;

            double goal = inside.Value + (share > 0 && i % 4 != 0 ? share : 0.5) * width;
            var next = Pull(inside, goal + lag, softness);
            bool isBetween = (next.Value - inside.Value) / width is > 0 and < 1;
            lag = Math.Abs(goal + lag - next.Value) < 10 * softness ? goal + lag - next.Value : 0;
            if (!isBetween)
            {
                // The profile jumps here, or cannot be followed: pull harder, and trust only what is known to be outside.
                (softness, lag) = (softness / 3, 0);
                if (!double.IsFinite(next.Root))
                    outside = outside with { Value = goal, Root = double.PositiveInfinity };
            }
            else if (next.Root < root)
            {
                inside = next;
            }
            else
            {
                outside = next;
            }
        }
    }

    private Station Pull(Station from, double goal, double softness)
    {
        using var penalized = new NumericDerivatives(
            coordinates => _likelihood.Evaluate(coordinates, [], []) is var height && double.IsFinite(height)
                ? height - Math.Pow((Value(coordinates) - goal) / softness, 2) / 2
                : height,
            from.Coordinates.Length);
        return At(Newton.Climb(penalized, from.Coordinates, _isSpike).Coordinates);
    }

    private Station At(double[] coordinates) =>
        new(coordinates, Value(coordinates), Math.Sqrt(2 * Math.Max(_summits[0].Height - _likelihood.Evaluate(coordinates, [], []), 0)));

    private double Value(ReadOnlySpan<double> coordinates)
    {
        try
        {
            return _target.OnScale(LifetimeDistribution.At(_model, coordinates));
        }
        catch (ArithmeticException)
        {
            // A climb may try values so wild that the model is NaN; it then steps back.
            return double.NaN;
        }
    }

    /// <summary>A point of the profile: the target's value there, and √(2 · the fall from the maximum).</summary>
    private readonly record struct Station(double[] Coordinates, double Value, double Root);
}
