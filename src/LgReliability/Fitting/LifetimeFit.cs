using System.Diagnostics.CodeAnalysis;

namespace LgReliability;

/// <summary>One model fitted to one sample: an estimate, or the reason why there is none. It is immutable.</summary>
public sealed partial class LifetimeFit
{
    private readonly Summit? _estimate;
    private LifetimeDistribution? _distribution;

    internal LifetimeFit(IDistributionModel model, LifetimeSample sample, FitStatus status, string? message, Summit? estimate = null)
        : this(model, sample.UnitCount, sample.FailureCount, status, message, estimate) => Sample = sample;

    internal LifetimeFit(
        IDistributionModel model,
        long unitCount,
        long failureCount,
        FitStatus status,
        string? message,
        Summit? estimate
    ) => (Model, UnitCount, FailureCount, Status, Message, _estimate) = (model, unitCount, failureCount, status, message, estimate);

    /// <summary>The model that was fitted.</summary>
    public IDistributionModel Model { get; }

    /// <summary>What the fit found.</summary>
    public FitStatus Status { get; }

    /// <summary>The reason for any status but <see cref="FitStatus.Converged"/>, or a caution; otherwise null.</summary>
    public string? Message { get; }

    /// <summary>The data, which profile intervals and tests need. A fit that was loaded from a file has none.</summary>
    public LifetimeSample? Sample { get; }

    /// <summary>The number of units.</summary>
    public long UnitCount { get; }

    /// <summary>The number of units that are not still running.</summary>
    public long FailureCount { get; }

    /// <summary>The model's own fitting method, or null for the direct search.</summary>
    public string? Method { get; internal init; }

    /// <summary>Where the covariance comes from.</summary>
    public InformationKind Information { get; internal init; }

    /// <summary>Whether the estimate was drawn toward the fleet's. Its covariance is then the posterior one.</summary>
    public bool IsPartiallyPooled { get; internal init; }

    /// <summary>Whether the status is <see cref="FitStatus.Converged"/> or <see cref="FitStatus.Boundary"/>.</summary>
    [MemberNotNullWhen(true, nameof(Distribution))]
    public bool HasEstimate => _estimate is not null;

    /// <summary>The fitted distribution, or null without an estimate.</summary>
    public LifetimeDistribution? Distribution =>
        _estimate is null ? null : _distribution ??= LifetimeDistribution.At(_estimate.Edge?.Law ?? Model, _estimate.Coordinates);

    /// <summary>The log-likelihood at the estimate; on a boundary, its supremum.</summary>
    public double? LogLikelihood => _estimate?.Height;

    /// <summary>−2 ln L + 2k, for k parameters.</summary>
    public double? Aic => 2 * Size - 2 * LogLikelihood;

    /// <summary>AIC + 2k(k + 1)/(n − k − 1), for n units; null unless n &gt; k + 1.</summary>
    public double? Aicc => UnitCount > Size + 1 ? Aic + 2.0 * Size * (Size + 1) / (UnitCount - Size - 1) : null;

    /// <summary>−2 ln L + k ln n, for n units.</summary>
    public double? Bic => UnitCount > 0 ? Size * Math.Log(UnitCount) - 2 * LogLikelihood : null;

    /// <summary>The estimates by name, in the model's order; on an edge, their limits. It is empty without an estimate.</summary>
    public IReadOnlyDictionary<string, double> Parameters
    {
        get
        {
            double[]? coordinates = _estimate?.InModel(double.PositiveInfinity);
            return ByName(coordinates is null ? null : i => Model.Parameters[i].ToValue(coordinates[i]));
        }
    }

    /// <summary>The standard errors by name. It is empty unless the fit converged.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors =>
        ByName(WaldCovariance is { } covariance ? i => Math.Abs(Slope(i)) * Math.Sqrt(covariance[i * Size + i]) : null);

    /// <summary>The summit behind a fit that has an estimate.</summary>
    internal Summit Estimate => _estimate ?? throw new InvalidOperationException($"The {Model.Name} fit has no estimate: {Message}.");

    private int Size => Model.Parameters.Count;

    private double[]? WaldCovariance => Status == FitStatus.Converged ? _estimate?.Covariance : null;

    /// <summary>The covariance of the estimates, in the model's order; null unless the fit converged.</summary>
    public double[,]? GetCovariance()
    {
        if (WaldCovariance is not { } inCoordinates)
            return null;
        double[,] covariance = new double[Size, Size];
        for (int i = 0; i < Size * Size; i++)
            covariance[i / Size, i % Size] = Slope(i / Size) * Slope(i % Size) * inCoordinates[i];
        return covariance;
    }

    /// <summary>The fitted distribution, or the status and its reason.</summary>
    public override string ToString() => Status == FitStatus.Converged ? $"{Distribution}" : $"{Model.Name}: {Message}";

    internal LifetimeDistribution RequireDistribution() => Distribution ?? LifetimeDistribution.At(Model, Estimate.Coordinates);

    internal LifetimeFit WithoutData(string? message = null) =>
        new(Model, UnitCount, FailureCount, Status, message ?? Message, _estimate)
        {
            Method = Method,
            Information = Information,
            IsPartiallyPooled = IsPartiallyPooled,
        };

    private double Slope(int index) => Model.Parameters[index].Slope(Estimate.Coordinates[index]);

    private OrderedDictionary<string, double> ByName(Func<int, double>? number)
    {
        OrderedDictionary<string, double> numbers = [];
        for (int i = 0; i < Size && number is not null; i++)
            numbers.Add(Model.Parameters[i].Name, number(i));
        return numbers;
    }
}
