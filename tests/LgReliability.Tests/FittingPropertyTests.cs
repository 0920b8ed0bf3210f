using CsCheck;
using LgReliability.Conformance;
using LgReliability.Fitting;

namespace LgReliability.Tests;

/// <summary>Laws that hold for any data, tried on seeded samples of every kind.</summary>
public class FittingPropertyTests
{
    private const int Cases = 60;

    [Fact]
    public void Row_order_does_not_matter() => ForSamples(rows => Same(rows, [.. rows.Reverse()], ModelCatalog.Default.Models));

    [Fact]
    public void A_count_equals_repeated_rows() =>
        ForSamples(rows =>
            Same(
                rows,
                [.. rows.SelectMany(row => Enumerable.Repeat(new Observation(row.Lower, row.Upper, 1, row.Entry), (int)row.Count))],
                ModelCatalog.Default.Models
            )
        );

    [Fact]
    public void Scale_families_follow_a_change_of_unit() =>
        ForSamples(rows =>
        {
            const double Unit = 3600;
            foreach (string name in new[] { "weibull", "exponential", "lognormal", "loglogistic", "gamma" })
            {
                var fit = new LifetimeSample(rows).Fit(Models.Named(name));
                var scaled = new LifetimeSample(
                    rows.Select(row => new Observation(row.Lower * Unit, row.Upper * Unit, row.Count, row.Entry * Unit))
                ).Fit(fit.Model);
                if (fit.Status != FitStatus.Converged)
                    continue;
                Near.Absolute(
                    fit.LogLikelihood!.Value - rows.Where(row => row.IsExact).Sum(row => row.Count) * Math.Log(Unit),
                    scaled.LogLikelihood,
                    1e-7,
                    name
                );
                Near.Absolute(
                    fit.Distribution!.Survival(fit.Sample!.MeanLife),
                    scaled.Distribution!.Survival(fit.Sample.MeanLife * Unit),
                    1e-5,
                    name
                );
            }
        });

    [Fact]
    public void A_model_is_never_below_its_special_cases() =>
        ForSamples(rows =>
        {
            var sample = new LifetimeSample(rows);
            var limitLaw = ((Extensibility.IHasEdges)Models.Named("lg")).Edges[0].Law;
            foreach (
                var (full, special) in new[]
                {
                    ("lg", Models.Named("lindley")),
                    ("lg", limitLaw),
                    ("el", Models.Named("weibull")),
                    ("gamma", Models.Named("exponential")),
                }
            )
            {
                var (upper, lower) = (sample.Fit(Models.Named(full)), sample.Fit(new RequiredMembersOnly(special)));
                Assert.NotEqual(FitStatus.Failed, upper.Status);
                Assert.False(upper.LogLikelihood < lower.LogLikelihood - 1e-7, $"{upper} is below {lower}");
            }
        });

    [Fact]
    public void The_kernels_agree_with_the_generic_path() =>
        ForSamples(rows =>
        {
            var sample = new LifetimeSample(rows);
            foreach (var fit in ModelCatalog.Default.Models.Select(model => sample.Fit(model)).Where(fit => fit.HasEstimate))
                Near.Absolute(Likelihoods.Sum(fit.Distribution!, sample), fit.LogLikelihood, 1e-7, $"{fit}");
        });

    private static void Same(Observation[] rows, Observation[] others, IEnumerable<IDistributionModel> models)
    {
        foreach (var model in models)
        {
            var (one, other) = (new LifetimeSample(rows).Fit(model), new LifetimeSample(others).Fit(model));
            Assert.Equal((one.Status, one.UnitCount, one.FailureCount), (other.Status, other.UnitCount, other.FailureCount));
            Near.Absolute(one.LogLikelihood ?? 0, other.LogLikelihood ?? 0, 1e-7, model.Name);
            foreach (var (name, error) in one.StandardErrors)
                Near.Absolute(one.Parameters[name], other.Parameters[name], 1e-4 * error, $"{model.Name} {name}");
        }
    }

    private static void ForSamples(Action<Observation[]> check)
    {
        var row = Gen.Select(Gen.Double[0.01, 0.99], Gen.Int[0, 9], Gen.Int[1, 3], Gen.Double[0.1, 0.9]);
        var samples = Gen.Select(row.Array[4, 30], Gen.Double[0.5, 4], Gen.Int[-3, 6], Gen.Int[0, 3])
            .Select(
                (rows, shape, decade, mix) =>
                    rows.Select(drawn =>
                        {
                            var (level, kind, count, share) = drawn;
                            double time = Math.Pow(10, decade) * Math.Pow(-Math.Log(level), 1 / shape);
                            return (kind, mix) switch
                            {
                                ( < 3, > 0) => Observation.Running(time * share, count),
                                (3, > 1) => Observation.FailedBefore(time / share, count),
                                (4, > 1) => new Observation(time * share, time / share, count),
                                (5, 3) => Observation.Failed(time, count, time * share),
                                _ => Observation.Failed(time, count),
                            };
                        })
                        .ToArray()
            );

        // CsCheck's own runner seeds only its first case.
        var random = new PCG(1, 20261220);
        for (int i = 0; i < Cases; i++)
            check(samples.Generate(random, null, out _));
    }
}
