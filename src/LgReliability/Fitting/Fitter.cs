using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Hosting;
using static System.FormattableString;

namespace LgReliability.Fitting;

/// <summary>Turns a search into a fit with a status: an estimate, or the reason why there is none.</summary>
internal static class Fitter
{
    private const int MaximumMethodSteps = 1_000_000;

    public static SampleFit Fit(IDistributionModel model, LifetimeSample sample, FitOptions options, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        try
        {
            if (Estimability.FindObstacle(model, sample) is { } obstacle)
                return Weibayes.TryFit(model, sample, cancellationToken) ?? new(model, sample, FitStatus.NoEstimate, obstacle);
            var fit = Judge(model, sample, SummitSearch.FindBest(model, sample, cancellationToken), cancellationToken);
            if (options.Method is not null && fit.HasEstimate)
                fit = ByMethod(fit, sample, options.Method, cancellationToken);
            return options.Information == InformationKind.Expected ? ExpectedInformation.Apply(fit, sample) : fit;
        }
        catch (Exception failure) when (ModelFailure.Is(failure))
        {
            return new(model, sample, FitStatus.Failed, ModelFailure.Describe(model, failure));
        }
    }

    public static SampleFit Judge(IDistributionModel model, LifetimeSample sample, Summit? summit, CancellationToken cancellationToken)
    {
        // Most fits need no note, and a fleet's are spared a distribution each.
        if (!sample.IsRightTruncated && (summit?.Edge?.Law ?? model) is not IComposedLaw)
            return Verdict(model, sample, summit, cancellationToken);
        if (summit is not null && RightTruncation.FindObstacle(Place(model, summit), summit.Ending, sample) is { } obstacle)
            return new(model, sample, FitStatus.NoEstimate, obstacle);
        var fit = Verdict(model, sample, summit, cancellationToken);
        if (fit.Distribution is not { } life || !(life.CanLastForEver || sample.IsRightTruncated))
            return fit;
        string?[] notes = [fit.Message, RightTruncation.Caution(life, sample), life.CanLastForEver ? EndlessNote(life, sample) : null];
        return new(model, sample, fit.Status, string.Join("; ", notes.OfType<string>()) is [_, ..] all ? all : null, fit.Estimate);
    }

    private static string EndlessNote(LifetimeDistribution life, LifetimeSample sample) =>
        sample.IsOfRepairs
            ? $"the rate dies away, so that only {Words.Number(100 * life.Cdf(double.PositiveInfinity))}% of the systems ever need a repair"
            : $"only {Words.Number(100 * life.Cdf(double.PositiveInfinity))}% of the units can fail, "
                + "so the mean life and every quantile past that share are infinite";

    private static SampleFit Verdict(IDistributionModel model, LifetimeSample sample, Summit? summit, CancellationToken cancellationToken)
    {
        switch (summit)
        {
            case null:
                return new(model, sample, FitStatus.Failed, $"{ModelFailure.Culprit(model)} gave no starting values");
            case { Ending: Ending.Undefined } when double.IsNaN(summit.Height) || double.IsFinite(summit.Height):
                return new(model, sample, FitStatus.Failed, $"{ModelFailure.Culprit(model)} returned NaN at or beside {Place(model, summit)}");
            case { Ending: Ending.Undefined }:
                return new(
                    model,
                    sample,
                    FitStatus.Failed,
                    $"the log-likelihood is not finite at any starting value, such as {Place(model, summit)}"
                );
            case { Ending: Ending.Maximum, Coordinates: { Length: > 1 } top }
                when sample.Entries.Length > 0 && Likelihoods.IsFarTail(Place(model, summit), sample, cancellationToken):
                // The ridge that leads there is level and bent, and rounding gives it a false top.
                int furthest = Array.IndexOf(top, top.MaxBy(Math.Abs));
                var limit = summit with { Ending = Ending.Plateau, Covariance = null, Drift = (furthest, Math.Sign(top[furthest])) };
                return Verdict(model, sample, limit, cancellationToken);
            case { Reason: { } reason }:
                return summit.Ending == Ending.Plateau
                    ? new(model, sample, FitStatus.Boundary, reason, summit)
                    : new(model, sample, FitStatus.NoEstimate, reason);
            case { Ending: Ending.Maximum, Edge: null }:
                return new(model, sample, FitStatus.Converged, OverflowNote(model, summit), summit);
            case { Ending: Ending.Maximum }:
                return new(model, sample, FitStatus.Boundary, null, summit);
            case { Ending: Ending.Plateau } when SummitSearch.IsProper(model, summit):
                string place = model is IGuidedSearch && summit.Edge is { } within ? $"on the edge {within.Description}, " : "";
                string caution = sample.Entries.Length > 0 ? "; only survival from an entry age onwards is determined" : "";
                return new(
                    model,
                    sample,
                    FitStatus.Boundary,
                    $"{place}the likelihood levels off as {Drift(model, summit)}, so the values shown stand for that limit{caution}",
                    summit
                );
            case { Ending: Ending.Rising }:
                return new(
                    model,
                    sample,
                    FitStatus.NoEstimate,
                    $"the likelihood keeps rising as {Drift(model, summit)}, so the data determine no {model.Name} distribution"
                );
            default:
                return new(model, sample, FitStatus.NoEstimate, "the likelihood has no regular maximum, only a spike or a limit");
        }
    }

    private static LifetimeDistribution Place(IDistributionModel model, Summit summit) =>
        LifetimeDistribution.At(summit.Edge?.Law ?? model, summit.Coordinates);

    private static string Drift(IDistributionModel model, Summit summit)
    {
        var parameter = (summit.Edge?.Law ?? model).Parameters[summit.Drift.Index];
        return Invariant($"{parameter.Name} → {parameter.ToValue(summit.Drift.Sign * double.PositiveInfinity)}")
            .Replace("Infinity", "∞", StringComparison.Ordinal);
    }

    private static string? OverflowNote(IDistributionModel model, Summit summit)
    {
        for (int i = 0; i < summit.Coordinates.Length; i++)
        {
            var parameter = model.Parameters[i];
            if (Math.Abs(summit.Coordinates[i]) > 30 && !parameter.Contains(parameter.ToValue(summit.Coordinates[i])))
                return Invariant(
                    $"{parameter.Name} is too extreme for a double; the fit holds its coordinate, {summit.Coordinates[i]:G10}, so predictions are exact"
                );
        }

        return null;
    }

    private static SampleFit ByMethod(SampleFit direct, LifetimeSample sample, string name, CancellationToken cancellationToken)
    {
        var (model, maximum) = (direct.Model, direct.Estimate);
        var method = (model as IHasFittingMethods)?.FittingMethods.FirstOrDefault(method =>
            method.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        if (method is null)
            return direct;
        string? obstacle = sample.IsRightTruncated
            ? RightTruncation.Refusal(method.Name)
            : method.FindObstacle(sample, ParameterValues.FromCoordinates(model, maximum.InModel(double.PositiveInfinity)));
        if (obstacle is not null)
            return new(model, sample, FitStatus.NoEstimate, $"{obstacle}; the direct fit has an estimate") { Method = method.Name };

        double[] end = [];
        foreach (double[] step in method.Iterate(sample).Take(MaximumMethodSteps))
        {
            cancellationToken.ThrowIfCancellationRequested();
            end = step;
        }

        using var likelihood = Likelihoods.For(model, sample, cancellationToken);
        var (height, covariance) = Curvature.At(likelihood, end);
        return height > maximum.Height - 1e-6 && covariance is not null
            ? new(model, sample, FitStatus.Converged, null, new Summit(Ending.Maximum, end, height, covariance)) { Method = method.Name }
            : new(
                model,
                sample,
                FitStatus.Failed,
                Invariant($"{method.Name} stopped {maximum.Height - height:G3} below the maximum log-likelihood")
            )
            {
                Method = method.Name,
            };
    }
}
