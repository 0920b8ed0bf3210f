using System.Runtime.CompilerServices;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// Finds the summits of the extended Lindley likelihood by rough climbs over <see cref="ElStation"/>s, from shapes of every kind.
/// Most climbs soon meet the track of an earlier one, and stop there.
/// </summary>
internal sealed class ElShareSearch(LifetimeSample sample, ElLikelihood likelihood)
{
    private const double WeibullEdge = Math.PI / 2;
    private const int MaximumSteps = 25;
    private const int MaximumCuts = 5;
    private const double LongestTurn = 0.3;
    private const double LongestStride = 0.4;
    private const double TrackWidth = 0.15;

    /// <summary>A step may leave this much of the angle, since θ goes to 0 with it.</summary>
    private const double LeastRemainder = 0.4;

    /// <summary>A Weibull part that is due fewer failures than this, and is shrinking, is on its way to the exponential law.</summary>
    private const double LeastDue = 0.1;

    /// <summary>Beside the Weibull fit, then wear-out of every steepness, early failures, and a heavy tail.</summary>
    private static readonly Start[] Starts =
    [
        new(gamma: 1, share: 0.9, isRelative: true),
        new(gamma: 1.3, share: 0.3),
        new(gamma: 2.2, share: 0.3),
        new(gamma: 4, share: 0.3),
        new(gamma: 8, share: 0.15),
        new(gamma: 14, share: 0.1),
        new(gamma: 3, share: 0.5, isRelative: true),
        new(gamma: 0.4, share: 0.05),
        new(gamma: 0.5, share: 0.6, isRelative: true),
    ];

    // A fleet would otherwise leave more garbage here than it keeps in its fits.
    [ThreadStatic]
    private static List<(double Angle, double LogGamma, double Height)>? _spareTracks;

    private readonly List<(double Angle, double LogGamma, double Height)> _tracks = _spareTracks ??= [];

    /// <summary>Whether the search alone is enough. With late entry the best fit can be a limit, which it does not follow.</summary>
    public static bool Suits(LifetimeSample sample) => sample is { Intervals.IsEmpty: true, Entries.Length: 0 };

    /// <summary>Starts for any other sample. Intervals count as failures at their midpoints, and then entries are ignored.</summary>
    public static IEnumerable<double[]> Guess(LifetimeSample sample)
    {
        var exact = sample.Intervals.IsEmpty ? sample : AtMidpoints(sample);
        using var likelihood = new ElLikelihood(exact);
        return new ElShareSearch(exact, likelihood)
            .FindSummits()
            .Select(double[] (summit) => [-Math.Exp(summit[0]), Math.Exp(summit[1]), Math.Exp(summit[2])])
            .Where(values => values.All(double.IsNormal));
    }

    /// <summary>Returns the highest summit, and then the others.</summary>
    public List<double[]> FindSummits()
    {
        _tracks.Clear();
        List<double[]> summits = [];
        double logShape = WeibullLikelihood.Fit(sample).LogShape,
            floor = double.NegativeInfinity,
            highest = floor;
        foreach (var start in Starts)
        {
            if (Climb(At(start.Angle, start.IsRelative ? start.LogGamma + logShape : start.LogGamma), floor) is { } top)
            {
                summits.Insert(top.Height > highest ? 0 : summits.Count, top.ToCoordinates());
                highest = Math.Max(highest, top.Height);
            }

            if (double.IsInfinity(floor) && _tracks.Count > 0)
                floor = _tracks[^1].Height;
        }

        return summits;
    }

    private static LifetimeSample AtMidpoints(LifetimeSample sample)
    {
        // A summary's row can stand for more units than an observation's limit.
        static long Count(double units) => (long)Math.Min(units, 1e12);
        var (failures, running) = (sample.Failures, sample.Running);
        return new([
            .. Enumerable.Range(0, failures.Length).Select(i => Observation.Failed(failures.Times[i], Count(failures.Counts[i]))),
            .. Enumerable.Range(0, running.Length).Select(i => Observation.Running(running.Times[i], Count(running.Counts[i]))),
            .. sample.Intervals.ToArray().Select(row => Observation.Failed(row.Lower / 2 + row.Upper / 2, row.Count)),
        ]);
    }

    /// <summary>The station beside a new summit; null if the climb ends on an edge, a spike or an earlier track.</summary>
    /// <param name="here">The start.</param>
    /// <param name="floor">Where the first climb ended. A climb that does not settle is of interest only above it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ElStation? Climb(ElStation here, double floor)
    {
        int earlier = _tracks.Count;
        for (int steps = 0, spikes = 0; double.IsFinite(here.Height); steps++)
        {
            // A step can overshoot a summit that lies just short of being a spike, so one is forgiven.
            if (steps > 0 && ElSpikes.IsSpike(sample, here.Place.Beta, here.Place.LogTheta, here.Place.Gamma) && ++spikes == 2)
                return null;
            var (turn, stride, promise, isSettled) = Plan(here);
            double leastAngle = LeastRemainder * here.Angle,
                part = here.Angle + turn < leastAngle ? (leastAngle - here.Angle) / turn : 1,
                angle = Reflected(here.Angle + part * turn),
                logGamma = here.LogGamma + part * stride;
            bool isFading = part < 1 && sample.FailureCount * angle * angle < LeastDue && here.Height + promise < floor;
            if (isFading || MeetsTrack(earlier, angle, logGamma, here.Height))
                return null;
            _tracks.Add((here.Angle, here.LogGamma, here.Height));
            if (isSettled && part == 1)
            {
                // Towards a summit however close to the edge, Newton's step leaves over two thirds of the way there.
                _tracks.Add((angle, logGamma, here.Height + promise));
                return WeibullEdge - angle < (WeibullEdge - here.Angle) / 3 ? null : here;
            }

            var next = At(angle, logGamma);
            for (int cuts = 0; cuts < MaximumCuts && !(next.Height > here.Height); cuts++)
            {
                part /= 3;
                next = At(Reflected(here.Angle + part * turn), here.LogGamma + part * stride);
            }

            if (!(next.Height > here.Height) || steps == MaximumSteps)
                return here.Height > floor ? here : null;
            here = next;
        }

        return null;
    }

    private ElStation At(double angle, double logGamma) => new(likelihood, sample.FailureCount, angle, logGamma);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MeetsTrack(int count, double angle, double logGamma, double height)
    {
        double width = Math.Min(TrackWidth, LeastRemainder * angle);
        for (int i = 0; i < count; i++)
        {
            var track = _tracks[i];
            if (Math.Abs(track.LogGamma - logGamma) < TrackWidth && Math.Abs(track.Angle - angle) < width && track.Height > height)
                return true;
        }

        return false;
    }

    /// <summary>The likelihood is the same on both sides of the edge. On it, ln(−α) would be infinite.</summary>
    private static double Reflected(double angle) => WeibullEdge - Math.Max(Math.Abs(WeibullEdge - angle), 1e-6);

    /// <summary>Newton's step, in two parts with a limit each: across the ridge in the angle, and along it.</summary>
    private static (double Turn, double Stride, double Promise, bool IsSettled) Plan(in ElStation from)
    {
        double follow = from.Bend.Angle < 0 ? -from.Bend.Both / from.Bend.Angle : 0;
        var across = Step(from.Slope.Angle, from.Bend.Angle, LongestTurn);
        var along = Step(
            from.Slope.Shape + follow * from.Slope.Angle,
            from.Bend.Shape + follow * from.Bend.Both,
            Math.Min(LongestStride, LongestTurn / Math.Abs(follow))
        );
        double turn = across.Length + follow * along.Length,
            promise = across.Gain + along.Gain;
        bool isSettled = across.EndsOnTop && along.EndsOnTop && promise < 2e-4 && Math.Abs(turn) + Math.Abs(along.Length) < 0.1;
        return (turn, along.Length, promise, isSettled);
    }

    private static (double Length, double Gain, bool EndsOnTop) Step(double slope, double bend, double limit)
    {
        bool isShort = Math.Abs(slope) < limit * Math.Abs(bend);
        double length = isShort ? slope / Math.Abs(bend) : Math.CopySign(limit, slope);
        return (length, length * (slope + bend * length / 2), isShort && bend < 0);
    }

    /// <summary>A γ, or a multiple of the Weibull fit's shape, and the Weibull part's share of the failures.</summary>
    private readonly struct Start(double gamma, double share, bool isRelative = false)
    {
        public double LogGamma { get; } = Math.Log(gamma);

        public double Angle { get; } = Math.Asin(Math.Sqrt(share));

        public bool IsRelative => isRelative;
    }
}
