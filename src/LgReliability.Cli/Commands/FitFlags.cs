using System.CommandLine;
using LgReliability.Files;

namespace LgReliability.Cli;

/// <summary>The flags that say what to fit and how, or which saved fits to take instead.</summary>
internal sealed class FitFlags
{
    /// <summary>They stand in for auto, which takes no covariates.</summary>
    private const string UsualRegressions = "weibull,lognormal,loglogistic";

    private readonly LgrelCommand _command;
    private readonly string? _defaultModel;
    private readonly Option<string[]> _models;
    private readonly Option<string[]> _fixed;
    private readonly Option<string?> _criterion;
    private readonly Option<string?> _pooling;
    private readonly Option<string?> _method;
    private readonly Option<string?> _information;
    private readonly Option<string?>? _using;
    private readonly Option<string[]>? _covariates;
    private readonly Option<string?>? _mode;
    private FleetFit? _saved;

    /// <param name="command">The command that gets the flags.</param>
    /// <param name="defaultModel">The model to fit if none is named. Null means all, and no saved fits.</param>
    /// <param name="takesCovariates">Whether the command has that flag, and --mode.</param>
    public FitFlags(LgrelCommand command, string? defaultModel, bool takesCovariates = false)
    {
        (_command, _defaultModel) = (command, defaultModel);
        _models = command.Texts(
            "--model",
            "NAME[,NAME...]",
            $"The models to fit, or all or wide; each group takes its best. auto assumes no family [default: {defaultModel ?? "all"}]."
        );
        _covariates = takesCovariates
            ? command.Texts("--covariate", "TERM", "A column on which life depends: COL, log:COL, arrhenius:COL (in °C) or category:COL.")
            : null;
        _mode = takesCovariates ? command.Text("--mode", "COLUMN", "The column of each failure's cause. Each mode is fitted by itself.") : null;
        _fixed = command.Texts("--fix", "NAME=VALUE", "Hold this parameter at a known value, in every chosen model that has it.");
        _criterion = command.Choice("--criterion", "What ranks the models [default: aic].", "aic", "bic");
        _pooling = command.Choice("--pooling", "Whether small groups borrow from the fleet [default: none].", "none", "partial");
        _method = command.Text("--method", "NAME", "A model's own fitting method, such as em for lg [default: direct].");
        _information = command.Choice("--information", "Where standard errors come from [default: observed].", "observed", "expected");
        _using = defaultModel is null
            ? null
            : command.Text("--using", "SAVED.json", "Take fits saved by lgrel fit --save, and fit nothing.");
    }

    public static FleetFit Load(string path, ModelCatalog catalog)
    {
        try
        {
            return FleetFit.Load(path, catalog);
        }
        catch (InvalidDataException failure)
        {
            throw new UserException($"{path}: {failure.Message}");
        }
    }

    /// <summary>The models in lists of names with commas.</summary>
    public static IDistributionModel[] Named(string[] lists, string? fallback, ModelCatalog catalog) =>
        (lists.Length > 0 ? string.Join(',', lists) : fallback) is { } names
            ? [.. catalog.Choose(names.Split(',', StringSplitOptions.TrimEntries))]
            : [.. catalog.Models];

    public string? SavedPath(ParseResult parsed) => _using is null ? null : parsed.GetValue(_using);

    /// <summary>Makes a reader take the modes and the covariates: those of the saved fits, if any were named.</summary>
    public Func<LifetimeFileOptions, LifetimeFileOptions> Reading(ParseResult parsed) =>
        options => options with { ModeColumn = ModeColumn(parsed), Covariates = Saved(parsed)?.Covariates ?? [.. Terms(parsed).Select(Covariate.Parse)] };

    /// <summary>A fitting method without a model is one of LG's. The default auto is the library's own, even beside a plugin of that name.</summary>
    public IDistributionModel[] Models(ParseResult parsed)
    {
        IDistributionModel[] models =
            _defaultModel != "auto" || parsed.All(_models).Length > 0 ? Named(parsed.All(_models), _defaultModel, _command.Catalog)
            : Terms(parsed).Length > 0 ? InPlaceOfAuto()
            : [ModelCatalog.Default[Options(parsed).Method is null ? "auto" : "lg"]];
        foreach (var (name, value) in parsed.Assignments(_fixed))
        {
            bool HasIt(IDistributionModel model) => model.Parameters.Any(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (models is [{ Name: "auto", Parameters.Count: 0 }])
                throw new UserException(
                    $"--fix: auto{(parsed.All(_models).Length == 0 ? ", the default," : "")} has no parameters. "
                        + $"Name a model that has {Words.Quote(name)} with --model; lgrel models lists them."
                );
            if (!models.Any(HasIt))
                throw new UserException(
                    $"--fix: no chosen model has the parameter {Words.Quote(name)}. Choose one with --model, or fix one of theirs: "
                        + $"{Words.List(models.SelectMany(model => model.Parameters).Select(one => one.Name).Distinct())}."
                );
            models = [.. models.Select(model => HasIt(model) ? model.Fix(name, value) : model).DistinctBy(model => model.Name)];
        }

        return models;
    }

    public FitOptions Options(ParseResult parsed) =>
        new()
        {
            Criterion = parsed.GetValue(_criterion) == "bic" ? Criterion.Bic : Criterion.Aic,
            Pooling = parsed.GetValue(_pooling) == "partial" ? Pooling.Partial : Pooling.None,
            Method = parsed.GetValue(_method) is { } method and not "direct" ? method : null,
            Information = parsed.GetValue(_information) == "expected" ? InformationKind.Expected : InformationKind.Observed,
            Progress = _command.Terminal.Progress("fitting"),
        };

    /// <summary>The saved fits, if any were named.</summary>
    public FleetFit? Saved(ParseResult parsed, LifetimeFile file)
    {
        if (Saved(parsed) is not { } fits)
            return null;
        string path = SavedPath(parsed)!;
        if (fits.Unit is { } unit && file.Unit != unit)
            _command.Terminal.Note(
                $"The fits in {path} are in {Words.Spelled(unit)}"
                    + (file.Unit is { } own ? $", so the ages are converted; results are in {Words.Spelled(own)}." : ". If the ages are not, pass --unit.")
            );
        bool hasGroups = fits.Find(null) is null;
        return hasGroups == file.HasGroups
            ? fits
            : throw new UserException(
                hasGroups
                    ? $"The fits in {path} are per group, but {file.Name} has no group column. Name it with --group."
                    : $"The fits in {path} have no groups, but {file.Name} has. To use the one fit for all, pass --group none."
            );
    }

    /// <summary>Reads the file, and fits it unless saved fits were named.</summary>
    public (Fleet Fleet, FleetFit Fits) Fit(ParseResult parsed, LifetimeFile file)
    {
        var (saved, models) = (Saved(parsed, file), Models(parsed));
        var fleet = file.Fleet;
        return (fleet, saved ?? fleet.Fit(models, Options(parsed), _command.Terminal.Stopping));
    }

    /// <summary>For commands that predict: gives the fits' warnings, names the groups without a fit of their own, and refuses if nothing speaks for them.</summary>
    public void Caution(FleetFit fits, IEnumerable<string?> groups)
    {
        string?[] lacking = [.. groups.Where(name => fits.Find(name)?.Best is null)];
        if (lacking.Length > 0 && fits.GetPooled(_command.Terminal.Stopping).Best is null)
            throw new UserException($"No distribution could be fitted: {fits.Pooled.Fits[0].Message}.");
        if (lacking.Length > 0)
            _command.Terminal.Note(
                $"The pooled fit stands in for {Words.Count(lacking.Length, "group")} without an estimate: {Words.List(lacking.OfType<string>())}."
            );
        Warn(fits);
    }

    public void Warn(FleetFit fits)
    {
        foreach (string warning in fits.GetWarnings(_command.Terminal.Stopping))
            _command.Terminal.Note($"warning: {warning}");
        if (fits is { Covariates.Count: > 0, Groups.Count: > 1, Modes.Count: 0 } && fits.Groups.All(group => group.Best is null))
            _command.Terminal.Note("Each group has its own regression. If the groups are the levels of stress, pass --group none.");
    }

    private string? ModeColumn(ParseResult parsed) =>
        (_mode is null ? null : parsed.GetValue(_mode)) is not { } column ? null
        : Saved(parsed) is not { Modes.Count: 0 } ? column
        : throw new UserException($"The fits in {SavedPath(parsed)} have no modes, so --mode does not apply.");

    private string[] Terms(ParseResult parsed) => _covariates is null ? [] : parsed.All(_covariates);

    private IDistributionModel[] InPlaceOfAuto()
    {
        _command.Terminal.Note(
            $"auto takes no covariates, so the best of {UsualRegressions} is used. Its interval takes that model as true; "
                + "--model names others."
        );
        return Named([], UsualRegressions, _command.Catalog);
    }

    private FleetFit? Saved(ParseResult parsed)
    {
        if (SavedPath(parsed) is not { } path)
            return null;
        Option?[] choices = [_models, _covariates, _fixed, _criterion, _pooling, _method, _information];
        return Array.Find(choices, option => option is not null && parsed.GetResult(option) is not null) is { } idle
            ? throw new UserException($"--using takes the fits as they were saved, so {idle.Name} does not apply.")
            : _saved ??= Load(path, _command.Catalog);
    }
}
