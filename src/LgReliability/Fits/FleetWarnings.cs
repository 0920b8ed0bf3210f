using LgReliability.Fitting;
using LgReliability.Inference;
using LgReliability.Regression;

namespace LgReliability.Fits;

/// <summary>Collects the warnings about the fits that speak for a fleet's groups.</summary>
internal static class FleetWarnings
{
    public static string[] For(FleetFit fits, CancellationToken cancellationToken)
    {
        List<(string? Group, SampleFit Fit)> speakers =
        [
            .. fits.Groups.Where(group => group.Best is not null).Select(group => (group.Name, group.Best!.Result)),
        ];
        if (speakers.Count < fits.Groups.Count && fits.GetPooled(cancellationToken).Best is { } standIn)
            speakers.Add((null, standIn.Result));
        var rivals = fits.Models.Concat(ModelCatalog.Default.Models).DistinctBy(model => model.Name);
        string?[] warnings =
        [
            SuspectAges.FailuresAtZero(fits.Groups),
            SuspectAges.FarBeyondTheRest(fits.Groups),
            speakers.Exists(one => one.Fit.Sample is { IsRightTruncated: true })
                ? "Right-truncated rows have no lack-of-fit test, so nothing shows whether the model fits. Compare the answers of several."
                : null,
            MisfitWarning.For([.. speakers.Select(one => (one.Group, RegressionChecks.OfResiduals(one.Fit)))], rivals, cancellationToken),
            RegressionChecks.ShapeWarning([.. speakers], cancellationToken),
        ];
        return [.. warnings.OfType<string>()];
    }
}
