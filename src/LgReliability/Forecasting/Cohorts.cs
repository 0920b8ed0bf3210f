using System.Buffers;
using System.Runtime.CompilerServices;
using LgReliability.Formulas;
using LgReliability.Numerics;

namespace LgReliability.Forecasting;

/// <summary>Units in service by age, and the counts of their first failures.</summary>
/// <remarks>
/// Under a regression each cohort's clock has its own speed. Such cohorts are not in the order of age, and cannot be condensed.
/// </remarks>
internal sealed class Cohorts(double[] ages, double[] units, double warranty, double[]? speeds = null)
{
    public double[] Ages => ages;

    public double[] Units => units;

    /// <summary>The age past which a failure does not count, or ∞.</summary>
    public double Warranty => warranty;

    public double Total { get; } = units.Sum();

    /// <summary>The units that are young enough for a failure to count.</summary>
    public static Cohorts Of(CountedTimes inService, double warranty)
    {
        double[] ages = inService.Times.ToArray(),
            units = inService.Counts.ToArray();
        Array.Sort(ages, units);
        int length = 0;
        for (int i = 0; i < ages.Length && ages[i] < warranty; i++)
        {
            if (length > 0 && ages[i] == ages[length - 1])
                units[length - 1] += units[i];
            else
                (ages[length], units[length++]) = (ages[i], units[i]);
        }

        return new(ages[..length], units[..length], warranty);
    }

    /// <summary>The probability that a unit of one cohort has a failure that counts within this time.</summary>
    public double Risk(LifetimeDistribution life, int cohort, double time)
    {
        var (age, wait) = OnClock(cohort, time);
        return 1 - life.QuickShareSpared(age, wait) ?? life.FailureProbability(age, wait);
    }

    /// <summary>The sum of the units' <see cref="Risk"/> at each of some ascending times, far quicker than one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] FailuresBy(LifetimeDistribution life, ReadOnlySpan<double> times)
    {
        // A row for each cohort: its ages at those times, and lastly its age now.
        int stride = times.Length + 1,
            length = ages.Length * stride;
        double[] memory = ArrayPool<double>.Shared.Rent(2 * length),
            failures = new double[times.Length];
        Span<double> reached = memory.AsSpan(0, length),
            logShares = memory.AsSpan(length, length);
        for (int cohort = 0; cohort < ages.Length; cohort++)
        {
            var (speed, age) = (Speed(cohort), ages[cohort]);
            var row = reached.Slice(cohort * stride, stride);
            for (int i = 0; i < times.Length; i++)
                row[i] = speed * double.MinNative(age + times[i], warranty);
            row[^1] = speed * age;
        }

        LogSurvivals.Of(life, reached, logShares);
        for (int cohort = 0; cohort < ages.Length; cohort++)
        {
            var row = logShares.Slice(cohort * stride, times.Length);
            double now = logShares[cohort * stride + times.Length];
            bool keepsDigits = now - row[^1] > 1e-7 - 1e-4 * now;
            for (int i = 0; i < row.Length; i++)
                row[i] = keepsDigits ? row[i] - now : LogMath.Log1P(-Risk(life, cohort, times[i]));
        }

        SpanMath.Exp(logShares, less: 1);
        for (int cohort = 0; cohort < ages.Length; cohort++)
            Cholesky.AddScaled(failures, -units[cohort], logShares[(cohort * stride)..]);
        ArrayPool<double>.Shared.Return(memory);
        return failures;
    }

    /// <summary>ln of the units to expect without such a failure, which keeps its digits where nearly all fail.</summary>
    public double LogSpared(LifetimeDistribution life, double time)
    {
        double plain = 0,
            logOfOthers = double.NegativeInfinity;
        for (int cohort = 0; cohort < ages.Length; cohort++)
        {
            var (age, wait) = OnClock(cohort, time);
            if (life.QuickShareSpared(age, wait) is { } share)
                plain += units[cohort] * share;
            else if (life.HazardOver(age, wait, life.CumulativeHazard(age)) is var hazard)
                logOfOthers = LogMath.LogSumExp(logOfOthers, Math.Log(units[cohort]) - (hazard < 1e300 ? hazard : 1e300));
        }

        return LogMath.LogSumExp(Math.Log(plain), logOfOthers);
    }

    public double Speed(int cohort) => speeds?[cohort] ?? 1;

    /// <summary>The count of first failures in each window.</summary>
    public CountMoments[] Moments(LifetimeDistribution life, Windows windows)
    {
        var moments = new CountMoments[windows.Count];
        double[] risks = new double[windows.Periods + 1];
        for (int cohort = 0; cohort < ages.Length; cohort++)
        {
            for (int periods = 1; periods < risks.Length; periods++)
                risks[periods] = Risk(life, cohort, windows.TimeAfter(periods));
            for (int window = 0; window < moments.Length; window++)
            {
                var (from, to) = windows.Span(window);
                double risk = Math.Max(risks[to] - risks[from], 0);
                moments[window] = moments[window].Plus(units[cohort], risk, risk * (1 - risk));
            }
        }

        return moments;
    }

    /// <summary>Merges units of like age, in equal steps of the mean of their shares of the units and of the expected failures.</summary>
    public Cohorts Condensed(int most, LifetimeDistribution life, double horizon)
    {
        if (ages.Length <= most)
            return this;
        double[] failures = [.. units.Select((count, cohort) => count * Risk(life, cohort, horizon))],
            totalAges = new double[most],
            merged = new double[most];
        double expected = Math.Max(failures.Sum(), 1e-300),
            before = 0;
        for (int cohort = 0; cohort < ages.Length; cohort++)
        {
            double share = (units[cohort] / Total + failures[cohort] / expected) / 2;
            int into = Math.Clamp((int)(most * ((before += share) - share / 2)), 0, most - 1);
            totalAges[into] += units[cohort] * ages[cohort];
            merged[into] += units[cohort];
        }

        int[] used = [.. Enumerable.Range(0, most).Where(into => merged[into] > 0)];
        return new(Array.ConvertAll(used, into => totalAges[into] / merged[into]), Array.ConvertAll(used, into => merged[into]), warranty);
    }

    private (double Age, double Wait) OnClock(int cohort, double time) =>
        (Speed(cohort) * ages[cohort], Speed(cohort) * Math.Min(time, warranty - ages[cohort]));
}
