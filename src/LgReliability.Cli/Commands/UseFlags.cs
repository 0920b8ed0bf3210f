using System.CommandLine;

namespace LgReliability.Cli;

/// <summary>The flag that gives the conditions of use.</summary>
internal sealed class UseFlags(LgrelCommand command)
{
    private const int MostNotes = 8;

    private readonly Option<string[]> _use = command.Texts("--use", "COL=VALUE", "A covariate's value in use. Give each once.");

    /// <summary>Says which values lie outside the data of these fits.</summary>
    public static void NoteExtrapolations(Terminal terminal, IEnumerable<string> found)
    {
        // Each group has its own range, and one of them is enough for a value.
        foreach (
            string sentence in found
                .DistinctBy(sentence => sentence[..sentence.LastIndexOf(", ", StringComparison.Ordinal)])
                .Take(MostNotes)
        )
            terminal.Note($"note: {sentence}, so results there take the life-stress law as true.");
    }

    /// <summary>One value for each covariate; null if the flag is not given.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="covariates">Those of the fits.</param>
    /// <param name="neededBy">What cannot be done without the flag, if there are covariates.</param>
    public CovariateValue[]? Read(ParseResult parsed, IReadOnlyList<Covariate> covariates, string? neededBy)
    {
        string[] columns = [.. covariates.Select(covariate => covariate.Column).Distinct(StringComparer.OrdinalIgnoreCase)];
        Dictionary<string, string> given = new(StringComparer.OrdinalIgnoreCase);
        foreach (string text in parsed.All(_use))
        {
            if (columns.Length == 0)
                throw new UserException("--use gives the values of covariates, so it needs fits that were made with --covariate.");
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value] || !given.TryAdd(name, value))
                throw new UserException($"--use takes COL=VALUE, once for each column, not {Words.Quote(text)}.");
            if (!columns.Contains(name, given.Comparer))
                throw new UserException($"--use: {Words.Quote(name)} is not among the columns of the covariates, {Words.List(columns)}.");
        }

        if (given.Count == 0 && (neededBy is null || columns.Length == 0))
            return null;
        if (Array.FindAll(columns, column => !given.ContainsKey(column)) is [_, ..] lacking)
        {
            string flags = string.Join(' ', lacking.Take(MostNotes).Select(column => $"--use {column}=VALUE"));
            throw new UserException(
                $"{(given.Count == 0 ? $"With covariates, {neededBy} needs" : "Give all")} the conditions of use: add {flags}."
            );
        }

        return [.. covariates.Select(covariate => Value(covariate, given[covariate.Column]))];
    }

    /// <summary>Refuses conditions that no fit can take, and notes those that some cannot, or that lie outside their data.</summary>
    public void Check(CovariateValue[]? use, IEnumerable<LifetimeFit?> fits)
    {
        List<string> refusals = [],
            outside = [];
        LifeRegression[] regressions = [.. fits.Select(fit => fit?.Regression).OfType<LifeRegression>().Where(_ => use is not null)];
        foreach (var regression in regressions)
        {
            if (RegressionAnswer.FindRefusal(regression, use!) is { } refusal)
                refusals.Add(refusal);
            else
                outside.AddRange(regression.FindExtrapolations(use));
        }

        if (refusals.Count > 0 && refusals.Count == regressions.Length)
            throw new UserException($"--use: {refusals[0]}");
        if (refusals.Count > 0)
            command.Terminal.Note($"warning: there is no answer in use for {Words.Count(refusals.Count, "group")}. {refusals[0]}");
        NoteExtrapolations(command.Terminal, outside);
    }

    private static CovariateValue Value(Covariate covariate, string text)
    {
        if (covariate.Kind == CovariateKind.Category)
            return text;
        double number = FlagValues.Number(text, $"--use {covariate.Column}");
        _ = covariate.Transform(number);
        return number;
    }
}
