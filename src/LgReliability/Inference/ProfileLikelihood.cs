using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>Profile likelihood bounds for any function of a model.</summary>
internal sealed class ProfileLikelihood : IDisposable
{
    /// <summary>Near enough to an edge to share its likelihood, far enough for a climb to find its way inwards.</summary>
    private const double NearEdge = 9;

    private readonly ILogLikelihood _likelihood;
    private readonly List<ProfileTrack> _tracks = [];

    // The weaker of two parts is easily thrown onto a spike, which ends a track far inside the interval. Wald's bounds then count too.
    private readonly List<(double Value, double Error, double Root)> _waldBounds = [];
    private bool _hasMetSpike;

    public ProfileLikelihood(SampleFit fit, Target target, CancellationToken cancellationToken)
    {
        var (model, summits, create, isSpike, narrow) = fit.Wider ?? OwnLikelihood(fit, cancellationToken);
        target = fit.Wider is null ? target : target.Through(narrow);
        _likelihood = create(cancellationToken);
        var surface = new ProfileSurface(model, _likelihood, summits[0].Height, target);
        bool IsSpike(double[] point) => isSpike!(point) && (_hasMetSpike = true);
        foreach (var summit in summits)
        {
            double error = summit is { Edge: null, Covariance: not null } ? target.StandardError(model, summit) : 0,
                stride = error > 0 ? Math.Min(error, 1) : 0.1;
            _tracks.Add(new(surface, summit.InModel(NearEdge), stride, isSpike is null ? null : IsSpike, cancellationToken));
            if (fit.Model is IGuidedSearch { HasTwoParts: true } && double.IsNormal(error))
                _waldBounds.Add((surface.Value(summit.Coordinates), error, RidgeWalk.Root(summits[0], summit)));

            // The edge is followed by itself too, since spikes can bar the way beside it. A parameter that it holds at a bound cannot move there.
            double At(double depth) => surface.Value(summit.InModel(depth));
            if (summit.Edge is { } edge && Math.Abs(At(ProfileSurface.OnEdge) - At(ProfileSurface.OnEdge + 1)) < 0.1)
                _tracks.Add(new(surface with { Edge = edge }, summit.Coordinates, stride, null, cancellationToken));
        }
    }

    /// <summary>
    /// The outermost value, on the target's scale, whose signed root deviance is z; infinite where the profile is not known to fall that far.
    /// Every summit that is high enough is followed, so the bound covers a region in several pieces too.
    /// </summary>
    public double Bound(double z)
    {
        int side = Math.Sign(z);
        double furthest = double.NegativeInfinity;
        _hasMetSpike = false;
        for (int i = 0; i < _tracks.Count && furthest < double.PositiveInfinity; i++)
            furthest = Math.Max(furthest, side * _tracks[i].Follow(side, Math.Abs(z)) ?? furthest);
        foreach (var (value, error, root) in _waldBounds.Where(summit => _hasMetSpike && summit.Root < Math.Abs(z)))
            furthest = Math.Max(furthest, side * value + error * Math.Sqrt(z * z - root * root));
        return side * (double.IsNegativeInfinity(furthest) ? double.PositiveInfinity : furthest);
    }

    public void Dispose() => _likelihood.Dispose();

    private static WiderLikelihood OwnLikelihood(SampleFit fit, CancellationToken cancellationToken)
    {
        var (sample, summits) = fit.RequireLikelihood("A profile interval", cancellationToken);
        return new(
            fit.Model,
            summits,
            token => Likelihoods.For(fit.Model, sample, token),
            SummitSearch.SpikeTest(fit.Model, sample),
            life => life
        );
    }
}
