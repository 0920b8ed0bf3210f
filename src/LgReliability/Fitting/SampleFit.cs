using System.Diagnostics.CodeAnalysis;
using LgReliability.Distributions;

namespace LgReliability.Fitting;

/// <summary>What a fit found, as the layers below the public types see it: a summit, or the reason why there is none.</summary>
internal class SampleFit
{
    private readonly Summit? _estimate;
    private LifetimeDistribution? _distribution;
    private Extras? _extras;
    private Finding? _findings;

    public SampleFit(IDistributionModel model, LifetimeSample sample, FitStatus status, string? message, Summit? estimate = null)
    {
        (Model, Sample, Status, _estimate) = (model, sample, status, estimate);
        _extras = message is null ? null : new() { Message = message };
    }

    public SampleFit(IDistributionModel model, long unitCount, long failureCount, FitStatus status, string? message, Summit? estimate)
    {
        (Model, Status, _estimate) = (model, status, estimate);
        _extras = new() { Message = message, Counts = (unitCount, failureCount) };
    }

    public IDistributionModel Model { get; }

    public FitStatus Status { get; }

    /// <summary>Much of a fleet can lie on an edge, so that note is made only for whoever reads it.</summary>
    public string? Message =>
        _extras?.Message is null && Status == FitStatus.Boundary && _estimate is { Edge: { } edge }
            ? $"the best fit lies on the edge {edge.Description}, with {LifetimeDistribution.At(edge.Law, Estimate.Coordinates).ValuesText}"
            : _extras?.Message;

    /// <summary>Null for a fit that was stored.</summary>
    public LifetimeSample? Sample { get; }

    public long UnitCount => Sample?.UnitCount ?? OwnExtras.Counts.Units;

    public long FailureCount => Sample?.FailureCount ?? OwnExtras.Counts.Failures;

    public string? Method { get => _extras?.Method; init => OwnExtras.Method = value; }

    public InformationKind Information { get => _extras?.Information ?? default; init => OwnExtras.Information = value; }

    public bool IsPartiallyPooled { get; init; }

    /// <summary>The estimate of an auto fit, whose summit has only a height.</summary>
    public HazardEstimate? Curve { get => _extras?.Curve; init => OwnExtras.Curve = value; }

    /// <summary>How many numbers were estimated besides the model's parameters, such as a regression's coefficients.</summary>
    public int FurtherSize { get => _extras?.FurtherSize ?? 0; init => OwnExtras.FurtherSize = value; }

    /// <summary>Stands for the sample in a fit with further numbers; null if that was stored.</summary>
    public WiderLikelihood? Wider { get => _extras?.Wider; init => OwnExtras.Wider = value; }

    /// <summary>Makes the ridge of a fit with further numbers.</summary>
    public Func<CancellationToken, Summit[]?>? FindRidge { init => OwnExtras.FindRidge = value; }

    [MemberNotNullWhen(true, nameof(Distribution))]
    public bool HasEstimate => _estimate is not null;

    public virtual LifetimeDistribution? Distribution =>
        HasEstimate ? _distribution ??= LifetimeDistribution.At(Curve?.Curve ?? Estimate.Edge?.Law ?? Model, Estimate.Coordinates) : null;

    /// <summary>The summit behind a fit that has an estimate.</summary>
    public Summit Estimate => _estimate ?? throw new InvalidOperationException($"The {Model.Name} fit has no estimate: {Message}.");

    /// <summary>The stations of a boundary fit's <see cref="RidgeWalk"/>, made when first asked for; null for other fits, and those stored without.</summary>
    public Summit[]? Ridge
    {
        get => GetRidge(CancellationToken.None);
        init => OwnExtras.Ridge = value;
    }

    public virtual double? LogLikelihood => _estimate?.Height;

    /// <summary>Whether it is an auto fit, or is made of those.</summary>
    public virtual bool IsFreeShape => Curve is not null;

    public int Size => Model.Parameters.Count;

    /// <summary>All the numbers that were estimated.</summary>
    public int FreeSize => Size + FurtherSize;

    public double? Aic => IsFreeShape ? null : 2 * FreeSize - 2 * LogLikelihood;

    private Extras OwnExtras => _extras ??= new();

    /// <summary>The covariance of a converged fit's values, as against their coordinates.</summary>
    public double Covariance(int row, int column) => Slope(row) * Slope(column) * Estimate.Covariance![row * Size + column];

    public double StandardError(int index) => Math.Abs(Slope(index)) * Math.Sqrt(Estimate.Covariance![index * Size + index]);

    public Summit[]? GetRidge(CancellationToken cancellationToken) =>
        Status != FitStatus.Boundary || IsPartiallyPooled
            ? _extras?.Ridge
            : OwnExtras.Ridge ??= Sample is null
                ? OwnExtras.FindRidge?.Invoke(cancellationToken)
                : RidgeWalk.From(Model, Sample, Estimate, cancellationToken);

    public virtual LifetimeDistribution RequireDistribution() => Distribution ?? LifetimeDistribution.At(Model, Estimate.Coordinates);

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
            Remember<List<Summit>>(nameof(SummitSearch), _ => [
                best,
                .. SummitSearch
                    .FindAll(Model, Sample, cancellationToken)
                    .Where(other =>
                        SummitSearch.IsProper(Model, other) && (other.Edge != best.Edge || Math.Abs(other.Height - best.Height) > 1e-7)
                    )
                    .DistinctBy(other => (other.Edge, Math.Round(other.Height, 6))),
            ])
        );
    }

    /// <summary>
    /// What is worked out from this fit, kept under its topic. In a weak table, a fleet's would slow every garbage collection.
    /// Threads that race may each work it out.
    /// </summary>
    public T Remember<T>(string topic, Func<SampleFit, T> find)
        where T : class?
    {
        for (var known = _findings; known is not null; known = known.Next)
        {
            if (known.Topic == topic)
                return (T)known.Value!;
        }

        var value = find(this);
        _findings = new(topic, value, _findings);
        return value;
    }

    public int IndexOf(string parameter)
    {
        var names = Model.Parameters.Select(known => known.Name).ToList();
        int index = names.FindIndex(known => known.Equals(parameter, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new ArgumentException($"{Model.Name} has no parameter '{parameter}'. It has: {string.Join(", ", names)}.");
    }

    public virtual SampleFit WithoutData(string newMessage) =>
        new(Model, UnitCount, FailureCount, Status, newMessage, _estimate)
        {
            Method = Method,
            Information = Information,
            IsPartiallyPooled = IsPartiallyPooled,
            Ridge = Ridge,
            Curve = Curve,
        };

    private double Slope(int index) => Model.Parameters[index].Slope(Estimate.Coordinates[index]);

    private sealed record Finding(string Topic, object? Value, Finding? Next);

    /// <summary>What a plain fit lacks. A fleet keeps many fits, and the collector's time goes with their size.</summary>
    private sealed class Extras
    {
        public string? Message;
        public (long Units, long Failures) Counts;
        public string? Method;
        public InformationKind Information;
        public HazardEstimate? Curve;
        public int FurtherSize;
        public WiderLikelihood? Wider;
        public Func<CancellationToken, Summit[]?>? FindRidge;
        public Summit[]? Ridge;
    }
}
