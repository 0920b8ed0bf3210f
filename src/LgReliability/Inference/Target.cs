using LgReliability.Fitting;
using LgReliability.Formulas;

namespace LgReliability.Inference;

/// <summary>Something to put an interval on, seen on a scale without bounds.</summary>
/// <param name="OnScale">Its value under a distribution, on that scale.</param>
/// <param name="FromScale">The way back, which may be increasing or decreasing.</param>
internal sealed record Target(Func<LifetimeDistribution, double> OnScale, Func<double, double> FromScale)
{
    /// <summary>Given the value in <c>jet[0]</c>, writes the jet (see <see cref="Jets"/>) up to an order, with the value as the tapes see it.</summary>
    private delegate void Derivation(ModelTapes tapes, ReadOnlySpan<double> coordinates, int order, Span<double> jet);

    /// <summary>Past these values on the scale, a bound is as good as open. By default, the logarithms of the range of doubles.</summary>
    public (double Least, double Greatest) Range { get; init; } = (-700, 700);

    private Derivation? Derive { get; init; }

    private bool IsWide { get; init; }

    /// <summary>A parameter, on the scale of its coordinate.</summary>
    public static Target OfParameter(IDistributionModel model, int index) =>
        new(life => life.Values.Coordinates[index], model.Parameters[index].ToValue)
        {
            Range = (double.MinValue, double.MaxValue),
            Derive = (_, _, _, jet) => jet[1 + index] = 1,
        };

    /// <summary>S(t), on the scale of ln(−ln S).</summary>
    public static Target OfSurvival(double time) =>
        new(life => life.LogCumulativeHazard(time), scaled => Math.Exp(-Math.Exp(scaled)))
        {
            Range = (-700, 7),
            Derive = (tapes, coordinates, order, jet) => tapes.For(RowKind.LogCumulativeHazard, order).EachRow(coordinates, [time], [], [], jet),
        };

    public static Target OfHazard(double time) =>
        new(life => life.LogHazard(time), Math.Exp)
        {
            Derive = (tapes, coordinates, order, jet) => tapes.For(RowKind.Hazard, order).EachRow(coordinates, [time], [], [], jet),
        };

    public static Target OfQuantile(double probability) => new(life => Math.Log(life.Quantile(probability)), Math.Exp) { Derive = DeriveLogAge };

    /// <summary>
    /// The same under a wider model. Its likelihood is dear and its own value cheap, so differences are taken of that alone.
    /// </summary>
    public Target Through(Func<LifetimeDistribution, LifetimeDistribution> narrow) =>
        new(life => OnScale(narrow(life)), FromScale) { Range = Range, IsWide = true };

    /// <summary>A search may try values so wild that the model is NaN; it then steps back.</summary>
    public double TryOnScale(LifetimeDistribution life)
    {
        try
        {
            return OnScale(life);
        }
        catch (ArithmeticException)
        {
            return double.NaN;
        }
    }

    /// <summary>The value on the scale, and its exact derivatives by the coordinates, as a jet; null where differences must serve.</summary>
    public double[]? ExactJet(LifetimeDistribution life)
    {
        if (IsWide)
            return DifferencedJet(life.Model, life.Values.Coordinates);
        double[] jet = new double[Jets.Length(life.Values.Coordinates.Length)];
        return Derive is not null && TryDerive(life, TryOnScale(life), order: 2, jet) ? jet : null;
    }

    /// <summary>The delta method's standard error on the scale. A summit on an edge gives that within the edge's law.</summary>
    public double StandardError(IDistributionModel model, Summit summit)
    {
        var life = LifetimeDistribution.At(summit.Edge?.Law ?? model, summit.Coordinates);
        return StandardError(model, summit, life, TryOnScale(life));
    }

    /// <summary>The same, given the summit's distribution and the value there. Scoring calls it for every row.</summary>
    public double StandardError(IDistributionModel model, Summit summit, LifetimeDistribution life, double value)
    {
        Span<double> jet = stackalloc double[1 + summit.Coordinates.Length];
        return TryDerive(life, value, order: 1, jet) ? DeltaMethod.StandardError(summit, gradient: jet[1..]) : DifferencedError(model, summit);
    }

    private double DifferencedError(IDistributionModel model, Summit summit) =>
        DeltaMethod.StandardErrors(model, summit, life => [OnScale(life)], count: 1)[0];

    private bool TryDerive(LifetimeDistribution life, double value, int order, Span<double> jet)
    {
        if (Derive is null || ModelTapes.Of(life.Model) is not { } tapes)
            return false;
        jet[0] = value;
        Derive(tapes, life.Values.Coordinates, order, jet);

        // Deep in a tail the tapes lose digits that plain numbers keep.
        bool agrees = Math.Abs(jet[0] - value) < 1e-9 && Machine.AreFinite(jet);
        jet[0] = value;
        return agrees;
    }

    private double[]? DifferencedJet(IDistributionModel model, ReadOnlySpan<double> coordinates) =>
        Jets.ByDifferences(point => TryOnScale(LifetimeDistribution.At(model, point)), coordinates);

    /// <summary>The age moves so that ln H stays as it is, which gives its derivatives from those of ln H by ln t and the coordinates.</summary>
    private static void DeriveLogAge(ModelTapes tapes, ReadOnlySpan<double> coordinates, int order, Span<double> jet)
    {
        int size = coordinates.Length;
        double[] level = new double[Jets.Length(size + 1)];
        tapes.For(RowKind.LogCumulativeHazard, order, withShift: true).EachRow(coordinates, [Math.Exp(jet[0])], [], [0], level);
        double Second(int i, int j) => level[Jets.Second(size + 1, i, j)];
        double slope = level[1 + size];
        for (int i = 0; i < size; i++)
        {
            jet[1 + i] = -level[1 + i] / slope;
            for (int j = 0; j <= i && order == 2; j++)
            {
                double moved = Second(i, size) * jet[1 + j] + (Second(j, size) + Second(size, size) * jet[1 + j]) * jet[1 + i];
                jet[Jets.Second(size, i, j)] = -(Second(i, j) + moved) / slope;
            }
        }
    }
}
