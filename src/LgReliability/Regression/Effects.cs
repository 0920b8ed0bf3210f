using LgReliability.Hosting;
using LgReliability.Inference;
using LgReliability.Numerics;

namespace LgReliability.Regression;

/// <summary>Intervals for what a regression's coefficients say.</summary>
internal sealed class Effects(RegressionFit fit, double level, IntervalMethod method, CancellationToken cancellationToken)
{
    private static readonly double[] Shares = [0.01, 0.3, 0.99];

    /// <summary>
    /// The power of age to which the cumulative hazard grows, if it is one. Only then does a stretch multiply the hazard by a constant.
    /// </summary>
    public static double? HazardPower(RegressionFit fit)
    {
        if (fit.Status != FitStatus.Converged)
            return null;
        double[] powers = Array.ConvertAll(Shares, share => Power(fit.AtCentre, fit.AtCentre.Quantile(share)));
        return Array.TrueForAll(powers, power => Math.Abs(power / powers[1] - 1) < 1e-9) ? powers[1] : null;
    }

    /// <summary>The change in z when one x grows by 1.</summary>
    public static double[] UnitStep(Design design, int column) =>
        [.. design.Columns.Select((other, j) => j == column ? 1 / other.Spread : 0)];

    public ConfidenceInterval OfCoefficient(string name) => OfLogStretch(UnitStep(fit.Design, IndexOf(name)), value => value);

    public ConfidenceInterval OfAcceleration(double[] test, double[] use) =>
        OfLogStretch([.. use.Zip(test, (to, from) => to - from)], Math.Exp);

    public ConfidenceInterval OfHazardRatio(string name)
    {
        if (HazardPower(fit) is null)
            throw new InvalidOperationException(
                $"The hazards of this {fit.Model.Name} fit are not proportional, so it has no hazard ratio."
            );
        double[] step = UnitStep(fit.Design, IndexOf(name));
        double age = fit.AtCentre.Median;
        double LogRatio(LifetimeDistribution joint) => -Power(joint, age) * JointModel.LogStretch(joint, step);
        if (method is IntervalMethod.Profile or IntervalMethod.Symmetric)
            return Of(new(LogRatio, Math.Exp));

        // Only the model's own coordinates and one coefficient matter, so the others' covariances are not touched.
        double[] top = fit.Joint.Estimate.Coordinates;
        int[] involved = [.. Enumerable.Range(0, top.Length - step.Length), top.Length - step.Length + IndexOf(name)];
        double Moved(int index, double by) =>
            LogRatio(LifetimeDistribution.At(fit.Joint.Model, [.. top.Select((at, i) => i == index ? at + by : at)]));
        var slopes = Array.ConvertAll(involved, index => (Index: index, Slope: (Moved(index, 1e-5) - Moved(index, -1e-5)) / 2e-5));
        double variance = slopes.Sum(one =>
            slopes.Sum(other => one.Slope * other.Slope * fit.Joint.Estimate.Covariance![one.Index * top.Length + other.Index])
        );
        return Wald(Moved(0, 0), variance, Math.Exp);
    }

    private static double Power(LifetimeDistribution life, double age) =>
        (life.LogCumulativeHazard(age * 1.25) - life.LogCumulativeHazard(age)) / Math.Log(1.25);

    private ConfidenceInterval OfLogStretch(double[] step, Func<double, double> fromScale)
    {
        // A linear function needs no differences, which would take long with hundreds of coefficients.
        if (
            (fit.Status, method) is (FitStatus.Converged, IntervalMethod.Wald or IntervalMethod.Ridge)
            || Array.TrueForAll(step, part => part == 0)
        )
            return Wald(Cholesky.Dot(step, fit.Slopes), fit.Status == FitStatus.Converged ? fit.Variance(step) : 0, fromScale);

        // The profile's strides suit a scale on which the covariates' units do not show.
        double length = Math.Sqrt(Cholesky.Dot(step, step));
        return Of(new(joint => JointModel.LogStretch(joint, step) / length, scaled => fromScale(scaled * length)));
    }

    private ConfidenceInterval Wald(double centre, double variance, Func<double, double> fromScale)
    {
        double reach = Confidence.NormalQuantileFor(level) * Math.Sqrt(variance);
        return new(fromScale(centre), fromScale(centre - reach), fromScale(centre + reach), level, IntervalMethod.Wald);
    }

    private ConfidenceInterval Of(Target target) => new FitIntervals(fit.Joint, level, method, cancellationToken).Of(target);

    private int IndexOf(string name)
    {
        string[] names = Array.ConvertAll(fit.Design.Columns, fit.Design.NameOf);
        return Array.IndexOf(names, name) is var index and >= 0
            ? index
            : throw new ArgumentException($"There is no coefficient {Words.Quote(name)}. There are: {Words.List(names)}.");
    }
}
