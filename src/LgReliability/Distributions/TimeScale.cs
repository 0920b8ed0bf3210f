using MathNet.Numerics.LinearAlgebra;

namespace LgReliability.Distributions;

/// <summary>Tells from a model's behaviour whether a change of the unit of time can be absorbed by its parameters.</summary>
internal static class TimeScale
{
    private const double Step = 1e-4;

    private static readonly LifetimeSample Typical = new([.. ((double[])[0.3, 0.7, 1, 1.4, 2.6]).Select(age => Observation.Failed(age))]);

    /// <summary>Whether a stretch of time changes ln H as some change of the parameters does, at typical values.</summary>
    public static bool IsFree(IDistributionModel model) =>
        (model as IComposedLaw)?.HasFreeScale ?? (Centre(model) is not { } centre || Move(model, centre) is not null);

    /// <summary>
    /// How the coordinates change for each unit of the logarithm of a stretch of life, where that is the same everywhere: (0, 1) for
    /// Weibull.
    /// Null for any other model.
    /// </summary>
    public static double[]? StraightMove(IDistributionModel model)
    {
        const double Far = 3;
        if (Centre(model) is not { } centre || Move(model, centre) is not { Length: > 0 } rough)
            return null;

        // Each parameter is some simple power of time. Rounding makes that exact, and a long move from elsewhere confirms it.
        double[] move = Array.ConvertAll(rough, power => Math.Round(12 * power) / 12 + 0.0),
            elsewhere = Array.ConvertAll(centre, value => value + 0.11);
        var (before, after) = (
            LifetimeDistribution.At(model, elsewhere),
            LifetimeDistribution.At(model, [.. elsewhere.Zip(move, (value, power) => value + Far * power)])
        );
        bool IsAlike(double age) => Math.Abs(after.LogCumulativeHazard(age * Math.Exp(Far)) - before.LogCumulativeHazard(age)) < 1e-8;
        return Ages(before) is { Length: > 0 } ages && Array.TrueForAll(ages, IsAlike) ? move : null;
    }

    /// <summary>A start may be a special case, such as the exponential, whose scale is free although the model's is not.</summary>
    private static double[]? Centre(IDistributionModel model) =>
        model.StartingValues(Typical).FirstOrDefault() is { } start
            ? [.. ParameterValues.FromValues(model, start).Coordinates.ToArray().Select((value, i) => value + 0.23 / (i + 1))]
            : null;

    private static double[] Ages(LifetimeDistribution life) =>
        [.. Enumerable.Range(-12, 17).Select(i => life.InverseCumulativeHazard(Math.Exp(i / 2.0))).Where(double.IsFinite)];

    /// <summary>
    /// The change of the coordinates that does what a stretch does there: null if there is none, and empty if one cannot tell.
    /// </summary>
    private static double[]? Move(IDistributionModel model, double[] centre)
    {
        double[] ages = Ages(LifetimeDistribution.At(model, centre));
        if (ages.Length <= centre.Length)
            return [];
        double[] Slopes(int parameter)
        {
            double At(double age, double step) =>
                LifetimeDistribution
                    .At(model, [.. centre.Select((value, i) => i == parameter ? value + step : value)])
                    .LogCumulativeHazard(parameter < 0 ? age * Math.Exp(-step) : age);
            return Array.ConvertAll(ages, age => At(age, Step) - At(age, -Step));
        }

        var stretch = CreateVector.Dense(Slopes(-1));
        var changes = CreateMatrix.DenseOfColumnArrays(Enumerable.Range(0, centre.Length).Select(Slopes));
        var move = changes.QR().Solve(stretch);
        return (stretch - changes * move).L2Norm() > 1e-6 * stretch.L2Norm() ? null : [.. move];
    }
}
