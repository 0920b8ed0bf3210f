using LgReliability.Extensibility;
using LgReliability.Fitting;
using static LgReliability.Formula;

namespace LgReliability.Derivation;

/// <summary>Nothing fails before a threshold: S(t) = S₀(t − threshold) from there on.</summary>
internal sealed class ShiftedModel(IDistributionModel model)
    : DerivedModel(Prefix, $"{model.Title} after a threshold", [model], Parameter.Positive(Threshold))
{
    public const string Prefix = "shift";
    public const string Threshold = "threshold";

    public override T LogSurvival<T>(T time, ParameterValues<T> values) =>
        Select(time > values.Values[^1], Base.LogSurvival(Wait(time, values), values), 0);

    public override T LogHazard<T>(T time, ParameterValues<T> values) =>
        Select(time > values.Values[^1], Base.LogHazard(Wait(time, values), values), double.NegativeInfinity);

    public override IEnumerable<double[]> StartingValues(LifetimeSample sample)
    {
        double threshold = (sample.FirstKnownFailure > 0 ? sample.FirstKnownFailure : sample.MeanLife / 100) / 2;
        return Base.Model.StartingValues(After(sample, threshold)).Select(double[] (start) => [.. start, threshold]);
    }

    public override double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        values.Values[^1] + Base.Life(values).InverseCumulativeHazard(cumulativeHazard);

    public override double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity == Quantity.Moment && arguments is [1] ? values.Values[^1] + Base.Life(values).Mean : null;

    public override double Onset(ParameterValues values) => values.Values[^1] + base.Onset(values);

    public override LifetimeDistribution? AfterOnset(ParameterValues values) =>
        Base.Life(values) is var life && life.Onset == 0 ? life : life.AfterOnset;

    /// <summary>The density may be infinite at the threshold, so the marks close in on it as far as doubles allow.</summary>
    public override IEnumerable<double> Marks(ParameterValues values, Func<LifetimeDistribution, IEnumerable<double>> ofPart)
    {
        double threshold = values.Values[^1];
        var closing = Enumerable.Range(0, 18).Select(step => threshold * Math.Pow(8, -step));
        return base.Marks(values, ofPart).Concat(closing).Append(0).Select(wait => threshold + wait);
    }

    public override double HazardOver(double age, double wait, ParameterValues values) =>
        base.HazardOver(Math.Max(age - values.Values[^1], 0), Math.Max(wait - Math.Max(values.Values[^1] - age, 0), 0), values);

    /// <summary>A threshold just under a failure is a spike if the density there grows as the two close in.</summary>
    public override bool IsSpike(LifetimeSample sample, ParameterValues values)
    {
        var (first, second) = FirstTwoAfter(sample, values.Values[^1]);
        var life = Base.Life(values);
        bool isClose = first < 1e-3 * (second - first) && double.IsFinite(second);
        return (isClose && life.LogDensity(first / 2) - life.LogDensity(first) > 1e-3) || base.IsSpike(sample, values);
    }

    public override List<Summit> Search(Scout scout) => new ThresholdScan(this, Base.Model, scout).Search();

    public override IEnumerable<double[]> Starts(Scout scout) =>
        from share in (double[])[0.1, 0.6, 0.95]
        let threshold = share * scout.Sample.FirstKnownFailure
        from guess in scout.On(After(scout.Summary, threshold)).Guesses(Base.Model)
        select (double[])[.. guess, Math.Log(threshold)];

    public static LifetimeSample After(LifetimeSample sample, double threshold) => sample.OnClock(age => Math.Max(age - threshold, 0));

    /// <summary>The waits from an age to the first two different ages of exact failures; ∞ for one that is not there.</summary>
    public static (double First, double Second) FirstTwoAfter(LifetimeSample sample, double age)
    {
        var (first, second) = (double.PositiveInfinity, double.PositiveInfinity);
        foreach (double time in sample.Failures.Times)
        {
            if (time - age is > 0 and var wait && wait < second && wait != first)
                (first, second) = (Math.Min(wait, first), Math.Max(wait, first));
        }

        return (first, second);
    }

    protected override IEnumerable<Edge> OwnEdges() =>
        [
            new(Base.Model, $"{OwnName} = 0", (values, depth) =>
                [.. values.Coordinates, Math.Log(Math.Clamp(Early(new(Base.Model, values)), 1e-300, 1e300)) - depth]
            ),
        ];

    protected override DerivedModel With(IDistributionModel[] parts) => new ShiftedModel(parts[0]);

    protected override bool IsOnOwnEdge(double value) => value == 0;

    protected override LifetimeSample SeenByParts(LifetimeSample sample, ParameterValues values) =>
        After(sample, values.Values[^1]);

    /// <summary>Before the threshold the model is asked about a harmless age, and its answer is dropped.</summary>
    private static T Wait<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => Select(time > values.Values[^1], time - values.Values[^1], values.Values[^1]);

    private static double Early(LifetimeDistribution life)
    {
        try
        {
            return life.QuantileOfMortal(1e-3);
        }
        catch (ArithmeticException)
        {
            // A profile may try values so wild that the model is NaN, and then steps back whatever is answered here.
            return 1;
        }
    }
}
