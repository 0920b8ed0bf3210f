namespace LgReliability.Tests;

/// <summary>The model itself cancels in the middle of the work, and counts how often it is still called afterwards.</summary>
public sealed class CancellationTests
{
    private static readonly Dictionary<string, Func<Tripwire, Action<CancellationToken>>> Jobs = new()
    {
        ["one sample of 300,000 intervals"] = model => token => new LifetimeSample(Rows(300_000)).Fit(model, null, token),
        ["one group"] = model => token => FleetOf(groups: 1).Fit([model], null, token),
        ["partial pooling"] = model => token => FleetOf(groups: 200).Fit([model], new() { Pooling = Pooling.Partial }, token),
        ["the pooled fit"] = model => With(FleetOf(groups: 2).Fit([model]), (fits, token) => fits.GetPooled(token)),
        ["saving"] = model => With(FleetOf(groups: 2).Fit([model]), (fits, token) => fits.Save(Stream.Null, token)),
        ["groups differ"] = model => With(FleetOf(groups: 200).Fit([model]), (fits, token) => fits.TestGroupsDiffer(model.Name, token)),
        ["a parameter's profile"] = model => With(Fit(model), (fit, token) => fit.ParameterInterval("shape", 0.9, IntervalMethod.Profile, token)),
        ["a survival's profile"] = model => With(Fit(model), (fit, token) => fit.SurvivalInterval(1, 0.9, IntervalMethod.Profile, token)),
        ["a hazard's profile"] = model => With(Fit(model), (fit, token) => fit.HazardInterval(1, 0.9, IntervalMethod.Profile, token)),
        ["a quantile's profile"] = model => With(Fit(model), (fit, token) => fit.QuantileInterval(0.1, 0.9, IntervalMethod.Profile, token)),
        ["stated values"] = model =>
            With(Fit(model), (fit, token) => fit.TestValues(new Dictionary<string, double> { ["shape"] = 3 }, token)),
        ["the bootstrap"] = model =>
            With(Models.Complete([.. Rows(1000).Select(row => row.Upper)]).Fit(model), (fit, token) => fit.BootstrapGoodnessOfFit(9, 1, token)),
    };

    public static TheoryData<string> Names => [.. Jobs.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Work_stops_within_a_few_rows_of_being_cancelled(string job)
    {
        // Early, and late enough to fall into a later stage of the work.
        foreach (int calls in (int[])[3_000, job.Contains("300,000") ? 1_500_000 : job.Contains("partial") || job.Contains("profile") ? 130_000 : 40_000])
        {
            var model = new Tripwire();
            var work = Jobs[job](model);
            using var source = model.CancelAfter(calls);
            Assert.ThrowsAny<OperationCanceledException>(() => work(source.Token));
            Assert.InRange(model.CallsAfterCancelling, 0, 300 * Environment.ProcessorCount);
        }
    }

    [Fact]
    public void A_cancelled_pooled_fit_can_be_asked_for_again()
    {
        var model = new Tripwire();
        var fits = FleetOf(groups: 2).Fit([model]);
        using var source = model.CancelAfter(100);
        Assert.ThrowsAny<OperationCanceledException>(() => fits.GetPooled(source.Token));
        Near.Absolute(Fit(Models.Named("weibull")).LogLikelihood!.Value, fits.Pooled.Best!.LogLikelihood, 1e-6);
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void A_profile_of_a_built_in_model_takes_the_token_too(string model)
    {
        var fit = Models.Fit("samples/vinyl-chloride.csv", model);
        Assert.ThrowsAny<OperationCanceledException>(() => fit.QuantileInterval(0.1, 0.9, IntervalMethod.Profile, new(canceled: true)));
    }

    private static Action<CancellationToken> With<T>(T subject, Action<T, CancellationToken> work) => token => work(subject, token);

    private static IEnumerable<Observation> Rows(int count) =>
        Enumerable.Range(1, count).Select(i => Math.Sqrt(-Math.Log(i / (count + 1.0)))).Select(age => new Observation(0.9 * age, 1.1 * age));

    private static Fleet FleetOf(int groups) => Rows(1000).Select((row, i) => ((string?)$"{i % groups}", row)).ToFleet();

    private static LifetimeFit Fit(IDistributionModel model) => new LifetimeSample(Rows(1000)).Fit(model);
}
