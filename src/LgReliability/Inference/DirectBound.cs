using System.Runtime.CompilerServices;
using LgReliability.Fitting;
using LgReliability.Formulas;

namespace LgReliability.Inference;

/// <summary>
/// Finds a profile bound in a few evaluations, by Newton's method on Lagrange's conditions, after Venzon and Moolgavkar (1988):
/// at the bound the log-likelihood has fallen by root²/2, and its gradient is −λ times the target's.
/// It gives up wherever the surface is not plain, and leaves that to the <see cref="ProfileTrack"/>.
/// </summary>
internal static class DirectBound
{
    private const int MaximumSteps = 30;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double? Find(ProfileSurface surface, double[] summit, int side, double root, Func<double[], bool>? isSpike)
    {
        int size = summit.Length;
        double[] point = [.. summit],
            step = new double[size],
            gradient = new double[size],
            hessian = new double[size * size],
            storage = new double[size * (size + 1)];
        double pull = 0,
            origin = double.NaN;
        for (int attempt = 0; attempt < MaximumSteps; attempt++)
        {
            double fall = surface.Fall(point, gradient, hessian);
            if (attempt > 0 && !(fall < 2 * root * root + 1))
            {
                for (int m = 0; m < size; m++)
                    point[m] -= step[m] /= 2;
                continue;
            }

            if (surface.Jet(point, hessian) is not { } target || isSpike?.Invoke(point) == true)
                return null;
            if (!(target[0] > surface.Target.Range.Least && target[0] < surface.Target.Range.Greatest))
                return side * (target[0] - origin) > 0 && 2 * fall < root * root ? side * double.PositiveInfinity : null;
            origin = attempt == 0 ? target[0] : origin;
            for (int m = 0; m < hessian.Length; m++)
                hessian[m] += pull * target[Jets.Second(size, m / size, m % size)];
            var basis = new ConjugateBasis(hessian, size, storage);
            var slopes = target.AsSpan(1, size);
            double room = root * root - 2 * fall,
                variance = 0;
            for (int j = 0; j < size; j++)
            {
                room += basis.Along(j, gradient) * basis.Along(j, gradient) / Math.Abs(basis.Curvature(j));
                variance += basis.Along(j, slopes) * basis.Along(j, slopes) / Math.Abs(basis.Curvature(j));
            }

            double before = pull;
            pull = room > 0 ? side * Math.Sqrt(room / variance) : pull / 2;
            var (change, promise) = Plan(basis, point, gradient, slopes, pull, step);
            if (!double.IsFinite(change + promise))
                return null;
            if (basis.IsConcave && promise < 1e-7 && Math.Abs(pull - before) < 0.01 * Math.Abs(pull))
                return side * (target[0] + change - origin) > 0 ? target[0] + change : null;
            for (int m = 0; m < size; m++)
                point[m] += step[m];
        }

        return null;
    }

    /// <summary>Writes the step. Returns the change of the target along it, and the gain of ln L + λ · target.</summary>
    private static (double Change, double Promise) Plan(
        ConjugateBasis basis,
        double[] point,
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> slopes,
        double pull,
        Span<double> step
    )
    {
        double change = 0,
            promise = 0;
        step.Clear();
        for (int j = 0; j < step.Length; j++)
        {
            double slope = basis.Along(j, gradient) + pull * basis.Along(j, slopes),
                length = slope / Math.Abs(basis.Curvature(j));

            // Beside an edge everything is exponential in one coordinate, and Newton's steps along it have the length 1 for ever.
            if (Math.Abs(length) is > 0.8 and < 1.2 && Math.Abs(slope) < 0.01)
                length *= 2.5;
            for (int m = 0; m <= j; m++)
                length = Math.CopySign(Math.Min(Math.Abs(length), (2 + Math.Abs(point[m]) / 4) / Math.Abs(basis.Direction(j)[m])), length);
            for (int m = 0; m <= j; m++)
                step[m] += length * basis.Direction(j)[m];
            (change, promise) = (change + length * basis.Along(j, slopes), promise + length * slope / 2);
        }

        return (change, promise);
    }
}
