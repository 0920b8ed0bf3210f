using System.Diagnostics.CodeAnalysis;
using LgReliability.Distributions;

namespace LgReliability.Fitting;

/// <summary>What a fit found, as the layers below the public types see it: a summit, or the reason why there is none.</summary>
internal class SampleFit(
    IDistributionModel model,
    long unitCount,
    long failureCount,
    FitStatus status,
    string? message,
    Summit? estimate
)
{
    private LifetimeDistribution? _distribution;
    private List<Summit>? _summits;
    private Summit[]? _ridge;

    public SampleFit(IDistributionModel model, LifetimeSample sample, FitStatus status, string? message, Summit? estimate = null)
        : this(model, sample.UnitCount, sample.FailureCount, status, message, estimate) => Sample = sample;

    public IDistributionModel Model => model;

    public FitStatus Status => status;

    /// <summary>Much of a fleet can lie on an edge, so that note is made only for whoever reads it.</summary>
    public string? Message =>
        message is null && status == FitStatus.Boundary && estimate is { Edge: { } edge }
            ? $"the best fit lies on the edge {edge.Description}, with {LifetimeDistribution.At(edge.Law, estimate.Coordinates).ValuesText}"
            : message;

    /// <summary>Null for a fit that was stored.</summary>
    public LifetimeSample? Sample { get; }

    public long UnitCount => unitCount;

    public long FailureCount => failureCount;

    public string? Method { get; init; }

    public InformationKind Information { get; init; }

    public bool IsPartiallyPooled { get; init; }

    /// <summary>The estimate of an auto fit, whose summit has only a height.</summary>
    public HazardEstimate? Curve { get; init; }

    /// <summary>How many numbers were estimated besides the model's parameters, such as a regression's coefficients.</summary>
    public int FurtherSize { get; init; }

    /// <summary>Stands for the sample in a fit with further numbers; null if that was stored.</summary>
    public WiderLikelihood? Wider { get; init; }

    /// <summary>Makes the ridge of a fit with further numbers.</summary>
    public Func<CancellationToken, Summit[]?>? FindRidge { private get; init; }

    [MemberNotNullWhen(true, nameof(Distribution))]
    public bool HasEstimate => estimate is not null;

    public virtual LifetimeDistribution? Distribution =>
        estimate is null ? null : _distribution ??= LifetimeDistribution.At(Curve?.Curve ?? estimate.Edge?.Law ?? model, estimate.Coordinates);

    /// <summary>The summit behind a fit that has an estimate.</summary>
    public Summit Estimate => estimate ?? throw new InvalidOperationException($"The {model.Name} fit has no estimate: {message}.");

    /// <summary>The stations of a boundary fit's <see cref="RidgeWalk"/>, made when first asked for; null for other fits, and those stored without.</summary>
    public Summit[]? Ridge
    {
        get => GetRidge(CancellationToken.None);
        init => _ridge = value;
    }

    public virtual double? LogLikelihood => estimate?.Height;

    /// <summary>Whether it is an auto fit, or is made of those.</summary>
    public virtual bool IsFreeShape => Curve is not null;

    public int Size => model.Parameters.Count;

    /// <summary>All the numbers that were estimated.</summary>
    public int FreeSize => Size + FurtherSize;

    public double? Aic => IsFreeShape ? null : 2 * FreeSize - 2 * LogLikelihood;

    /// <summary>The covariance of a converged fit's values, as against their coordinates.</summary>
    public double Covariance(int row, int column) => Slope(row) * Slope(column) * Estimate.Covariance![row * Size + column];

    public double StandardError(int index) => Math.Abs(Slope(index)) * Math.Sqrt(Estimate.Covariance![index * Size + index]);

    public Summit[]? GetRidge(CancellationToken cancellationToken) =>
        _ridge ??=
            status != FitStatus.Boundary || IsPartiallyPooled ? null
            : Sample is null ? FindRidge?.Invoke(cancellationToken)
            : RidgeWalk.From(model, Sample, Estimate, cancellationToken);

    public virtual LifetimeDistribution RequireDistribution() => Distribution ?? LifetimeDistribution.At(model, Estimate.Coordinates);

    /// <summary>The data of a maximum likelihood fit, with every summit of their likelihood.</summary>
    public (LifetimeSample Sample, List<Summit> Summits) RequireLikelihood(string purpose, CancellationToken cancellationToken)
    {
        var best = Estimate;
        if (Wider is not null)
            throw new InvalidOperationException($"{purpose} is not made for a fit with covariates. Use a profile interval.");
        if (IsPartiallyPooled || Sample is null)
            throw new InvalidOperationException(
                $"{purpose} needs a maximum likelihood fit with its data, and this one {(IsPartiallyPooled ? "is partially pooled" : "was stored without them")}."
            );
        return (
            Sample,
            _summits ??= [
                best,
                .. SummitSearch
                    .FindAll(model, Sample, cancellationToken)
                    .Where(other =>
                        SummitSearch.IsProper(model, other) && (other.Edge != best.Edge || Math.Abs(other.Height - best.Height) > 1e-7)
                    )
                    .DistinctBy(other => (other.Edge, Math.Round(other.Height, 6))),
            ]
        );
    }

    public int IndexOf(string parameter)
    {
        var names = model.Parameters.Select(known => known.Name).ToList();
        int index = names.FindIndex(known => known.Equals(parameter, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new ArgumentException($"{model.Name} has no parameter '{parameter}'. It has: {string.Join(", ", names)}.");
    }

    public virtual SampleFit WithoutData(string newMessage) =>
        new(model, unitCount, failureCount, status, newMessage, estimate)
        {
            Method = Method,
            Information = Information,
            IsPartiallyPooled = IsPartiallyPooled,
            Ridge = Ridge,
            Curve = Curve,
        };

    private double Slope(int index) => model.Parameters[index].Slope(Estimate.Coordinates[index]);
}
