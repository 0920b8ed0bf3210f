using LgReliability.Extensibility;
using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Regression;

/// <summary>A regression that has an estimate. As a fit it shows the model's parameters where every x is 0.</summary>
internal sealed class RegressionFit : SampleFit
{
    /// <param name="model">The model that was asked for.</param>
    /// <param name="design">The columns.</param>
    /// <param name="joint">The fit of its <see cref="JointModel"/>.</param>
    /// <param name="penalty">The L2 penalty that the joint heights include.</param>
    public RegressionFit(IDistributionModel model, Design design, SampleFit joint, double penalty)
        : base(model, joint.UnitCount, joint.FailureCount, joint.Status, joint.Message, Baseline(model, design, joint, penalty))
    {
        (Design, Joint, Penalty) = (design, joint, penalty);
        (FurtherSize, FindRidge, Wider) = (joint.Size - model.Parameters.Count, joint.GetRidge, joint.Wider);
        Slopes = joint.Estimate.Coordinates[^design.Columns.Length..];
        AtCentre = JointModel.Narrow(joint.RequireDistribution(), new double[Slopes.Length]);
    }

    public Design Design { get; }

    public SampleFit Joint { get; }

    public double Penalty { get; }

    /// <summary>The data; null for a fit that was stored.</summary>
    public RegressionProblem? Problem { get; init; }

    /// <summary>The coefficients of z.</summary>
    public double[] Slopes { get; }

    /// <summary>The distribution at the mean of every x.</summary>
    public LifetimeDistribution AtCentre { get; }

    /// <summary>The fit where every x is 0.</summary>
    public SampleFit AtOrigin => field ??= At(Design.Origin);

    /// <summary>The greatest age in the data, on the clock at the centre; null without them.</summary>
    public double? OldestAtCentre => field ??= Residuals?.LongestTime;

    /// <summary>Every age in the data, carried to the centre; null without them.</summary>
    public LifetimeSample? Residuals
    {
        get => field ??= Problem?.Rows.Carried(Problem.Speeds(Slopes));
        init;
    }

    /// <summary>It shows the parameters, and refuses to predict.</summary>
    public override LifetimeDistribution Distribution => LifetimeDistribution.At(new Unconditioned(this), Estimate.Coordinates);

    public override LifetimeDistribution RequireDistribution() =>
        throw new InvalidOperationException(
            $"Life depends on {string.Join(", ", Design.Covariates.Select(covariate => covariate.Column).Distinct())}, so state "
                + "the conditions first, with At."
        );

    public override SampleFit WithoutData(string newMessage) => new RegressionFit(Model, Design, Joint.WithoutData(newMessage), Penalty);

    /// <summary>An ordinary fit of the distribution at z, whose errors include the coefficients'.</summary>
    public SampleFit At(double[] z)
    {
        double lift = LogLikelihood!.Value - Joint.Estimate.Height;
        var model = (JointModel)Joint.Model;
        var family = Stretching.Of(model.Baseline).Family;
        return new(family, UnitCount, FailureCount, Status, Message, Project(model, Joint.Estimate, z, lift))
        {
            FurtherSize = Joint.Size - family.Parameters.Count,
            FindRidge = token => Joint.GetRidge(token)?.Select(station => Project(model, station, z, lift)).ToArray(),
            Wider = Joint.Wider is { } wider ? wider with { Narrow = life => JointModel.Narrow(life, z) } : null,
        };
    }

    /// <summary>How many times as fast units age under these conditions as at the centre.</summary>
    public double Speed(ReadOnlySpan<CovariateValue> conditions) =>
        Math.Exp(-Design.LogStretch(conditions, Slopes)) is > 1e-200 and < 1e200 and var speed
            ? speed
            : throw new ArgumentException("The conditions lie so far from those of the fit that the life there is beyond any number.");

    /// <summary>The variance of Σ zγ.</summary>
    public double Variance(double[] z) => Cholesky.Dot(z, Covariances(Joint.Estimate, z).AsSpan(^z.Length));

    private static Summit Baseline(IDistributionModel model, Design design, SampleFit joint, double penalty)
    {
        double[] slopes = joint.Estimate.Coordinates[^design.Columns.Length..];
        var summit = Project((JointModel)joint.Model, joint.Estimate, design.Origin, penalty / 2 * Cholesky.Dot(slopes, slopes));
        int size = model.Parameters.Count;
        return new(
            summit.Ending,
            summit.InModel(double.PositiveInfinity)[..size],
            summit.Height,
            joint.Status == FitStatus.Converged
                ? [.. summit.Covariance!.Chunk(summit.Coordinates.Length).Take(size).SelectMany(row => row[..size])]
                : null
        );
    }

    /// <summary>Each coordinate's covariance with Σ zγ.</summary>
    private static double[] Covariances(Summit joint, double[] z)
    {
        int size = joint.Coordinates.Length;
        double[] covariances = new double[size];
        for (int j = 0; j < z.Length; j++)
        {
            if (z[j] != 0)
                Cholesky.AddScaled(covariances, z[j], joint.Covariance.AsSpan((size - z.Length + j) * size));
        }

        return covariances;
    }

    /// <summary>A joint summit as seen at z. The coordinates there are linear in the joint ones, so their covariance is exact.</summary>
    private static Summit Project(JointModel model, Summit joint, double[] z, double lift)
    {
        var law = (JointModel?)joint.Edge?.Law ?? model;
        var stretching = Stretching.Of(law.Baseline);
        double logStretch = Cholesky.Dot(z, joint.Coordinates.AsSpan(law.Own));
        double[] move = stretching.Move;
        double[]? covariance = null;
        if (joint.Covariance is not null)
        {
            double[] shared = Covariances(joint, z);
            double variance = Cholesky.Dot(z, shared.AsSpan(law.Own));
            covariance = new double[move.Length * move.Length];
            for (int m = 0; m < covariance.Length; m++)
            {
                var (i, j) = Math.DivRem(m, move.Length);
                covariance[m] =
                    (i < law.Own && j < law.Own ? joint.Covariance[i * shared.Length + j] : 0)
                    + (i < law.Own ? shared[i] * move[j] : 0)
                    + (j < law.Own ? shared[j] * move[i] : 0)
                    + variance * move[i] * move[j];
            }
        }

        return new(joint.Ending, stretching.Coordinates(joint.Coordinates.AsSpan(0, law.Own), logStretch), joint.Height + lift, covariance)
        {
            Edge = joint.Edge is not { } edge ? null : new Edge(stretching.Family, edge.Description, (_, depth) =>
                Stretching.Of(model.Baseline).Coordinates(joint.InModel(depth).AsSpan(0, model.Own), logStretch)
            ),
        };
    }

    private sealed class Unconditioned(RegressionFit fit) : IDistributionModel
    {
        public string Name => fit.Model.Name;

        public IReadOnlyList<Parameter> Parameters => fit.Model.Parameters;

        public double LogSurvival(double time, ParameterValues values) => fit.RequireDistribution().LogSurvival(time);

        public double LogHazard(double time, ParameterValues values) => fit.RequireDistribution().LogHazard(time);

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [];
    }
}
