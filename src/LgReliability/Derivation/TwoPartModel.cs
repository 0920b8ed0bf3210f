using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Derivation;

/// <summary>
/// A model in which each failure is owed to one of two parts, and the data do not say which. Either part can shrink onto a few failures,
/// which drives the likelihood to infinity.
/// </summary>
internal abstract class TwoPartModel(string prefix, string title, IDistributionModel first, IDistributionModel second, Parameter? own)
    : DerivedModel(prefix, title, [first, second], own)
{
    /// <summary>A part steeper than a Weibull of this shape must account for many ages of failure, or else it is a spike.</summary>
    private const double SpikeShape = 10;
    private const double FewestAgesIfSteep = 5;

    /// <summary>A part steeper than this must have taken <see cref="LeastToll"/> of its units by the last age, or it is a wall.</summary>
    private const double WallShape = 5;
    private const double LeastToll = 0.1;

    /// <summary>ln(upper quartile / lower quartile) of a Weibull of shape 1.</summary>
    private const double ExponentialSpread = 1.5725;

    private static readonly double[] EarlyShares = [0.08, 0.25, 0.5, 0.75, 0.92];

    /// <summary>Parts of one family can change places.</summary>
    private bool AreTwins => Parts[0].Model.Name == Parts[1].Model.Name;

    public override bool IsSpike(LifetimeSample sample, ParameterValues values)
    {
        try
        {
            return IsSpike(sample, values, 0) || IsSpike(sample, values, 1) || base.IsSpike(sample, values);
        }
        catch (ArithmeticException)
        {
            // No estimate lies where a part is NaN.
            return true;
        }
    }

    public override bool LeavesAllOpen(Edge edge) => AreTwins && edge.Law.Name == Base.Model.Name;

    /// <summary>Twins are put in the order of their medians. An edge out of order is dropped, as its mirror image is there too.</summary>
    public override List<Summit> Search(Scout scout)
    {
        var summits = base.Search(scout);
        bool IsReversed(Summit summit) =>
            AreTwins
            && SummitSearch.IsProper(this, summit)
            && (summit.Edge?.Law ?? this) is TwoPartModel law
            && law.Lives(ParameterValues.FromCoordinates(law, summit.Coordinates)) is var lives
            && lives[0].Median > lives[1].Median;
        var reversed = summits.FindAll(IsReversed);
        return [.. summits.Except(reversed), .. reversed.Where(summit => summit.Edge is null).Select(Mirrored)];
    }

    /// <summary>One part is fitted to the early failures and the other to the rest, at several cuts; then one to the middle half.</summary>
    public override IEnumerable<double[]> Starts(Scout scout)
    {
        var (failures, running) = (scout.Summary.FailureRows(), scout.Summary.RunningRows());
        double total = failures.Sum(row => (double)row.Count),
            before = 0;
        double[] reached = Array.ConvertAll(failures, row => (before += row.Count) / total);
        int Cut(double share) => Math.Min(Array.FindIndex(reached, part => part >= share) + 1, failures.Length - 1);
        foreach (var (from, to) in EarlyShares.Select(share => (0, Cut(share))).Append((Cut(0.25), Cut(0.75))).Distinct())
        {
            Observation[] some = failures[from..to],
                others = [.. failures[..from], .. failures[to..]];
            var (ofSome, ofOthers) = Divide(some, others, running);
            Scout[] scouts = [scout.On(ofSome), scout.On(ofOthers)];
            for (int lead = 0; lead < (AreTwins ? 1 : 2); lead++)
            {
                if (
                    scouts[lead].Guesses(Parts[0].Model).FirstOrDefault() is { } one
                    && scouts[1 - lead].Guesses(Parts[1].Model).FirstOrDefault() is { } other
                )
                    yield return [.. one, .. other, .. OwnStart(scouts[lead].Sample, scouts[1 - lead].Sample)];
            }
        }

        foreach (double[] start in SummitSearch.StartingCoordinates(this, scout.Summary))
            yield return start;
    }

    /// <summary>Values for a part with shorter lives than the sample's, and for one with longer.</summary>
    protected double[] PartStarts(LifetimeSample sample, double early, double late) =>
        [
            .. Parts[0].Model.StartingValues(sample.OnClock(age => early * age)).First(),
            .. Parts[1].Model.StartingValues(sample.OnClock(age => late * age)).First(),
        ];

    /// <summary>The coordinates of both parts, with the one that is left out of an edge's law outliving it.</summary>
    protected double[] Beside(int kept, ParameterValues values, double depth)
    {
        double[] absent = Limits.Outliving(Parts[1 - kept].Model, new(Parts[kept].Model, values), depth);
        return kept == 0 ? [.. values.Coordinates, .. absent] : [.. absent, .. values.Coordinates];
    }

    /// <summary>What each part would see, if some failures were known to be one's and the others the other's.</summary>
    protected abstract (LifetimeSample, LifetimeSample) Divide(Observation[] some, Observation[] others, Observation[] running);

    /// <summary>The coordinate of the model's own parameter, if it has one, for parts that see these samples.</summary>
    protected abstract double[] OwnStart(LifetimeSample ofFirst, LifetimeSample ofSecond);

    /// <summary>The log odds that a failure at this age is the first part's.</summary>
    protected abstract double LogOddsOfFirst(LifetimeDistribution[] lives, ParameterValues values, double age);

    private bool IsSpike(LifetimeSample sample, ParameterValues values, int part)
    {
        var life = Parts[part].Life(values);
        double shape = ExponentialSpread / Math.Log(life.QuantileOfMortal(0.75) / life.QuantileOfMortal(0.25));
        if (shape > WallShape && life.Cdf(sample.LongestTime) < LeastToll * life.Cdf(double.PositiveInfinity))
            return true;
        return shape > SpikeShape && !AccountsForMany(sample, values, part);
    }

    /// <summary>
    /// Whether the part accounts for enough different ages of failure, and enough units. An age counts fully where the part
    /// is its likelier cause, and ties count once: a spike on them is still a spike.
    /// </summary>
    private bool AccountsForMany(LifetimeSample sample, ParameterValues values, int part)
    {
        var lives = Lives(values);
        var (from, to) = (lives[part].QuantileOfMortal(1e-4), lives[part].QuantileOfMortal(0.9999));

        // The more failures there are, the larger the clusters that chance makes.
        var wanted = (Ages: FewestAgesIfSteep, Units: Math.Sqrt(sample.FailureCount));
        HashSet<double> seen = [];
        bool IsMet() => wanted is { Ages: < 0.5, Units: < 0.5 };
        for (int i = 0, exact = sample.Failures.Length; i < exact + sample.Intervals.Length && !IsMet(); i++)
        {
            var (age, units) = i < exact
                ? (sample.Failures.Times[i], sample.Failures.Counts[i])
                : (Subsamples.Age(sample.Intervals[i - exact]), sample.Intervals[i - exact].Count);
            if (age >= from && age <= to && LogOddsOfFirst(lives, values, age) is not double.NaN and var logOdds)
            {
                double share = 1 / (1 + Math.Exp(part == 0 ? -logOdds : logOdds));
                wanted = (wanted.Ages - (seen.Add(age) ? Math.Min(2 * share, 1) : 0), wanted.Units - share * units);
            }
        }

        return IsMet();
    }

    /// <summary>The same summit with the twins exchanged. The own coordinate is the log odds of the first, so it changes sign.</summary>
    private Summit Mirrored(Summit summit)
    {
        int half = Parts[0].Model.Parameters.Count,
            size = Parameters.Count;
        int Source(int i) => i < 2 * half ? (i + half) % (2 * half) : i;
        int Sign(int i) => i < 2 * half ? 1 : -1;
        return summit with
        {
            Coordinates = [.. Enumerable.Range(0, size).Select(i => Sign(i) * summit.Coordinates[Source(i)])],
            Covariance = summit.Covariance?.Select((_, m) =>
                Sign(m / size) * Sign(m % size) * summit.Covariance[Source(m / size) * size + Source(m % size)]
            ).ToArray(),
            Drift = (Source(summit.Drift.Index), Sign(summit.Drift.Index) * summit.Drift.Sign),
        };
    }
}
