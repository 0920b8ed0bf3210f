using LgReliability.Distributions;

namespace LgReliability.Fitting;

/// <summary>The fit that speaks for one mode of a unit.</summary>
/// <param name="Mode">The mode's name.</param>
/// <param name="Fit">A fit with an estimate.</param>
/// <param name="IsBorrowed">Whether it is the pooled fit, for want of the group's own.</param>
internal sealed record ModePart(string Mode, SampleFit Fit, bool IsBorrowed);

/// <summary>The life of a whole unit, from a fit of each mode. It has no parameters or data of its own.</summary>
internal sealed class CombinedFit : SampleFit
{
    public CombinedFit(ModePart[] parts, long unitCount, long failureCount, string? message)
        : base(
            Law(parts),
            unitCount,
            failureCount,
            FitStatus.Converged,
            message,
            new(Ending.Maximum, [], parts.Sum(part => part.Fit.Estimate.Height), [])
        )
    {
        (Parts, FurtherSize) = (parts, parts.Sum(part => part.Fit.FreeSize));
        IsPartiallyPooled = Array.Exists(parts, part => part.Fit.IsPartiallyPooled);
    }

    public ModePart[] Parts { get; }

    /// <summary>The likelihood is the product of the modes', unless one of them is of other rows.</summary>
    public override double? LogLikelihood => Array.Exists(Parts, part => part.IsBorrowed) ? null : base.LogLikelihood;

    public override bool IsFreeShape => Parts[0].Fit.IsFreeShape;

    /// <summary>Null for fits that were stored.</summary>
    public double? OldestAge => Parts.Min(part => part.Fit.Sample?.LongestTime);

    public CombinedFit Without(string mode)
    {
        long removed = Parts.Where(part => part.Mode == mode && !part.IsBorrowed).Sum(part => part.Fit.FailureCount);
        return new(Array.FindAll(Parts, part => part.Mode != mode), UnitCount, FailureCount - removed, Message);
    }

    public static CompetingModes Law(ModePart[] parts, double factor = 1) =>
        new(Array.ConvertAll(parts, part => part.Fit.RequireDistribution()), factor)
        {
            Name = CompetingModes.NameOf(Array.ConvertAll(parts, part => part.Fit.Model)),
        };
}
