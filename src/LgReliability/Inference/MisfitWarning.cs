using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Hosting;
using LgReliability.Numerics;
using MathNet.Numerics.Distributions;

namespace LgReliability.Inference;

/// <summary>Says in one line, however many groups there are, that the fits which speak for them fail the lack-of-fit test.</summary>
internal static class MisfitWarning
{
    private const double Level = 0.05;

    /// <summary>The most that the test's real level may be. Among many groups, so many rejections are no sign of anything.</summary>
    private const double LevelAtWorst = 0.07;

    /// <param name="speakers">The fit that speaks for each group, with the group's name.</param>
    /// <param name="rivals">The models among which to look for a better one.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static string? For((string? Group, SampleFit Fit)[] speakers, IEnumerable<IDistributionModel> rivals, CancellationToken cancellationToken)
    {
        var tests = new LikelihoodRatioTest?[speakers.Length];
        Workers.For(tests.Length, i =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            tests[i] = TryTest(speakers[i].Fit);
        });
        int tested = tests.Count(test => test is not null);
        var rejected = speakers.Zip(tests).Where(pair => pair.Second?.PValue < Level).ToList();
        if (rejected.Count == 0)
            return null;

        // Either one group is too far out for chance, or too many are out.
        var ((group, worst), test) = rejected.MinBy(pair => (pair.Second!.PValue, -pair.Second.Statistic));
        if (test!.PValue * tested >= Level && 1 - Binomial.CDF(LevelAtWorst, tested, rejected.Count - 1) >= Level / 2)
            return null;

        string[] models = [.. rejected.Select(pair => pair.First.Fit.Model.Name).Distinct()];
        string evidence = $"lack-of-fit p {(test.PValue < 0.001 ? "< 0.001" : $"= {Words.Number(test.PValue, 2)}")}",
            subject = models is [var only] ? $"{only} does" : "The best models do",
            place = (group, tested) switch
            {
                (null, _) => $"{(speakers.Length > 1 ? "all groups together, whose fit stands in for some" : "the data")} ({evidence})",
                (_, 1) => $"{Words.Quote(group)} ({evidence})",
                _ => FormattableString.Invariant(
                    $"{rejected.Count:N0} of the {tested:N0} groups that can be tested, least of all {Words.Quote(group)} ({evidence})"
                ),
            };
        string misfit = $"{subject} not fit {place}, so predictions can be far off and intervals too narrow.";
        if (worst.FurtherSize > 0)
            return $"{misfit} Try other models, another form of a covariate, or one more covariate.";
        string unit = TimeScale.IsFree(worst.Model)
            ? ""
            : $" {worst.Model.Name} has no free scale, so the unit of time matters: its fit in hours differs from that in days."
                + $" That of scaled:{worst.Model.Name} does not.";
        return $"{misfit} {Advice(worst, rivals, cancellationToken)}{unit}";
    }

    private static LikelihoodRatioTest? TryTest(SampleFit fit)
    {
        try
        {
            return LackOfFit.Test(fit);
        }
        catch (Exception failure) when (ModelFailure.Is(failure))
        {
            // Whatever is predicted from the broken model will say so itself.
            return null;
        }
    }

    private static string Advice(SampleFit misfit, IEnumerable<IDistributionModel> rivals, CancellationToken cancellationToken)
    {
        string auto = $"{AutoModel.Instance.Name} assumes no shape";
        List<SampleFit> better = [];
        foreach (var model in rivals.Where(model => model.Name != misfit.Model.Name))
        {
            if (Fitter.Fit(model, misfit.Sample!, FitOptions.Default, cancellationToken) is var fit && fit.Aic < misfit.Aic - 2)
                better.Add(fit);
        }

        better.Sort((one, other) => one.Aic!.Value.CompareTo(other.Aic));
        if (better.Find(fit => !(TryTest(fit)?.PValue < Level)) is { } passing)
            return $"{passing.Model.Name} fits better there, and {auto}.";
        return better is [var best, ..]
            ? $"{best.Model.Name} fits better there but fails the test too; {auto}."
            : $"No other model fits clearly better; {auto}.";
    }
}
