using MathNet.Numerics.LinearAlgebra;

namespace LgReliability.Distributions;

/// <summary>Tells from a model's behaviour whether a change of the unit of time can be absorbed by its parameters.</summary>
internal static class TimeScale
{
    private const double Step = 1e-4;

    private static readonly LifetimeSample Typical = new([.. ((double[])[0.3, 0.7, 1, 1.4, 2.6]).Select(age => Observation.Failed(age))]);

    /// <summary>Whether a stretch of time changes ln H as some change of the parameters does, at typical values.</summary>
    public static bool IsFree(IDistributionModel model)
    {
        if (model.StartingValues(Typical).FirstOrDefault() is not { } start)
            return true;

        // A start may be a special case, such as the exponential, whose scale is free although the model's is not.
        double[] centre = [.. ParameterValues.FromValues(model, start).Coordinates.ToArray().Select((value, i) => value + 0.23 / (i + 1))];
        double[] ages = [.. Enumerable.Range(-12, 17).Select(i => LifetimeDistribution.At(model, centre).InverseCumulativeHazard(Math.Exp(i / 2.0))).Where(double.IsFinite)];
        double[] Slopes(int parameter)
        {
            double At(double age, double step) =>
                LifetimeDistribution
                    .At(model, [.. centre.Select((value, i) => i == parameter ? value + step : value)])
                    .LogCumulativeHazard(parameter < 0 ? age * Math.Exp(step) : age);
            return Array.ConvertAll(ages, age => At(age, Step) - At(age, -Step));
        }

        var stretch = CreateVector.Dense(Slopes(-1));
        var changes = CreateMatrix.DenseOfColumnArrays(Enumerable.Range(0, centre.Length).Select(Slopes));
        return ages.Length <= centre.Length || !((stretch - changes * changes.QR().Solve(stretch)).L2Norm() > 1e-6 * stretch.L2Norm());
    }
}
