using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>
/// Follows a profile likelihood outwards from one summit. A penalty pulls the maximum towards a chosen value of the target;
/// wherever it settles is a point of the profile, so the target never has to be solved for a parameter.
/// </summary>
/// <param name="surface">The likelihood and the target.</param>
/// <param name="summit">Where to start.</param>
/// <param name="firstStride">About a standard error of the target.</param>
/// <param name="isSpike">Points that do not count.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class ProfileTrack(
    ProfileSurface surface,
    double[] summit,
    double firstStride,
    Func<double[], bool>? isSpike,
    CancellationToken cancellationToken
)
{
    private const int MaximumStrides = 45;
    private const int MaximumRefinements = 30;
    private const int StepsPerPull = 60;

    /// <summary>The target's value where √(2 · fall) reaches the root, on this side; null if the summit itself is too low.</summary>
    public double? Follow(int side, double root)
    {
        var inside = At(summit);
        if (!(inside.Root < root && double.IsFinite(inside.Value)))
            return null;
        cancellationToken.ThrowIfCancellationRequested();
        if (DirectBound.Find(surface, summit, side, root, isSpike) is { } bound)
            return bound;
        var range = surface.Target.Range;
        double origin = inside.Value,
            stride = firstStride;
        for (int i = 0, stuck = 0; i < MaximumStrides && stuck < 3 && inside.Value > range.Least && inside.Value < range.Greatest; i++)
        {
            double goal = inside.Value + side * stride;
            var next = Pull(inside, goal, stride / (8 << 2 * stuck));
            if (!(next.Root < root))
                return Refine(
                    inside,
                    next with
                    {
                        Value = side * (next.Value - inside.Value) > 0 && double.IsFinite(next.Root) ? next.Value : goal,
                    },
                    root
                );

            // A profile that has levelled off stays inside for ever.
            double distance = side * (next.Value - origin);
            if (distance > 25 && Math.Abs(next.Root - inside.Root) < 1e-5 * root)
                break;
            stuck = side * (next.Value - inside.Value) > stride / 100 ? 0 : stuck + 1;
            (inside, stride) = (next, Math.Max(stride, 0.7 * distance));
        }

        return side * double.PositiveInfinity;
    }

    /// <summary>The secant method inside a bracket. The root deviance is close to linear, so it needs few steps.</summary>
    private double Refine(Station inside, Station outside, double root)
    {
        double softness = Math.Abs(outside.Value - inside.Value) / 30,
            narrowest = 1e-4 * softness,
            lag = 0;
        for (int i = 1; ; i++)
        {
            double width = outside.Value - inside.Value,
                share = (root - inside.Root) / (outside.Root - inside.Root);
            bool isClose = Math.Min(root - inside.Root, outside.Root - root) < 1e-5;
            if (isClose || i == MaximumRefinements || Math.Abs(width) < narrowest || softness < narrowest)
                return inside.Value + (share is >= 0 and <= 1 ? share : 1) * width;

            double goal = inside.Value + (share > 0 && i % 4 != 0 ? share : 0.5) * width;
            var next = Pull(inside, goal + lag, softness);
            lag = Math.Abs(goal + lag - next.Value) < 10 * softness ? goal + lag - next.Value : 0;
            if (!double.IsFinite(next.Root))
                (outside, lag) = (outside with { Value = goal, Root = double.PositiveInfinity }, 0);
            else if ((next.Value - inside.Value) / width is not (> 0 and < 1))
                (softness, lag) = (softness / 3, 0); // The profile jumps here, so pull harder.
            else if (next.Root < root)
                inside = next;
            else
                outside = next;
        }
    }

    private Station Pull(Station from, double goal, double softness)
    {
        using var penalized = new PulledLikelihood(surface, goal, softness, from.Coordinates.Length);
        var end = Newton.Climb(penalized, from.Coordinates, isSpike, StepsPerPull, cancellationToken);
        return end.Ending == Ending.Spike ? new(end.Coordinates, goal, double.PositiveInfinity) : At(end.Coordinates);
    }

    private Station At(double[] coordinates) =>
        new(coordinates, surface.Value(coordinates), Math.Sqrt(2 * Math.Max(surface.Fall(coordinates), 0)));

    /// <summary>A point of the profile: the target's value there, and √(2 · fall).</summary>
    private readonly record struct Station(double[] Coordinates, double Value, double Root);
}
