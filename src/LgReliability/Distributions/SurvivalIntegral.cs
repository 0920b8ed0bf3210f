namespace LgReliability.Distributions;

/// <summary>
/// ∫ S(t) dt up to any age and from it on, from a table that is made once. Its panels in ln t are as wide as Gauss's rule of eight
/// points allows, so an answer costs those eight. It gives null wherever it cannot promise about ten digits.
/// </summary>
internal sealed class SurvivalIntegral
{
    /// <summary>The error of a panel, as a share of its area.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>What is left off each end, as a share of the whole.</summary>
    private const double Negligible = 1e-15;

    /// <summary>The least share of the whole that the table can give.</summary>
    private const double LeastShare = 1e-4;
    private const double Oldest = 1e200;
    private const int MostPanels = 1000;

    private readonly LifetimeDistribution _life;
    private readonly double[] _ages;

    // The integral from each of the ages on.
    private readonly double[] _after;

    private SurvivalIntegral(LifetimeDistribution life, double[] ages, double[] after) => (_life, _ages, _after) = (life, ages, after);

    public double Mean => _ages[0] + _after[0];

    /// <summary>The ends of the panels, between which the distribution has no sharp feature.</summary>
    public IReadOnlyList<double> Ages => _ages;

    // Positive nodes on [−1, 1], each followed by its weight. Lobatto's rule errs to the other side, and sees the panel's ends.
    private static ReadOnlySpan<double> Gauss =>
    [
        0.18343464249564980, 0.36268378337836198, 0.52553240991632899, 0.31370664587788729,
        0.79666647741362674, 0.22238103445337447, 0.96028985649753623, 0.10122853629037626,
    ];

    private static ReadOnlySpan<double> Lobatto =>
    [
        0, 0.37151927437641723 / 2, 0.36311746382617816, 0.34642851097304635, 0.67718627951073775, 0.27453871250016174,
        0.89975799541146016, 0.16549536156080553, 1, 1.0 / 36,
    ];

    /// <summary>Null where the mean is infinite or barely finite, or the ages are extreme.</summary>
    public static SurvivalIntegral? Of(LifetimeDistribution life)
    {
        double middle = life.Median;
        if (Walk(life, middle, 1, 0) is not { } above || Walk(life, middle, -1, above.Sum(panel => panel.Area)) is not { } below)
            return null;
        double[] ages = [.. below.Select(panel => panel.End).Reverse(), middle, .. above.Select(panel => panel.End)],
            after = [.. below.Select(panel => panel.Area).Reverse(), .. above.Select(panel => panel.Area), 0];
        for (int i = after.Length - 2; i >= 0; i--)
            after[i] += after[i + 1];
        return new(life, ages, after);
    }

    public double? Before(double age) => Mean - FromTable(age) is var before && before > LeastShare * Mean ? before : null;

    /// <summary>An age in the far tail gets a walk of its own.</summary>
    public double? After(double age) =>
        FromTable(age) is var after && after > LeastShare * Mean ? after : Walk(_life, age, 1, 0)?.Sum(panel => panel.Area);

    /// <summary>The panels from an age upwards or downwards, until the rest is negligible beside their sum and what is given.</summary>
    private static List<(double End, double Area)>? Walk(LifetimeDistribution life, double age, int direction, double sum)
    {
        if (!(age is > 1 / Oldest and < Oldest && age * life.Survival(age) > 1e-250 && life.Survival(age) > 1e-250))
            return null;
        List<(double End, double Area)> panels = new(16);
        double width = 1 / Math.Clamp(age * life.Hazard(age) * 1.5, 0.5, 1e9);
        for (int attempt = 0; attempt < MostPanels && age is > 1 / Oldest and < Oldest; attempt++)
        {
            double free = age * Math.Exp(direction * width),
                end = (life.Model as HazardCurve)?.FirstKnotBetween(age, free) ?? free,
                area = direction * Area(life, age, end, Gauss),
                excess = Math.Abs(area - direction * Area(life, age, end, Lobatto)) / Math.Max(Tolerance * area, Negligible * sum);
            if (!double.IsFinite(excess))
                return null;
            if (excess > 1 || end == free)
                width = Math.Min(Math.Abs(Math.Log(end / age)) * Math.Clamp(0.85 * Math.Pow(excess, -1.0 / 16), 0.25, 2), 16);
            if (excess > 1)
                continue;
            panels.Add((age = end, area));
            sum += area;
            if (direction < 0 && age * life.Cdf(age) < Negligible * sum)
                return panels;

            // A few units that never fail, or hardly ever, would outweigh all the others.
            if (direction > 0 && age * life.Survival(age) < Negligible * sum)
                return Oldest * life.Survival(Oldest) > Negligible * sum ? null : panels;
        }

        return null;
    }

    private static double Area(LifetimeDistribution life, double from, double to, ReadOnlySpan<double> rule)
    {
        double half = Math.Log(to / from) / 2,
            centre = from * Math.Exp(half),
            sum = 0;
        for (int i = 0; i < rule.Length; i += 2)
        {
            double ratio = Math.Exp(half * rule[i]);
            sum += rule[i + 1] * (life.QuickSurvival(centre * ratio) * ratio + life.QuickSurvival(centre / ratio) / ratio);
        }

        return sum * centre * half;
    }

    private double FromTable(double age)
    {
        int next = Array.BinarySearch(_ages, age) is var found && found >= 0 ? found : ~found;
        return next == 0 ? Mean - age
            : next == _ages.Length ? 0
            : _after[next] + Area(_life, age, _ages[next], Gauss);
    }
}
