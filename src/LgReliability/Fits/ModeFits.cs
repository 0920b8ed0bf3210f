using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Hosting;

namespace LgReliability.Fits;

/// <summary>Fits each mode with the others as suspensions, and joins those fits into the life of a whole unit.</summary>
internal static class ModeFits
{
    public static FleetFit Fit(Fleet fleet, IDistributionModel[] models, FitOptions options, CancellationToken cancellationToken)
    {
        List<(string, FleetFit)> modes = [];
        foreach (var (name, rows) in fleet.Modes)
        {
            var progress = options.Progress is { } whole ? new PartProgress(whole, modes.Count, fleet.Modes.Count) : null;
            modes.Add((name, FleetFitter.Fit(rows, models, options with { Progress = progress }, cancellationToken)));
        }

        return Join(modes, cancellationToken);
    }

    /// <param name="each">Fits of the same groups, in the same order.</param>
    /// <param name="cancellationToken">Stops the pooled fits, which are made only where one must stand in.</param>
    public static FleetFit Join(IEnumerable<(string Mode, FleetFit Fits)> each, CancellationToken cancellationToken = default)
    {
        OrderedDictionary<string, FleetFit> modes = new(each.Select(one => KeyValuePair.Create(one.Mode, one.Fits)));
        var first = modes.GetAt(0).Value;
        GroupFit Whole(Func<FleetFit, GroupFit> pick, CancellationToken token) =>
            new(pick(first).Name, [Combine(modes, pick, token)], first.Criterion);
        GroupFit[] groups = [.. first.Groups.Select((_, i) => Whole(fits => fits.Groups[i], cancellationToken))];
        return new([.. first.Models], first.Criterion, groups, new(token => Whole(fits => fits.GetPooled(token), token)))
        {
            Unit = first.Unit,
            Covariates = first.Covariates,
            Modes = modes.AsReadOnly<string, FleetFit>(),
        };
    }

    public static string[] Warnings(FleetFit fits, CancellationToken cancellationToken)
    {
        List<string> warnings =
            fits.Modes.Count > 1
                ? ["The modes are taken as independent: a unit's survival is the product of theirs. The data cannot test that."]
                : [];
        foreach (var (name, own) in fits.Modes)
        {
            warnings.AddRange(own.GetWarnings(cancellationToken).Select(warning => $"Mode {Words.Quote(name)}: {warning}"));
            string[] lacking =
            [
                .. own.Groups.Where(group => group.Best is null && fits.Find(group.Name)?.Best is not null).Select(group => group.Name!),
            ];
            if (lacking.Length > 0)
                warnings.Add(
                    $"Mode {Words.Quote(name)} has no estimate in {Words.Count(lacking.Length, "group")}, so its pooled fit stands in for "
                        + $"{Words.List(lacking)}. That is too gloomy for a group that is free of the mode; partial "
                        + "pooling and auto weigh that."
                );
        }

        return [.. warnings];
    }

    private static SampleFit Combine(
        OrderedDictionary<string, FleetFit> modes,
        Func<FleetFit, GroupFit> pick,
        CancellationToken cancellationToken
    )
    {
        GroupFit[] own = [.. modes.Values.Select(pick)];
        var (units, failures) = (own[0].Fits[0].UnitCount, own.Sum(group => group.Fits[0].FailureCount));
        SampleFit None(string reason) =>
            new(new CompetingModes([]) { Name = "modes" }, units, failures, FitStatus.NoEstimate, reason, estimate: null);
        if (modes.GetAt(0).Value.Covariates.Count > 0)
            return None(
                "each mode has a regression of its own, and those are not joined into the life of a whole unit; "
                    + "leave out modes or covariates"
            );

        var parts = new ModePart[own.Length];
        foreach (var (i, (name, fits)) in modes.Index())
        {
            bool canBorrow = own[i].Name is not null && Array.Exists(own, group => group.Best is not null);
            if ((own[i].Best ?? (canBorrow ? fits.GetPooled(cancellationToken).Best : null)) is not { } best)
                return None($"the mode {Words.Quote(name)} has no estimate: {own[i].Fits[0].Message}");
            parts[i] = new(name, best.Result, IsBorrowed: own[i].Best is null);
        }

        string[] borrowed = [.. parts.Where(part => part.IsBorrowed).Select(part => part.Mode)];
        return new CombinedFit(parts, units, failures, borrowed.Length > 0 ? $"the pooled fit stands in for {Words.List(borrowed)}" : null);
    }

    private sealed class PartProgress(IProgress<double> whole, int done, int parts) : IProgress<double>
    {
        public void Report(double value) => whole.Report((done + value) / parts);
    }
}
