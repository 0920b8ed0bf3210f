namespace LgReliability.Reports.Fits;

/// <summary>A curve without a model, as the points that each plot draws.</summary>
/// <param name="curve">The estimate.</param>
/// <param name="first">The age at which it starts.</param>
/// <param name="survivalAtFirst">What a model says of that age, which the data cannot.</param>
internal sealed class ObservedCurves(SurvivalCurve curve, double first, double survivalAtFirst)
{
    private const int MostPoints = 150;

    public List<(double X, double Y)> Stairs(double last)
    {
        List<(double X, double Y)> stairs = [(first, survivalAtFirst)];
        foreach (var step in Thin(curve.Steps))
            stairs.AddRange([(step.From, stairs[^1].Y), (step.Time, step.Survival * survivalAtFirst)]);
        stairs.Add((last, stairs[^1].Y));
        return stairs;
    }

    public (double X, double Lower, double Upper)[] Band() =>
        [
            .. Thin(curve.Steps)
                .Where(step => step.Lower is not null)
                .Select(step => (step.Time, step.Lower!.Value * survivalAtFirst, step.Upper!.Value * survivalAtFirst)),
        ];

    /// <summary>
    /// The mean hazard over stretches with equally many steps, as stairs. Too few failures give none, since it would be noise.
    /// </summary>
    public List<(double X, double Y)> Rates(long failures)
    {
        SurvivalStep[] steps = [.. curve.Steps.Where(step => step.Survival > 0 && step.Time > first)];
        int count = Math.Min(Math.Min((int)(Math.Sqrt(failures) / 1.5), 20), steps.Length);
        List<(double X, double Y)> stairs = [];
        var (from, before) = (first, curve.Survival(first));
        for (int i = 1; i <= count && count >= 3; i++)
        {
            var step = steps[i * steps.Length / count - 1];
            double rate = Math.Log(before / step.Survival) / (step.Time - from);
            stairs.AddRange([(from, rate), (step.Time, rate)]);
            (from, before) = (step.Time, step.Survival);
        }

        return stairs;
    }

    /// <summary>Each step's middle, as ln(−ln S).</summary>
    public (double Age, double Y)[] OnWeibullScales()
    {
        double Middle(int i) => (curve.Steps[i].Survival + (i == 0 ? 1 : curve.Steps[i - 1].Survival)) / 2 * survivalAtFirst;
        return
        [
            .. Thin([.. curve.Steps.Select((step, i) => (Age: step.Time, Y: Math.Log(-Math.Log(Middle(i)))))])
                .Where(dot => dot.Age > 0 && double.IsFinite(dot.Y)),
        ];
    }

    /// <summary>Keeps the first steps, which the probability plot spreads out, and an even share of the rest.</summary>
    private static IEnumerable<T> Thin<T>(IReadOnlyList<T> steps) =>
        steps.Where((_, i) => i < 25 || i == steps.Count - 1 || i % ((steps.Count - 1) / MostPoints + 1) == 0);
}
