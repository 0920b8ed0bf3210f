using System.Runtime.CompilerServices;
using LgReliability.Conformance;
using LgReliability.Fitting;
using LgReliability.Formulas;
using static LgReliability.Formula;

namespace LgReliability.Tests;

/// <summary>Likelihoods from formulas. The reference is the same model with its formulas hidden, which gets differences of plain numbers.</summary>
public class FormulaEngineTests
{
    private static readonly LifetimeSample Mixed = new(
        Enumerable
            .Range(1, 700)
            .Select(i => (Kind: i % 7, Age: 3 * Math.Pow(-Math.Log(i / 701.0), 0.7), Count: 1 + i % 3))
            .Select(row =>
                row.Kind switch
                {
                    0 => Observation.Running(row.Age, row.Count),
                    1 => Observation.FailedBefore(1.5 * row.Age, row.Count),
                    2 => new(0.8 * row.Age, 1.1 * row.Age, row.Count),
                    3 => new(row.Age, row.Age * (1 + 1e-9), row.Count),
                    4 => Observation.Failed(row.Age, row.Count, entry: row.Age / 4),
                    _ => Observation.Failed(row.Age, row.Count),
                }
            )
            .Append(Observation.Running(0))
    );

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Every_kind_of_row_is_exact_and_needs_no_differences(string name) => AgreesWithDifferences(Models.Named(name));

    [Fact]
    public void A_model_of_seven_parameters_built_from_three_others_is_exact() =>
        AgreesWithDifferences(new Race(new Race(Models.Named("el"), Models.Named("gamma")), Models.Named("lognormal")));

    [Fact]
    public void A_model_built_from_one_without_formulas_fits_as_if_it_had_them()
    {
        var (weibull, exponential) = (Models.Named("weibull"), Models.Named("exponential"));
        var opaque = new Race(new RequiredMembersOnly(weibull), exponential);
        Assert.Null(ModelTapes.Of(opaque));
        Near.Absolute(Mixed.Fit(new Race(weibull, exponential)).LogLikelihood!.Value, Mixed.Fit(opaque).LogLikelihood, 1e-6);
    }

    [Fact]
    public void A_row_too_deep_in_a_tail_for_the_tape_still_counts()
    {
        // At shape 40 and scale 1, ln F(1e-9) is 40 ln 1e-9, though F underflows.
        List<RowSet> sets = RowSet.Of(new([Observation.FailedBefore(1e-9)]));
        using var likelihood = (FormulaLikelihood)Likelihoods.For(Models.Named("weibull"), sets, Token);
        double[] gradient = new double[2];
        Near.Relative(40 * Math.Log(1e-9), likelihood.Evaluate([Math.Log(40), 0], gradient, new double[4]), 1e-12);
        Near.Relative(40 * Math.Log(1e-9), gradient[0], 1e-6);
        Near.Relative(-40, gradient[1], 1e-6);
        Assert.False(likelihood.IsExact);
    }

    [Fact]
    public void A_failure_at_0_beside_intervals_adds_its_hazard()
    {
        // The likelihood is rate² (e^−rate − e^−2rate), whose score is 0 where 2/rate + 1/(e^rate − 1) = 1.
        var fit = new LifetimeSample([Observation.Failed(0, 2), new(1, 2)]).Fit(Models.Named("exponential"));
        double rate = fit.Parameters["rate"];
        Near.Absolute(1, 2 / rate + 1 / (Math.Exp(rate) - 1), 1e-9);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_rows_derivatives_by_its_shift_are_those_of_the_Weibull_formula(bool hasFormulas)
    {
        // With z = shape (ln t + s − ln scale), ln f is ln shape + z − ln t − eᶻ.
        const double Shape = 30;
        var model = hasFormulas ? Models.Named("weibull") : new RequiredMembersOnly(Models.Named("weibull"));
        double[] times = [.. Enumerable.Range(1, 300).Select(i => 1.5 + i / 600.0)],
            shifts = Array.ConvertAll(times, time => Math.Sin(50 * time) / 20),
            jets = new double[10 * times.Length];
        new RowTerms(model).Evaluate(RowKind.Failure, [Math.Log(Shape), Math.Log(2)], times, [], shifts, jets);
        for (int i = 0; i < times.Length; i++)
        {
            double z = Shape * (Math.Log(times[i] / 2) + shifts[i]),
                power = Math.Exp(z);
            void Holds(int entry, double want, double size) =>
                Near.Absolute(want, jets[entry * times.Length + i], (hasFormulas ? 1e-12 : 2e-5) * size, $"entry {entry}");
            Holds(0, Math.Log(Shape / times[i]) + z - power, 1);
            Holds(3, Shape * (1 - power), Shape);
            Holds(Jets.Second(3, 2, 0), Shape * (1 - power - z * power), Shape * Shape);
            Holds(Jets.Second(3, 2, 1), Shape * Shape * power, Shape * Shape);
            Holds(Jets.Second(3, 2, 2), -Shape * Shape * power, Shape * Shape);
        }
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Shifted_rows_of_every_kind_agree_with_differences(string name)
    {
        var model = Models.Named(name);
        double[] point = SummitSearch.StartingCoordinates(model, Mixed).First();
        foreach (var set in RowSet.Of(Mixed).Append(new(RowKind.Hazard, Mixed.Failures)))
        {
            double[] shifts = [.. Enumerable.Range(0, set.Rows.Length).Select(i => Math.Cos(i))];
            double[] JetsOf(IDistributionModel contract, int length)
            {
                double[] jets = new double[length * shifts.Length];
                new RowTerms(contract).Evaluate(set.Kind, point, set.Rows.Times, set.Uppers.Span, shifts, jets);
                return jets;
            }

            int length = Jets.Length(point.Length + 1);
            double[] want = JetsOf(new RequiredMembersOnly(model), length);
            Assert.All(JetsOf(model, length), (got, at) => Near.Absolute(want[at], got, 1e-4 * (1 + Math.Abs(got)), $"{set.Kind} {at}"));
            Assert.All(JetsOf(model, 1), (got, at) => Near.Absolute(want[at], got, 1e-11 * (1 + Math.Abs(got)), $"{set.Kind} {at}"));
        }
    }

    [Fact]
    public void Many_intervals_give_the_fit_that_a_search_without_a_summary_gives()
    {
        var random = new Random(3);
        var life = Models.Make("lg", "p=0.6 theta=0.05");
        var sample = new LifetimeSample(
            Enumerable
                .Range(0, 40_000)
                .Select(_ => (Age: life.Sample(random), Width: 20 * random.NextDouble(), Phase: random.NextDouble()))
                .Select(row => new Observation(Math.Max(row.Age - row.Phase * row.Width, 0), row.Age + (1 - row.Phase) * row.Width))
        );
        Assert.InRange(SampleSummary.Of(sample).Intervals.Length, 50, 1024);
        Assert.Equal(sample.UnitCount, SampleSummary.Of(sample).UnitCount);
        using var whole = Likelihoods.For(life.Model, sample, Token);
        Near.Absolute(Newton.Climb(whole, life.Values.Coordinates, cancellationToken: Token).Height, sample.Fit(life.Model).LogLikelihood, 1e-7);
    }

    [Fact]
    public void A_plugin_built_for_the_first_contract_loads_conforms_and_fits()
    {
        using ModelCatalog old = ModelCatalog.Load(TestData.PathOf("fixtures/plugin-v1")),
            current = ModelCatalog.Load(TestData.Built("samples/Gompertz"));
        Assert.Empty(old.Problems);
        Assert.False(old["gompertz"] is IFormulaModel);
        Assert.All(ConformanceCheck.Run(old["gompertz"]), check => Assert.True(check.Fault is null, check.Fault));

        // Two inspections determine both parameters: H(1) = ln(10/9) and H(2) = ln 2 give e^growth = H(2)/H(1) − 1.
        var fit = new LifetimeSample([Observation.FailedBefore(1, 10), new(1, 2, 40), Observation.Running(2, 50)]).Fit(old["gompertz"]);
        Near.Relative(Math.Log(Math.Log(2) / Math.Log(10.0 / 9) - 1), fit.Parameters["growth"], 1e-6);
        Near.Absolute(Mixed.Fit(current["gompertz"]).LogLikelihood!.Value, Mixed.Fit(old["gompertz"]).LogLikelihood, 1e-8);
    }

    [Fact]
    public void Tapes_do_not_keep_a_plugin_loaded()
    {
        var context = FitAndDispose();
        for (int i = 0; i < 20 && context.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(context.IsAlive);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference FitAndDispose()
        {
            using var catalog = ModelCatalog.Load(TestData.Built("samples/Gompertz"));
            Assert.True(Mixed.Fit(catalog["gompertz"]).QuantileInterval(0.1).Lower > 0);
            return new(catalog["gompertz"].GetType().Assembly, trackResurrection: true);
        }
    }

    [Fact]
    public void The_conformance_check_catches_a_formula_that_the_plain_members_contradict() =>
        Assert.Contains("ln L", ConformanceCheck.Run(new TwoFaced()).Single(check => check.Rule.Contains("formulas")).Fault);

    private static void AgreesWithDifferences(IDistributionModel model)
    {
        int size = model.Parameters.Count;
        double[] point = SummitSearch.StartingCoordinates(model, Mixed).First();
        using var exact = (FormulaLikelihood)Likelihoods.For(model, RowSet.Of(Mixed), Token);
        using var numerical = Likelihoods.Numerical(model, RowSet.Of(Mixed), Token);
        double[] got = new double[size + size * size],
            want = new double[got.Length];
        double height = numerical.Evaluate(point, want.AsSpan(0, size), want.AsSpan(size));
        Near.Relative(height, exact.Evaluate(point, got.AsSpan(0, size), got.AsSpan(size)), 1e-13);
        Near.Relative(height, exact.Evaluate(point, [], []), 1e-13);
        Assert.All(got, (entry, m) => Near.Absolute(want[m], entry, 2e-5 * want.Max(Math.Abs), $"entry {m}"));
        Assert.True(exact.IsExact);
    }

    /// <summary>The first to fail of two parts.</summary>
    private sealed class Race(IDistributionModel first, IDistributionModel second) : IFormulaModel
    {
        private readonly int _split = first.Parameters.Count;

        public string Name => "race";

        public IReadOnlyList<Parameter> Parameters { get; } = [.. first.Parameters, .. second.Parameters];

        public T LogSurvival<T>(T time, ParameterValues<T> values)
            where T : IReal<T> => AsFormula.LogSurvival(first, time, values[.._split]) + AsFormula.LogSurvival(second, time, values[_split..]);

        public T LogHazard<T>(T time, ParameterValues<T> values)
            where T : IReal<T> =>
            LogSumExp(AsFormula.LogHazard(first, time, values[.._split]), AsFormula.LogHazard(second, time, values[_split..]));

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
            [
                [.. first.StartingValues(sample).First(), .. second.StartingValues(sample).First()],
            ];
    }

    private sealed class TwoFaced : IFormulaModel
    {
        public string Name => "two-faced";

        public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate")];

        public T LogSurvival<T>(T time, ParameterValues<T> values)
            where T : IReal<T> => -values[0] * time;

        public T LogHazard<T>(T time, ParameterValues<T> values)
            where T : IReal<T> => Log(values[0]);

        public double LogSurvival(double time, ParameterValues values) => -1.01 * values[0] * time;

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
            [
                [1 / sample.MeanLife],
            ];
    }
}
