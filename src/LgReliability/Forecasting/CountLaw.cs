using System.Runtime.CompilerServices;

namespace LgReliability.Forecasting;

/// <summary>
/// The failures that chance brings around a mean: a binomial, Poisson or negative binomial count, whichever has the variance.
/// It is drawn by inversion, since Math.NET's samplers take one random number for every unit.
/// </summary>
internal struct CountLaw
{
    /// <summary>From this variance on, Cornish–Fisher's expansion is as good as the table.</summary>
    public const double LargeVariance = 12;

    private readonly double[] _cdf;
    private readonly double _least;
    private int _reached;

    /// <summary>For a variance up to about <see cref="LargeVariance"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CountLaw(double mean, double variance)
    {
        // Panjer's recursion, P(k + 1) = P(k) (a k + b)/(k + 1), with a binomial's number of trials made whole.
        double ratio = mean > 0 ? variance / mean : 1,
            trials = ratio < 1 - 1e-6 ? Math.Ceiling(mean / (1 - ratio) - 1e-6) : double.PositiveInfinity;
        if (trials <= mean)
        {
            (_cdf, _least) = ([1], Math.Round(mean));
            return;
        }

        ratio = double.IsFinite(trials) ? 1 - mean / trials : Math.Max(ratio, 1);
        double a = 1 - 1 / ratio,
            b = mean / ratio,
            reach = 7 * Math.Sqrt(mean * ratio) + 5 * ratio,
            mass = 1,
            total = 0;
        _least = Math.Max(Math.Floor(mean - reach), 0);
        _cdf = new double[(int)Math.Min(Math.Min(mean + reach + 2, trials) - _least + 1, 2000)];
        for (int i = 0; i < _cdf.Length; mass *= (a * (_least + i) + b) / (_least + ++i))
            _cdf[i] = total += mass;
        for (int i = 0; i < _cdf.Length; i++)
            _cdf[i] /= total;
    }

    public readonly bool IsMade => _cdf is not null;

    /// <summary>The count at a normal score, for a variance above <see cref="LargeVariance"/>.</summary>
    public static double Large(double mean, double variance, double score) =>
        Math.Max(Math.Round(mean + score * Math.Sqrt(variance) + (score * score - 1) * (2 * variance / mean - 1) / 6), 0);

    /// <summary>The probabilities must come in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextQuantile(double probability)
    {
        while (_cdf[_reached] < probability && _reached < _cdf.Length - 1)
            _reached++;
        return _least + _reached;
    }
}
