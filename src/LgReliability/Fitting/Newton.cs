using System.Runtime.CompilerServices;
using LgReliability.Extensibility;

namespace LgReliability.Fitting;

/// <summary>
/// Climbs a log-likelihood by Newton's method with a line search. Math.NET's minimisers know neither plateaus nor
/// spikes, allocate in every step, and throw where a status is wanted.
/// </summary>
internal ref struct Newton
{
    /// <summary>The most coordinates whose matrices are kept on the stack. A regression can have hundreds.</summary>
    public const int MostOnStack = 24;

    private const int MaximumHalvings = 40;
    private const int StallsOnAPlateau = 3;

    private readonly ILogLikelihood _function;
    private readonly Span<double> _step;
    private readonly Span<double> _basisStorage;
    private Point _here;
    private Point _trial;

    // Towards a plateau Newton's steps stay the same length for ever, and each gains more than it promised. They are then stretched.
    private double _stretch = 1;

    private Newton(ILogLikelihood function, int size, Span<double> memory)
    {
        int pointLength = size * (size + 2);
        _function = function;
        _here = new Point(memory[..pointLength], size);
        _trial = new Point(memory.Slice(pointLength, pointLength), size);
        _step = memory.Slice(2 * pointLength, size);
        _basisStorage = memory[(2 * pointLength + size)..];
    }

    private Summit? Rival { get; init; }

    public static Summit Climb(
        ILogLikelihood function,
        ReadOnlySpan<double> start,
        Func<double[], bool>? isSpike = null,
        int maximumSteps = 400,
        CancellationToken cancellationToken = default
    ) => Climb(function, start, known: [], isSpike, maximumSteps, cancellationToken: cancellationToken);

    /// <summary>
    /// A climb that is plainly ending on one of the known summits stops there, and returns that one. So does one that is levelling off
    /// far below the rival, if there is one.
    /// </summary>
    public static Summit Climb(
        ILogLikelihood function,
        ReadOnlySpan<double> start,
        ReadOnlySpan<Summit> known,
        Func<double[], bool>? isSpike,
        int maximumSteps = 400,
        double tolerance = 1e-13,
        Summit? rival = null,
        CancellationToken cancellationToken = default
    )
    {
        int length = 3 * start.Length * (start.Length + 2);
        var newton = new Newton(function, start.Length, start.Length <= MostOnStack ? stackalloc double[length] : new double[length])
        {
            Rival = rival,
        };
        start.CopyTo(newton._here.Coordinates);
        return newton.Run(known, isSpike, maximumSteps, tolerance, cancellationToken);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Summit Run(
        ReadOnlySpan<Summit> known,
        Func<double[], bool>? isSpike,
        int maximumSteps,
        double tolerance,
        CancellationToken cancellationToken
    )
    {
        if (!_here.Evaluate(_function))
            return End(Ending.Undefined);

        Summit? heading = null;
        double[] place = isSpike is null ? [] : new double[_step.Length];
        for (int steps = 0, stalls = 0; ; steps++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _here.Coordinates[..place.Length].CopyTo(place);
            if (isSpike?.Invoke(place) == true)
                return End(Ending.Spike);

            var basis = Plan(_here, out double promise, out double reach);
            (var was, heading) = (heading, basis.IsConcave && promise < 0.5 ? FindDestination(known, promise) : null);
            if (heading is not null && ReferenceEquals(heading, was))
                return heading;
            double noise = 1e-15 * Math.Abs(_here.Height);
            bool isSettled = basis.IsConcave && reach < 1e-3;
            if (isSettled && promise < (stalls < StallsOnAPlateau ? tolerance : 1e-6 + 100 * noise))
                return Finish(basis, promise);
            if (stalls == StallsOnAPlateau)
                return End(
                    promise < 1e-5 + 100 * noise ? Ending.Plateau
                    : double.IsNaN(_trial.Height) ? Ending.Undefined
                    : Ending.Rising
                );
            if (steps >= maximumSteps)
                return End(promise < 1e-7 ? Ending.Plateau : Ending.Rising);

            // So close to the top the gain is lost in rounding, and the derivatives are the better guide.
            double before = _here.Height;
            if (!TryStep(isSettled && promise < 1e-7 + noise ? before - 1e-9 - 10 * noise : before, promise))
            {
                stalls = StallsOnAPlateau;
                continue;
            }

            var left = _here;
            _here = _trial;
            _trial = left;
            _stretch = basis.IsConcave && promise < 0.01 && _here.Height - before > 1.2 * promise ? Math.Min(2 * _stretch, 4) : 1;
            stalls = _here.Height - before < 1e-10 + noise ? stalls + 1 : 0;
        }
    }

    /// <summary>Plans the step from a point: its promised gain, and its longest move relative to the coordinates' size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly ConjugateBasis Plan(Point from, out double promise, out double reach)
    {
        var basis = new ConjugateBasis(from.Hessian, _step.Length, _basisStorage);
        _step.Clear();
        promise = reach = 0;
        for (int j = 0; j < _step.Length; j++)
        {
            // Each direction is limited by itself, so a flat one cannot starve the others.
            var direction = basis.Direction(j);
            double slope = basis.Along(j, from.Gradient),
                length = slope == 0 ? 0 : slope / Math.Abs(basis.Curvature(j));
            for (int m = 0; m <= j; m++)
            {
                double limit = (3 + Math.Abs(from.Coordinates[m]) / 2) / Math.Abs(direction[m]);
                if (!(Math.Abs(length) <= limit))
                    length = Math.CopySign(limit, slope);
            }

            promise += slope * length / 2;
            length *= Math.Abs(length) is > 0.4 and < 1.2 ? _stretch : 1;
            for (int m = 0; m <= j; m++)
                _step[m] += length * direction[m];
        }

        for (int m = 0; m < _step.Length; m++)
            reach = Math.Max(reach, Math.Abs(_step[m]) / Math.Max(1, Math.Abs(from.Coordinates[m])));
        return basis;
    }

    /// <summary>
    /// The known summit that the planned step leads to, if any. An edge is approached as an exponential: each step has the length 1,
    /// and promises half of what is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Summit? FindDestination(ReadOnlySpan<Summit> known, double promise)
    {
        foreach (var summit in known)
        {
            double left = (summit.Height - _here.Height) / promise,
                longest = 0,
                miss = 0;
            for (int m = 0; m < _step.Length && summit.Ending == Ending.Maximum; m++)
            {
                longest = Math.Max(longest, Math.Abs(_step[m]));
                miss = summit.Edge is null ? Math.Max(miss, Math.Abs(_here.Coordinates[m] + _step[m] - summit.Coordinates[m])) : 0;
            }

            if (summit.Edge is null ? left is > 0.5 and < 2 && miss < longest / 3 : left is > 1.8 and < 2.2 && longest / _stretch is > 0.85 and < 1.15)
                return summit;
        }

        return IsHopeless(promise) ? Rival : null;
    }

    /// <summary>On a flat stretch a climb can gain many times what a step promises, so the rival must lead by far more than that.</summary>
    private readonly bool IsHopeless(double promise) => promise < 0.02 && Rival?.Height - _here.Height > 0.01 + 200 * promise;

    /// <summary>Looks along the planned step for a trial point above the base height by a fair part of what was promised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryStep(double baseHeight, double promise)
    {
        Span<double> planned = stackalloc double[_step.Length];
        _step.CopyTo(planned);
        double share = 1;
        for (int halvings = 0; halvings < MaximumHalvings && (halvings == 0 || share * promise > 1e-13); halvings++, share /= 2)
        {
            double floor = baseHeight + 1e-3 * share * promise;
            for (int m = 0; m < planned.Length; m++)
                _trial.Coordinates[m] = _here.Coordinates[m] + share * planned[m];
            bool mayCorrect = halvings < 4 && planned.Length > 1;
            if (halvings > 0 && !mayCorrect && !((_trial.Height = _function.Evaluate(_trial.Coordinates, [], [])) > floor))
                continue;
            if (!_trial.Evaluate(_function))
                continue;
            if (_trial.Height > floor)
                return true;

            // A straight step falls off a curved ridge. One more step, from where it landed, often gets back on, further up.
            if (mayCorrect && TryCorrection(floor))
                return true;
        }

        return false;
    }

    private bool TryCorrection(double floor)
    {
        Plan(_trial, out double promise, out _);
        if (_trial.Height + 2 * promise < floor)
            return false;
        for (int m = 0; m < _step.Length; m++)
            _trial.Coordinates[m] += _step[m];
        return _trial.Evaluate(_function) && _trial.Height > floor;
    }

    /// <summary>The last step is too short to be worth an evaluation.</summary>
    private readonly Summit Finish(ConjugateBasis basis, double promise)
    {
        // Far out on a plateau, rounding alone can look like a summit.
        for (int j = 0; j < _step.Length; j++)
        {
            double size = Math.Max(1, Math.Abs(_here.Coordinates[j]) / 30);
            if (basis.Curvature(j) * size * size < 1e-7)
                return End(Ending.Plateau);
        }

        double[] top = _here.Coordinates.ToArray();
        for (int m = 0; m < top.Length; m++)
            top[m] += _step[m];
        return new Summit(Ending.Maximum, top, _here.Height + promise, basis.Covariance());
    }

    private readonly Summit End(Ending ending)
    {
        // A coordinate on its way to infinity is the one that has got furthest.
        int furthest = 0;
        for (int m = 1; m < _step.Length; m++)
        {
            if (Math.Abs(_step[m] * _here.Coordinates[m]) > Math.Abs(_step[furthest] * _here.Coordinates[furthest]))
                furthest = m;
        }

        return new Summit(ending, _here.Coordinates.ToArray(), _here.Height)
        {
            Drift = (furthest, _here.Coordinates[furthest] < 0 ? -1 : 1),
        };
    }

    private ref struct Point(Span<double> memory, int size)
    {
        private readonly Span<double> _memory = memory;

        public double Height { get; set; }

        public readonly Span<double> Coordinates => _memory[..size];

        public readonly Span<double> Gradient => _memory.Slice(size, size);

        public readonly Span<double> Hessian => _memory[(2 * size)..];

        /// <summary>Returns whether the value and all derivatives are finite.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Evaluate(ILogLikelihood function)
        {
            Height = function.Evaluate(Coordinates, Gradient, Hessian);
            double zero = Height * 0;
            foreach (double number in _memory)
                zero += number * 0;
            return zero == 0;
        }
    }
}
