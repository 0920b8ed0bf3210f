using System.CommandLine;

namespace LgReliability.Cli;

/// <summary>The flags that name one distribution: a model with its parameters, or a saved fit.</summary>
internal sealed class DistributionFlags(LgrelCommand command)
{
    private readonly Option<string?> _model = command.Text("--model", "NAME", "The model [default: lg].");
    private readonly Option<string[]> _parameters = command.Texts("--param", "NAME=VALUE", "A parameter's value. Give each once.");
    private readonly Option<string?> _using = command.Text(
        "--using",
        "SAVED.json",
        "Take a saved fit: the best, unless --model names one."
    );
    private readonly Option<string?> _group = command.Text("--group", "NAME", "The group of the saved fit [default: all rows together].");
    private readonly UseFlags _use = new(command);

    public LifetimeDistribution Read(ParseResult parsed)
    {
        var values = parsed.Assignments(_parameters);
        if (parsed.GetValue(_using) is { } path)
            return values.Count == 0
                ? Saved(parsed, FitFlags.Load(path, command.Catalog))
                : throw new UserException("Give --param or --using, not both.");
        if (parsed.GetValue(_group) is not null)
            throw new UserException("--group picks a saved fit, so it needs --using.");
        _use.Read(parsed, [], neededBy: null);

        var model = command.Catalog[parsed.GetValue(_model) ?? "lg"];
        return values.Count == model.Parameters.Count && model.Parameters.All(parameter => values.ContainsKey(parameter.Name))
            ? new LifetimeDistribution(model, [.. model.Parameters.Select(parameter => values[parameter.Name])])
            : throw new UserException(
                $"{model.Name} needs {string.Join(" ", model.Parameters.Select(parameter => $"--param {parameter.Name}=VALUE"))}, but got {Words.List(values.Keys)}."
            );
    }

    private LifetimeDistribution Saved(ParseResult parsed, FleetFit fits)
    {
        if (fits.Unit is { } unit)
            command.Terminal.Note($"Ages are in {Words.Spelled(unit)}, as in the saved fits.");
        var group = parsed.GetValue(_group) is not { } name
            ? fits.Pooled
            : fits.Find(name)
                ?? throw new UserException(
                    $"The saved fits have no group '{name}'. They have {Words.List(fits.Groups.Select(known => known.Name).OfType<string>())}."
                );
        var fit = parsed.GetValue(_model) is { } model ? group[model] : group.Fits[0];
        var use = _use.Read(parsed, fits.Covariates, "a distribution");
        _use.Check(use, [fit]);
        return fit.At(use).Distribution ?? throw new UserException($"That {fit.Model.Name} fit has no estimate: {fit.Message}.");
    }
}
