using System.Text.Json;
using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Fitting;
using LgReliability.Numerics;
using LgReliability.Regression;

namespace LgReliability.Storage;

/// <summary>Converts between fits and their stored form, and trusts nothing that it reads.</summary>
internal static class SavedFitsFormat
{
    private const string Name = "lgreliability-fits";
    private const int Version = 2;

    // In the order of FitStatus, Criterion and TimeUnit.
    private static readonly string[] Statuses = ["converged", "boundary", "no-estimate", "failed"];
    private static readonly string[] Criteria = ["aic", "bic"];
    private static readonly string[] Units = ["seconds", "minutes", "hours", "days", "weeks", "months", "years"];

    public static void Write(Stream stream, StoredFleet fits) =>
        JsonSerializer.Serialize(stream, From(fits), SavedFitsJson.Default.SavedFleet);

    public static Task WriteAsync(Stream stream, StoredFleet fits, CancellationToken cancellationToken) =>
        JsonSerializer.SerializeAsync(stream, From(fits, cancellationToken), SavedFitsJson.Default.SavedFleet, cancellationToken);

    public static StoredFleet Read(Stream stream, ModelCatalog catalog)
    {
        try
        {
            using var document = JsonDocument.Parse(stream);
            CheckVersion(document.RootElement);
            return ToFits(document.Deserialize(SavedFitsJson.Default.SavedFleet)!, catalog);
        }
        catch (JsonException failure)
        {
            throw new InvalidDataException($"The saved fits are cut short or damaged: {failure.Message}", failure);
        }
    }

    private static SavedFleet From(StoredFleet fits, CancellationToken cancellationToken = default)
    {
        if (fits.Modes.Length > 0)
        {
            var each = Array.ConvertAll(fits.Modes, mode => From(mode.Fits, cancellationToken));
            SavedMode[] modes = [.. fits.Modes.Zip(each, (mode, own) => new SavedMode(mode.Name, own.Pooled!, own.Groups!, own.Warnings))];
            return each[0] with { Pooled = null, Groups = null, Warnings = null, Modes = modes };
        }

        // A boundary fit walks its ridge now, which is worth all the cores.
        var groups = new SavedGroup[fits.Groups.Length];
        Workers.For(groups.Length, i =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            groups[i] = From(fits.Groups[i]);
        });
        return new(
            Name,
            Version,
            Criteria[(int)fits.Criterion],
            [.. fits.Models.Select(model => new SavedModel(model.Name, ParameterNames(model)))],
            From(fits.Pooled),
            groups,
            fits.Unit is { } unit ? Units[(int)unit] : null,
            fits.Warnings.Length > 0 ? fits.Warnings : null,
            fits.Covariates.Length > 0 ? Array.ConvertAll(fits.Covariates, SavedRegressions.From) : null
        );
    }

    private static void CheckVersion(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format) || format.ToString() != Name)
            throw new InvalidDataException($"This is JSON, but not saved fits: it lacks \"format\": \"{Name}\".");
        if (
            !root.TryGetProperty("version", out var version)
            || version.ValueKind != JsonValueKind.Number
            || !version.TryGetInt32(out int number)
            || number < 1
        )
            throw Damaged("the format version is missing");
        if (number > Version)
            throw new InvalidDataException(
                $"The fits were saved in format version {number}, and this release reads up to version {Version}; update LgReliability."
            );
    }

    private static StoredFleet ToFits(SavedFleet saved, ModelCatalog catalog)
    {
        if (saved.Modes is not null)
            return ToModes(saved, saved.Modes, catalog);
        var models = Array.ConvertAll(saved.Models, model => Find(model, catalog));
        var criterion = (Criterion)IndexIn(Criteria, saved.Criterion, "criterion");
        var covariates = Array.ConvertAll(saved.Covariates ?? [], one =>
            SavedRegressions.ToCovariate(one) ?? throw Damaged("a covariate is not whole")
        );
        IDistributionModel ModelOf(SavedFit fit) => models[Array.FindIndex(saved.Models, model => model.Name == fit.Model)];
        StoredGroup ToGroup(SavedGroup? group) =>
            group is not null
            && models.Length > 0
            && group.Fits.Select(fit => fit?.Model).Order().SequenceEqual(saved.Models.Select(model => model.Name).Order())
                ? new(group.Name, Array.ConvertAll(group.Fits, fit => ToFit(fit, group, ModelOf(fit), covariates)))
                : throw Damaged($"the group '{group?.Name}' does not have one fit for each model");

        TimeUnit? unit = saved.Unit is null ? null : (TimeUnit)IndexIn(Units, saved.Unit, "unit of time");
        var groups = Array.ConvertAll(saved.Groups ?? throw Damaged("the groups are missing"), ToGroup);
        return groups.DistinctBy(group => group.Name).Count() == groups.Length
            ? new(models, criterion, ToGroup(saved.Pooled), groups, unit, [.. (saved.Warnings ?? []).OfType<string>()], covariates)
            : throw Damaged("a group stands twice");
    }

    private static StoredFleet ToModes(SavedFleet saved, SavedMode?[] modes, ModelCatalog catalog)
    {
        (string Name, StoredFleet Fits)[] each = Array.ConvertAll(modes, mode =>
            mode is null
                ? throw Damaged("a mode is null")
                : (mode.Name, ToFits(saved with { Pooled = mode.Pooled, Groups = mode.Groups, Warnings = mode.Warnings, Modes = null }, catalog))
        );
        static IEnumerable<string?> Names(StoredFleet fits) => fits.Groups.Select(group => group.Name);
        return each.Length > 0 && each.DistinctBy(mode => mode.Name).Count() == each.Length && each.All(mode => Names(mode.Fits).SequenceEqual(Names(each[0].Fits)))
            ? StoredFleet.Of(each)
            : throw Damaged("the modes are not each there once, with the same groups");
    }

    private static SavedGroup From(StoredGroup group) =>
        new(
            group.Fits[0].UnitCount,
            group.Fits[0].FailureCount,
            [.. group.Fits.Select(fit => fit is RegressionFit regression ? From(regression) : From(fit))],
            group.Name,
            group.Fits.OfType<RegressionFit>().FirstOrDefault() is { } first ? SavedRegressions.From(first.Design) : null
        );

    private static SavedFit From(RegressionFit fit) =>
        From(fit.Joint) with { Model = fit.Model.Name, L2Regularization = fit.Penalty > 0 ? fit.Penalty : null };

    private static SavedFit From(SampleFit fit) =>
        new(
            fit.Model.Name,
            Statuses[(int)fit.Status],
            fit.Message,
            fit.Method,
            fit.Information == InformationKind.Expected,
            fit.IsPartiallyPooled,
            fit.HasEstimate ? From(fit.Estimate) : null,
            fit.Ridge?.Select(From).ToArray(),
            fit.Curve is { } curve ? SavedCurves.From(curve) : null
        );

    private static SavedEstimate From(Summit summit) => new(summit.Height, summit.Coordinates, summit.Covariance, summit.Edge?.Law.Name);

    private static IDistributionModel Find(SavedModel? saved, ModelCatalog catalog)
    {
        if (saved?.Name == AutoModel.Instance.Name && saved.Parameters is [])
            return AutoModel.Instance;
        var model = catalog.Find(saved?.Name ?? throw Damaged("a model is null"))
            ?? throw new InvalidDataException($"The saved fits need the model '{saved.Name}', and its plugin is not loaded.");
        return ParameterNames(model).SequenceEqual(saved.Parameters)
            ? model
            : throw new InvalidDataException(
                $"The fits of '{saved.Name}' were saved with the parameters {string.Join(", ", saved.Parameters)}, but the loaded plugin has {string.Join(", ", ParameterNames(model))}."
            );
    }

    private static SampleFit ToFit(SavedFit saved, SavedGroup group, IDistributionModel model, Covariate[] covariates)
    {
        if (saved.Estimate is null || (covariates.Length == 0 && group.Design is null))
            return ToFit(saved, group, model);
        double penalty = saved.L2Regularization ?? 0;
        return
            model is not AutoModel
            && SavedRegressions.ToDesign(group.Design ?? [], covariates) is { } design
            && penalty is >= 0 and < double.PositiveInfinity
            ? new RegressionFit(model, design, ToFit(saved, group, JointModel.Of(model, design)), penalty)
            : throw Damaged($"the design of a {model.Name} regression does not match its covariates");
    }

    private static SampleFit ToFit(SavedFit saved, SavedGroup group, IDistributionModel model)
    {
        var status = (FitStatus)IndexIn(Statuses, saved.Status, "status");
        var estimate = saved.Estimate is null ? null : ToSummit(saved.Estimate, model);
        bool isConsistent = status switch
        {
            FitStatus.Converged => estimate is { Covariance: not null, Edge: null },
            FitStatus.Boundary => estimate is not null,
            _ => estimate is null,
        };
        return !isConsistent || (model is AutoModel && estimate is not null) != (saved.Curve is not null)
            ? throw Damaged($"a {saved.Status} {model.Name} fit has the wrong kind of estimate")
            : new(model, group.N, group.Failures, status, saved.Message, estimate)
            {
                Method = saved.Method,
                Information = saved.ExpectedInformation ? InformationKind.Expected : InformationKind.Observed,
                IsPartiallyPooled = saved.PartiallyPooled,
                Curve = saved.Curve is null ? null : SavedCurves.ToEstimate(saved.Curve) ?? throw Damaged("a hazard curve is not whole"),
                Ridge = saved.Ridge?.Select(station =>
                    station is { Edge: null } ? ToSummit(station, model) : throw Damaged($"a {model.Name} ridge has a station outside the model")
                ).ToArray(),
            };
    }

    private static Summit ToSummit(SavedEstimate saved, IDistributionModel model)
    {
        var edge = saved.Edge is null
            ? null
            : (model as IHasEdges)?.Edges.FirstOrDefault(edge => edge.Law.Name == saved.Edge)
                ?? throw new InvalidDataException(
                    $"A saved fit lies on the edge '{saved.Edge}', which the loaded plugin of '{model.Name}' does not have."
                );
        int size = (edge?.Law ?? model).Parameters.Count;
        return
            saved.Coordinates.Length == size
            && saved.Coordinates.All(double.IsFinite)
            && (saved.Covariance?.Length ?? size * size) == size * size
            ? new Summit(
                saved.Covariance is null ? Ending.Plateau : Ending.Maximum,
                saved.Coordinates,
                saved.LogLikelihood,
                saved.Covariance
            )
            {
                Edge = edge,
            }
            : throw Damaged($"a {model.Name} estimate does not have {size} finite coordinates and their covariance");
    }

    private static string[] ParameterNames(IDistributionModel model) => [.. model.Parameters.Select(parameter => parameter.Name)];

    private static int IndexIn(string[] words, string word, string what) =>
        Array.IndexOf(words, word) is var index and >= 0 ? index : throw Damaged($"'{word}' is no {what}");

    private static InvalidDataException Damaged(string cause) => new($"The saved fits are damaged: {cause}.");
}
