namespace LgReliability.Forecasting;

/// <summary>The stretches of the future that get a count: the first so many periods together, and then each later period by itself.</summary>
internal readonly record struct Windows(double Horizon, int Periods)
{
    public int Count => 2 * Periods - 1;

    /// <summary>The window that spans the horizon.</summary>
    public int Whole => Periods - 1;

    /// <summary>The window of one period, counted from 0.</summary>
    public int OfPeriod(int period) => period == 0 ? 0 : Periods - 1 + period;

    /// <summary>How many periods have passed when a window opens, and when it closes.</summary>
    public (int From, int To) Span(int window) => window < Periods ? (0, window + 1) : (window - Periods + 1, window - Periods + 2);

    public double TimeAfter(int periods) => periods == Periods ? Horizon : Horizon * periods / Periods;

    /// <summary>The time at the end of each period.</summary>
    public double[] Ends()
    {
        double[] ends = new double[Periods];
        for (int period = 0; period < Periods; period++)
            ends[period] = TimeAfter(period + 1);
        return ends;
    }

    /// <summary>The count in each window, from those by the end of each period.</summary>
    public double[] FromCumulative(double[] soFar)
    {
        double[] counts = new double[Count];
        soFar.CopyTo(counts, 0);
        for (int period = 1; period < Periods; period++)
            counts[OfPeriod(period)] = soFar[period] - soFar[period - 1];
        return counts;
    }
}

/// <summary>The mean and variance of a count, when the distribution of life is known.</summary>
internal readonly record struct CountMoments(double Mean, double Variance)
{
    public static CountMoments[] Sum(CountMoments[] first, CountMoments[] later) =>
        [.. first.Zip(later, (one, other) => one.Plus(1, other.Mean, other.Variance))];

    public CountMoments Plus(double units, double mean, double variance) => new(Mean + units * mean, Variance + units * variance);
}
