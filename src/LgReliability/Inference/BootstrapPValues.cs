using System.Text.Json.Serialization;
using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability;

/// <summary>Parametric bootstrap p-values of the distances in <see cref="GoodnessOfFit"/>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class BootstrapPValues
{
    private const long MostUnits = 10_000_000;

    internal BootstrapPValues(SampleFit fit, GoodnessOfFit observed, int replicates, int seed, CancellationToken cancellationToken)
    {
        if (fit.UnitCount > MostUnits)
            throw new InvalidOperationException(
                $"The bootstrap draws every unit anew, so it takes at most {MostUnits:N0}, not {fit.UnitCount:N0}."
            );
        var life = fit.RequireDistribution();
        int[] seeds = Seeds.From(seed, replicates);
        double[] ones = [.. Enumerable.Repeat(1.0, (int)fit.UnitCount)];
        var drawn = new GoodnessOfFit?[replicates];
        Workers.For(replicates, i =>
        {
            var random = new Random(seeds[i]);
            double[] times = new double[fit.UnitCount];
            for (int unit = 0; unit < times.Length; unit++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                times[unit] = Math.Clamp(life.Sample(random), 1e-300, 1e300);
            }

            var sample = new LifetimeSample(new(times, ones), default, default, default);
            drawn[i] = GoodnessOfFit.Of(Fitter.Fit(fit.Model, sample, FitOptions.Default, cancellationToken), cancellationToken);
        });

        GoodnessOfFit[] usable = [.. drawn.OfType<GoodnessOfFit>()];
        double PValue(Func<GoodnessOfFit, double> distance) =>
            (1.0 + usable.Count(other => distance(other) >= distance(observed))) / (1 + usable.Length);
        Replicates = usable.Length;
        KolmogorovSmirnov = PValue(distances => distances.KolmogorovSmirnov);
        AndersonDarling = PValue(distances => distances.AndersonDarling);
        CramerVonMises = PValue(distances => distances.CramerVonMises);
    }

    /// <summary>How many of the drawn samples had an estimate, and so count.</summary>
    public int Replicates { get; }

    /// <summary>The p-value of the Kolmogorov–Smirnov distance.</summary>
    public double KolmogorovSmirnov { get; }

    /// <summary>The p-value of the Anderson–Darling distance.</summary>
    public double AndersonDarling { get; }

    /// <summary>The p-value of the Cramér–von Mises distance.</summary>
    public double CramerVonMises { get; }
}
