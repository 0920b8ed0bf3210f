using LgReliability.Fitting;
using LgReliability.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace LgReliability.Inference;

/// <summary>The test of one distribution for all groups against one for each.</summary>
/// <remarks>
/// Each small group adds a little more to the statistic than χ² expects, and with many groups that decides the test.
/// So the reference is a scaled χ² with the mean and variance that the statistic has on <see cref="AlikeGroups"/>.
/// </remarks>
internal sealed class GroupsDiffer(CancellationToken cancellationToken)
{
    /// <summary>A large fleet is compared in independent blocks of this many groups, so that a few redraws of each give the variance.</summary>
    private const int GroupsInABlock = 50;

    private const int VarianceDegrees = 60;
    private const int MostRedraws = 200;
    private const double GroupsToDraw = 4000;
    private const double UnitsToDraw = 2e5;
    private const double MostUnitsToDraw = 1e7;

    public LikelihoodRatioTest? Test(SampleFit[] groups, Func<SampleFit> pooled)
    {
        var fits = Array.FindAll(groups, TakesPart);
        if (fits.Length < 2 || fits[0].Size == 0)
            return null;
        if (Array.Exists(fits, fit => fit.IsPartiallyPooled || fit.Sample is null))
            throw new InvalidOperationException("The test needs maximum likelihood fits with their data.");

        var together = fits.Length == groups.Length ? pooled() : FitTogether(fits);
        if (Gain(fits, together) is not { } gain)
            return null;
        string which = fits.Length == groups.Length ? $"all {fits.Length}" : $"the {fits.Length} usable of {groups.Length}";
        return new(
            together.Model.Name,
            $"one distribution for {which} groups",
            gain,
            (fits.Length - 1) * together.Size,
            pValue: SimulatedPValue(Array.FindAll(groups, fit => fit is { UnitCount: > 0, Sample: not null }), pooled().Distribution ?? together.Distribution!)
        );
    }

    private static bool TakesPart(SampleFit fit) => fit.UnitCount > 0 && (fit.HasEstimate || fit.FailureCount == 0);

    private SampleFit FitTogether(SampleFit[] fits) =>
        Fitter.Fit(fits[0].Model, SampleSummary.Join([.. fits.Select(fit => fit.Sample!)]), FitOptions.Default, cancellationToken);

    private static double? Gain(SampleFit[] fits, SampleFit together) => fits.Sum(fit => fit.LogLikelihood ?? 0) - together.LogLikelihood;

    private double? Gain(IEnumerable<SampleFit> groups) =>
        groups.Where(TakesPart).ToArray() is { Length: > 1 } fits ? Gain(fits, FitTogether(fits)) : null;

    /// <summary>Null where χ² serves: the groups are so large that its error is lost in its spread, or they have too many units to draw.</summary>
    private double? SimulatedPValue(SampleFit[] groups, LifetimeDistribution common)
    {
        // A sample does not keep which window was which unit's, so alike groups cannot be drawn.
        if (Array.Exists(groups, fit => fit.Sample!.IsRightTruncated))
            return null;

        int blocks = (groups.Length - 1) / GroupsInABlock + 1;
        double units = groups.Sum(fit => (double)fit.UnitCount),
            rows = groups.Sum(fit => (double)fit.Sample!.RowCount);
        int redraws = Math.Clamp((int)Math.Min(GroupsToDraw / groups.Length, UnitsToDraw / units), 2 + (VarianceDegrees - 1) / blocks, MostRedraws);
        if (groups.Sum(fit => 1 / (fit.FailureCount + 0.5)) < 0.005 * Math.Sqrt(groups.Length) || redraws * units > Math.Max(MostUnitsToDraw, 4 * rows))
            return null;

        int[] seeds = Seeds.From(1, blocks);
        var parts = new (double Gain, List<double> Alike)[blocks];
        Workers.For(blocks, block =>
        {
            // Every block spans the fleet, so that a difference between its start and its end is seen.
            SampleFit[] members = [.. Enumerable.Range(0, (groups.Length - 1 - block) / blocks + 1).Select(i => groups[block + i * blocks])];
            parts[block] = Compare(members, common, redraws, new Random(seeds[block]));
        });
        return PValue(Array.FindAll(parts, part => part.Alike is { Count: > 1 }));
    }

    /// <summary>Few groups give a lumpy distribution, for which a rank is exact. A scaled χ² sums many blocks, and reaches into the tail.</summary>
    private static double? PValue((double Gain, List<double> Alike)[] parts)
    {
        double rank = 1;
        if (parts is [(var gain, { Count: >= VarianceDegrees } alike)])
        {
            int asLarge = alike.Count(drawn => drawn > gain - 1e-7);
            rank = (1.0 + asLarge) / (1 + alike.Count);
            if (asLarge > 1)
                return rank;
        }

        // The mean is itself an estimate, which adds to the variance.
        double mean = parts.Sum(part => part.Alike.Mean()),
            scale = parts.Sum(part => part.Alike.Variance() * (1 + 1.0 / part.Alike.Count)) / mean;
        return scale > 1e-6 && mean > 1e-6
            ? Math.Min(rank, SpecialFunctions.GammaUpperRegularized(mean / scale, Math.Max(parts.Sum(part => part.Gain), 0) / scale))
            : null;
    }

    /// <summary>A block's gain, and those of alike groups; neither if fewer than two of its groups take part.</summary>
    private (double Gain, List<double> Alike) Compare(SampleFit[] block, LifetimeDistribution common, int redraws, Random random)
    {
        if (Gain(block) is not { } gain)
            return (0, []);
        var alike = new AlikeGroups([.. block.Select(fit => fit.Sample!)], common, random);
        List<double> gains = [];
        for (int tries = 0; gains.Count < redraws && tries < 4 * redraws; tries++)
        {
            if (Gain(alike.Draw(random).Select(sample => Fitter.Fit(block[0].Model, sample, FitOptions.Default, cancellationToken))) is { } drawn)
                gains.Add(drawn);
        }

        return (gain, gains);
    }
}
