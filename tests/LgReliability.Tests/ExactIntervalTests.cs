using LgReliability.Conformance;
using LgReliability.Inference;

namespace LgReliability.Tests;

public class ExactIntervalTests
{
    [Fact]
    public void A_quantiles_derivatives_are_those_of_its_closed_form()
    {
        // For Weibull, ln t = ln scale + ln H / shape.
        double term = Math.Log(-Math.Log(0.9)) / 1.7;
        double[] jet = Target.OfQuantile(0.1).ExactJet(Models.Make("weibull", "shape=1.7 scale=40"))!;
        Assert.All([Math.Log(40) + term, -term, 1, term, 0, 0], (want, m) => Near.Absolute(want, jet[m], 1e-13));
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Intervals_from_exact_derivatives_agree_with_those_from_differences(string name)
    {
        var sample = TestData.Sample("samples/vinyl-chloride.csv");
        var (exact, plain) = (sample.Fit(Models.Named(name)), sample.Fit(new RequiredMembersOnly(Models.Named(name))));
        if (name == "el")
            plain = new(new(plain.Model, sample, FitStatus.Converged, null, exact.Result.Estimate));
        Assert.All([Target.OfSurvival(2), Target.OfHazard(2), Target.OfQuantile(0.1)], target =>
        {
            Assert.NotNull(target.ExactJet(exact.Distribution!));
            Assert.Null(target.ExactJet(plain.Distribution!));
        });

        // Without its test for spikes, EL has no profile.
        foreach (var method in name == "el" ? [IntervalMethod.Wald] : (IntervalMethod[])[IntervalMethod.Wald, IntervalMethod.Profile])
        {
            ConfidenceInterval[] All(LifetimeFit fit) =>
                [fit.SurvivalInterval(2, 0.9, method), fit.HazardInterval(2, 0.9, method), fit.QuantileInterval(0.1, 0.9, method)];
            foreach (var (got, want) in All(exact).Zip(All(plain)))
            {
                Near.Relative(want.Lower, got.Lower, 1e-4, $"{method} lower");
                Near.Relative(want.Upper, got.Upper, 1e-4, $"{method} upper");
            }
        }
    }
}
