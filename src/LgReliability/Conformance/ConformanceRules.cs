using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Fitting;
using LgReliability.Formulas;
using static System.FormattableString;

namespace LgReliability.Conformance;

/// <summary>The rules of the contract. Each yields a null where it holds, and a description where it does not.</summary>
internal sealed class ConformanceRules(IDistributionModel model)
{
    private static readonly double[] Probabilities = [1e-12, 1e-4, 0.1, 0.5, 0.9, 0.9999];

    private static readonly (Quantity Quantity, Func<LifetimeDistribution, double?> Of)[] ClosedFormUses =
    [
        (Quantity.Moment, life => life.Mean),
        (Quantity.Moment, life => life.Moment(2)),
        (Quantity.CentralMoment, life => life.Variance),
        (Quantity.MomentGeneratingFunction, life => life.MomentGeneratingFunction(-1 / Middle(life))),
        (Quantity.MomentGeneratingFunction, life => life.MomentGeneratingFunction(0.1 / Middle(life))),
        (Quantity.Mode, life => life.Mode),
        (Quantity.ResidualMoment, life => life.MeanResidualLife(Middle(life))),
        (Quantity.ReversedResidualMoment, life => life.ReversedResidualMoment(Middle(life), 1)),
        (Quantity.MeanOfFailed, life => life.Bonferroni(Middle(life))),
        (Quantity.MeanDeviation, life => life.MeanDeviationAboutMedian),
        (Quantity.Gini, life => life.Gini),
        (Quantity.ProbabilityWeightedMoment, life => life.ProbabilityWeightedMoment(1, 2)),
        (Quantity.OrderStatisticMoment, life => life.OrderStatisticMoment(2, 5, 1)),
    ];

    /// <summary>Falling, rising and steeply rising hazards at three scales, each with all but interval censoring.</summary>
    private static readonly LifetimeSample[] Samples = [Ideal(0.8, 0.05), Ideal(1.6, 4), Ideal(3, 900)];

    private List<(LifetimeSample Sample, LifetimeDistribution Life)>? _cases;

    public (string Name, Func<IEnumerable<string?>> FindFaults)[] All =>
        [
            ("starting values lie in the domain", () => Samples.Select(StartFault)),
            ("ordinary samples can be fitted", () =>
                Samples.Select(sample => Fitter.Fit(model, sample, FitOptions.Default) is { Status: FitStatus.Failed } fit ? fit.Message : null)
            ),
            ("the density integrates to 1", () => ForEach(life => Differ("its integral", Bare(life).Moment(0), 1, 1e-8))),
            ("the hazard is the slope of −ln S", () => ForEachAge(SlopeFault)),
            ("log forms agree with plain ones", () => ForEachAge(PlainFault)),
            ("quantiles make a round trip", () =>
                ForEach(life => First(Shares(life), p => Differ(Invariant($"F(quantile {p})"), life.Cdf(life.Quantile(p)), p, 1e-8)))
            ),
            ("values at 0 and ∞ are the limits", () => ForEach(LimitFault)),
            ("closed forms agree with numerical ones", () => ForEach(ClosedFormFault)),
            ("a tuned likelihood agrees with the generic one, derivatives too", () =>
                Cases.Select(item => LikelihoodFault((item.Life.Model as ITunedLikelihood)?.CreateLikelihood(item.Sample), item.Sample, item.Life))
            ),
            ("the formulas' derivatives agree with numerical ones", () => Cases.Select(item => FormulaFault(item.Sample, item.Life))),
        ];

    private List<(LifetimeSample Sample, LifetimeDistribution Life)> Cases =>
        _cases ??= [
            .. Samples.SelectMany(sample =>
            {
                double[] start = SummitSearch.StartingCoordinates(model, sample).First();
                List<LifetimeDistribution> lives =
                [
                    LifetimeDistribution.At(model, Array.ConvertAll(start, x => x - 0.3)),
                    LifetimeDistribution.At(model, Array.ConvertAll(start, x => x + 0.2)),
                ];
                if (Fitter.Fit(model, sample, FitOptions.Default) is { HasEstimate: true, Estimate.Ending: Ending.Maximum } fit)
                    lives.Add(fit.Distribution);
                return lives.Select(life => (sample, life));
            }),
        ];

    private static LifetimeSample Ideal(double shape, double scale) =>
        new(
            Enumerable
                .Range(1, 37)
                .Select(i =>
                {
                    double time = scale * Math.Pow(-Math.Log(1 - i / 38.0), 1 / shape),
                        entry = i % 7 == 0 ? time / 3 : 0;
                    return i % 5 == 0 ? Observation.Running(time, 2, entry) : Observation.Failed(time, 1 + i % 2, entry);
                })
        );

    /// <summary>A composed law still says what share never fails, which the integrals count at the age ∞.</summary>
    private static LifetimeDistribution Bare(LifetimeDistribution life) =>
        life.Model is IComposedLaw ? life.WithoutClosedForms() : new(new RequiredMembersOnly(life.Model), life.Values);

    private static double Middle(LifetimeDistribution life) => life.QuantileOfMortal(0.5);

    /// <summary>Shares of the units that can fail, but none so close to a threshold that doubles cannot tell its age from it.</summary>
    private static IEnumerable<double> Shares(LifetimeDistribution life) =>
        Probabilities
            .Select(share => share * life.Cdf(double.PositiveInfinity))
            .Where(share => life.Onset == 0 || life.Quantile(share) > life.Onset * (1 + 1e-6));

    private static string? First<T>(IEnumerable<T> items, Func<T, string?> findFault) =>
        items.Select(findFault).FirstOrDefault(fault => fault is not null);

    private static string? Differ(string what, double? got, double? want, double tolerance, double floor = 0) =>
        got == want
        || (double.IsFinite(want ?? 0) && Math.Abs((got - want) ?? double.NaN) <= tolerance * Math.Max(Math.Abs(want ?? 0), floor))
            ? null
            : Invariant($"{what} is {got:G10}, not {want:G10}");

    private static string? SlopeFault(LifetimeDistribution life, double age)
    {
        double step = 1e-6 * (age - life.Onset);
        var (before, after) = (age - step, age + step);
        double slope = (life.Model.LogSurvival(before, life.Values) - life.Model.LogSurvival(after, life.Values)) / (after - before);
        return Differ(Invariant($"h({age:G4})"), life.Hazard(age), slope, 1e-5);
    }

    private static string? PlainFault(LifetimeDistribution life, double age) =>
        Differ(Invariant($"the scored S({age:G4})"), life.SurvivalAndHazard(age).Survival, Math.Exp(life.LogSurvival(age)), 1e-10)
        ?? Differ(Invariant($"the scored h({age:G4})"), life.SurvivalAndHazard(age).Hazard, Math.Exp(life.LogHazard(age)), 1e-10);

    private static string? LimitFault(LifetimeDistribution life)
    {
        // An infinite limit cannot be reached, so the hazard must at least be heading for it.
        string? End(string name, double end, double near, double lessNear) =>
            life.LogHazard(end) switch
            {
                double.NaN => $"ln h({name}) is NaN",
                var limit when double.IsFinite(limit) => Differ($"ln h({name})", limit, life.LogHazard(near), 1e-4, floor: 1),
                var limit => life.LogHazard(near) == limit || Math.Sign(limit) * (life.LogHazard(near) - life.LogHazard(lessNear)) > 0
                    ? null
                    : $"h({name}) is not the limit of h",
            };
        double median = Middle(life);
        return End("0", 0, median * 1e-200, median * 1e-100)
            ?? End("∞", double.PositiveInfinity, median * 1e200, median * 1e100)
            ?? Differ("S near 0", life.Survival(median * 1e-250), 1, 1e-6)
            ?? Differ("S near ∞", life.Survival(median * 1e250), life.Survival(double.PositiveInfinity), 1e-6, floor: 1);
    }

    private static string? ClosedFormFault(LifetimeDistribution life) =>
        life.Model is IClosedForms ? First(ClosedFormUses, use => Differ($"{use.Quantity}", use.Of(life), use.Of(Bare(life)), 1e-6)) : null;

    /// <summary>The sample gains intervals of each kind, so that every tape is tried.</summary>
    private static string? FormulaFault(LifetimeSample sample, LifetimeDistribution life)
    {
        if (ModelTapes.Of(life.Model) is null)
            return null;
        double age = sample.MeanLife;
        Observation[] intervals = [new(0, age / 2), new(age / 2, age), new(age, age * (1 + 1e-6))];
        sample = new(sample.Failures, sample.Running, sample.Entries, intervals);
        return LikelihoodFault(Likelihoods.For(life.Model, RowSet.Of(sample), CancellationToken.None), sample, life);
    }

    private static string? LikelihoodFault(ILogLikelihood? candidate, LifetimeSample sample, LifetimeDistribution life)
    {
        using var tuned = candidate;
        if (tuned is null)
            return null;
        using var generic = Likelihoods.Numerical(life.Model, RowSet.Of(sample), CancellationToken.None);
        int size = life.Model.Parameters.Count;
        double[] Evaluate(ILogLikelihood likelihood)
        {
            double[] all = new double[1 + size + size * size];
            all[0] = likelihood.Evaluate(life.Values.Coordinates, all.AsSpan(1, size), all.AsSpan(1 + size));
            return all;
        }

        double[] got = Evaluate(tuned),
            want = Evaluate(generic);
        string? Entry(int i) =>
            Differ(i <= size ? $"gradient[{i - 1}]" : $"hessian[{i - 1 - size}]", got[i], want[i], 1e-4, floor: 1) is { } difference
            && Differ("", got[i], ByShortSteps(generic, life.Values.Coordinates.ToArray(), i - 1), 1e-4, floor: 1) is not null
                ? difference
                : null;
        string? fault = Differ("ln L", got[0], want[0], 1e-11, floor: 1)
            ?? Differ("ln L without derivatives", tuned.Evaluate(life.Values.Coordinates, [], []), want[0], 1e-11, floor: 1)
            ?? First(Enumerable.Range(1, got.Length - 1), Entry);
        return fault is null ? null : $"{life}: {fault}";
    }

    /// <summary>
    /// A second opinion on an entry of the gradient or, past those, of the Hessian. The generic steps suit a summit,
    /// and are too long where the likelihood turns from concave to convex.
    /// </summary>
    private static double ByShortSteps(ILogLikelihood likelihood, double[] centre, int entry)
    {
        const double Step = 1e-4;
        double[] Moved(double[] point, int index, int sign) => [.. point.Select((value, m) => m == index ? value + sign * Step : value)];
        double Slope(double[] point, int index) =>
            (likelihood.Evaluate(Moved(point, index, 1), [], []) - likelihood.Evaluate(Moved(point, index, -1), [], [])) / (2 * Step);
        var (row, column) = Math.DivRem(entry, centre.Length);
        return row == 0
            ? Slope(centre, column)
            : (Slope(Moved(centre, row - 1, 1), column) - Slope(Moved(centre, row - 1, -1), column)) / (2 * Step);
    }

    private string? StartFault(LifetimeSample sample)
    {
        List<double[]> starts = [.. SummitSearch.StartingCoordinates(model, sample)];
        return starts.Exists(start => start.All(double.IsFinite)) ? null : "no starting value lies inside the domain";
    }

    private IEnumerable<string?> ForEach(Func<LifetimeDistribution, string?> findFault) =>
        Cases.Select(item => findFault(item.Life) is { } fault ? $"{item.Life}: {fault}" : null);

    private IEnumerable<string?> ForEachAge(Func<LifetimeDistribution, double, string?> findFault) =>
        ForEach(life => First(Shares(life), probability => findFault(life, life.Quantile(probability))));
}
