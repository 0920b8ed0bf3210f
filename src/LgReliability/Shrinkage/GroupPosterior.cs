using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Fitting;
using MathNet.Numerics.LinearAlgebra;

namespace LgReliability.Shrinkage;

/// <summary>
/// What one group's data and the fleet together say about its coordinates. With many failures that is a normal around the mode.
/// With few it is skewed, and its mode overfits, so it is integrated on a grid that follows its mean and covariance from round to round.
/// </summary>
internal sealed class GroupPosterior(IDistributionModel model, LifetimeSample sample, CancellationToken cancellationToken)
{
    private const int ManyFailures = 30;

    private double[] _centre = [];
    private Matrix<double>? _covariance;

    public Cloud? Cloud { get; private set; }

    /// <summary>Why there is no posterior, once an update has found none.</summary>
    public SampleFit? Refusal { get; private set; }

    private bool IsNormal => sample.FailureCount >= ManyFailures;

    private int Size => model.Parameters.Count;

    public void Update(FleetPrior prior) =>
        Guarded(() =>
        {
            using var likelihood = Likelihoods.For(model, sample, cancellationToken);
            if ((IsNormal || _covariance is null) && !FindMode(likelihood, prior))
                Refusal = new(model, sample, FitStatus.NoEstimate, "the posterior has no maximum, even with the fleet's help");
            else if (IsNormal)
                Cloud = Cloud.StandardNormal(Size, 2).MovedTo(_centre, _covariance!);
            else
                Integrate(likelihood, prior);
        });

    /// <summary>The estimate: of all the model's distributions, the one expected to predict the group's next units best.</summary>
    public SampleFit ToFit(FleetPrior prior)
    {
        SampleFit? fit = null;
        Guarded(() =>
        {
            double[] estimate = IsNormal ? _centre : PredictiveMatch.Find(model, sample, Cloud!, _centre, prior);
            var summit = new Summit(
                Ending.Maximum,
                estimate,
                Likelihoods.Sum(LifetimeDistribution.At(model, estimate), sample, cancellationToken),
                _covariance!.ToRowMajorArray()
            );
            fit = new(model, sample, FitStatus.Converged, null, summit) { IsPartiallyPooled = true };
        });
        return fit ?? Refusal!;
    }

    private void Guarded(Action work)
    {
        try
        {
            if (Refusal is null)
                work();
        }
        catch (Exception failure) when (ModelFailure.Is(failure))
        {
            Refusal = new(model, sample, FitStatus.Failed, ModelFailure.Describe(model, failure));
        }
    }

    private bool FindMode(ILogLikelihood likelihood, FleetPrior prior)
    {
        if (
            prior.FindMode(likelihood, _covariance is null ? prior.Centre : _centre)
            is not { Ending: Ending.Maximum, Covariance: { } covariance } mode
        )
            return false;
        (_centre, _covariance) = (mode.Coordinates, Matrix<double>.Build.Dense(Size, Size, covariance));
        return true;
    }

    private void Integrate(ILogLikelihood likelihood, FleetPrior prior)
    {
        var standard = Cloud.StandardNormal(
            Size,
            order: Size switch
            {
                <= 2 => 11,
                3 => 7,
                _ => 4,
            }
        );
        var grid = standard.MovedTo(_centre, _covariance!);
        double[] logWeights =
        [
            .. grid.Points.Select(
                (point, i) =>
                    likelihood.Evaluate(point, [], [])
                    + prior.LogDensity(point)
                    + Math.Log(standard.Weights[i])
                    + standard.Points[i].Sum(z => z * z) / 2
            ),
        ];
        double top = logWeights.Where(double.IsFinite).Max();
        double[] weights = Array.ConvertAll(logWeights, logWeight => double.IsFinite(logWeight) ? Math.Exp(logWeight - top) : 0);
        double total = weights.Sum();
        Cloud = grid with { Weights = Array.ConvertAll(weights, weight => weight / total) };

        // Part of the old covariance is kept, or a grid whose weight fell on one node would shrink to it.
        var (mean, covariance) = Cloud.Moments();
        (_centre, _covariance) = (mean, 0.7 * covariance + 0.3 * _covariance!);
    }
}
