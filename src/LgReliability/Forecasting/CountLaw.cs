using System.Runtime.CompilerServices;

namespace LgReliability.Forecasting;

/// <summary>
/// The failures that chance brings around a mean: a binomial, Poisson or negative binomial count, whichever has the variance.
/// It is drawn by inversion, since Math.NET's samplers take one random number for every unit.
/// </summary>
internal ref struct CountLaw
{
    /// <summary>From this variance on, Cornish–Fisher's expansion is as good as the table.</summary>
    public const double LargeVariance = 12;

    public const int LongestTable = 2000;

    // Running sums of the probabilities from the least count on, in a unit of their own.
    private readonly ReadOnlySpan<double> _sums;
    private readonly long _least;
    private int _reached;

    /// <summary>For a variance up to about <see cref="LargeVariance"/>, with room for the <see cref="LongestTable"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CountLaw(double mean, double variance, Span<double> room)
    {
        // Panjer's recursion, P(k + 1) = P(k) (a k + b)/(k + 1), with a binomial's number of trials made whole.
        double ratio = mean > 0 ? variance / mean : 1,
            trials = ratio < 1 - 1e-6 ? Math.Ceiling(mean / (1 - ratio) - 1e-6) : double.PositiveInfinity;
        if (trials <= mean)
        {
            _sums = [1];
            _least = (long)Math.Round(mean);
            return;
        }

        ratio = double.IsFinite(trials) ? 1 - mean / trials : Math.Max(ratio, 1);
        double a = 1 - 1 / ratio,
            b = mean / ratio,
            reach = 7 * Math.Sqrt(mean * ratio) + 5 * ratio,
            least = Math.Max(Math.Floor(mean - reach), 0),
            mass = 1,
            total = 0;
        var sums = room[..(int)Math.Min(Math.Min(mean + reach + 2, trials) - least + 1, LongestTable)];
        for (int i = 0; i < sums.Length; mass *= (a * (least + i) + b) / (least + ++i))
            sums[i] = total += mass;
        _sums = sums;
        _least = (long)least;
    }

    /// <summary>The count at a normal score, for a variance above <see cref="LargeVariance"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Large(double mean, double deviation, double score) =>
        (long)Math.Max(Math.Round(mean + score * deviation + (score * score - 1) * (2 * deviation * deviation / mean - 1) / 6), 0);

    /// <summary>The probabilities must come in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextQuantile(double probability)
    {
        double goal = probability * _sums[^1];
        while (_sums[_reached] < goal && _reached < _sums.Length - 1)
            _reached++;
        return _least + _reached;
    }
}
