using System.CommandLine;
using LgReliability.Reports;

namespace LgReliability.Cli;

internal sealed class FitCommand : LgrelCommand
{
    private static readonly double[] BLives = [0.01, 0.1, 0.5];

    private readonly ReadFlags _read;
    private readonly FitFlags _fit;
    private readonly UseFlags _use;
    private readonly Option<string?> _save;
    private readonly ReportFlags _report;
    private readonly Option<string?> _intervals;
    private readonly Option<string?> _level;
    private readonly Option<string?> _bootstrap;
    private readonly Option<string?> _seed;
    private readonly Option<string[]> _at;
    private readonly Option<string[]> _quantiles;
    private readonly Option<string[]> _stated;
    private readonly Option<bool> _bLives;
    private readonly Option<bool> _tests;

    public FitCommand(Terminal terminal)
        : base("fit", "Fit and rank models for each group.", terminal)
    {
        _fit = new FitFlags(this, defaultModel: null, takesCovariates: true);
        _use = new UseFlags(this);
        _save = Text("--save", "SAVED.json", "Save the fits, for --using.");
        _report = new ReportFlags(this);
        _intervals = Choice(
            "--intervals",
            "Give intervals for the parameters, and make all intervals this way [default: wald].",
            "wald",
            "symmetric",
            "profile"
        );
        _level = Text("--level", "LEVEL", "The confidence level; it turns on the parameters' intervals too [default: 0.95].");
        _at = Texts("--at", "T", "Give survival and hazard at this age, with intervals.");
        _quantiles = Texts("--quantile", "Q", "Give the age by which this share has failed, with an interval.");
        _bLives = Switch("--b-lives", "Give B1, B10 and B50, with intervals.");
        _tests = Switch("--tests", "Test nested models against each other, each covariate, and whether the groups differ.");
        _stated = Texts("--test", "NAME=VALUE", "Test these parameter values, in every model that has them all.");
        _bootstrap = Text("--bootstrap", "N", "Give goodness-of-fit p-values from N simulated samples, for complete data.");
        _seed = Text("--seed", "N", "The bootstrap's seed [default: 0].");
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        var questions = Questions(parsed);
        using var file = _read.Open(
            parsed,
            [OutputPath(parsed), parsed.GetValue(_save), _report.PagePath(parsed)],
            adjust: _fit.Reading(parsed)
        );
        questions = WithCovariates(parsed, questions, file.Covariates);
        var (fleet, fits) = _fit.Fit(parsed, file);
        _use.Check(questions.Use, fits.Modes.Values.Append(fits).SelectMany(own => own.Groups).Select(group => group.Best));
        if (fits.Covariates.Count + fits.Modes.Count > 0)
            _fit.Warn(fits);
        if (parsed.GetValue(_save) is { } savePath)
            Terminal.WriteResults(savePath, fits.Save);
        _report.Write(parsed, file.Name, fleet.Names, options =>
            fits.ToReport(options with { Level = questions.Level, Use = questions.Use })
        );
        if (questions.Replicates > 0 && !fleet.All(group => group.Sample.IsComplete))
            Terminal.Note("Goodness of fit is measured on complete data only, so censored groups get no bootstrap.");

        if (fits.Modes.Count > 0)
        {
            var modes = new ModeAnswers(fits, questions, Terminal);
            return Write(parsed, modes.Json, modes.WriteCsv, modes.WriteTable);
        }

        var answers = new FitAnswers(fits, questions, Terminal);
        return Write(
            parsed,
            () => FitRecords.Json(answers),
            stream => CsvOutput.Write(stream, FitRecords.Rows(answers), FitRecords.Patterns(answers)),
            writer => FitTable.Write(writer, answers)
        );
    }

    private FitQuestions WithCovariates(ParseResult parsed, FitQuestions questions, IReadOnlyList<Covariate> covariates)
    {
        if (covariates.Count > 0 && (questions.StatedValues.Count > 0 || questions.Replicates > 0))
            throw new UserException("--test and --bootstrap take no covariates. Use --intervals profile, and --tests for the lack of fit.");
        bool predicts = questions.Ages.Length + questions.Probabilities.Length > 0;
        return _use.Read(parsed, covariates, predicts ? "a survival or a quantile" : null) is { } use
            ? questions with { Use = use, Probabilities = predicts ? questions.Probabilities : BLives }
            : questions;
    }

    private FitQuestions Questions(ParseResult parsed)
    {
        double[] bLives = parsed.GetValue(_bLives) ? BLives : [];
        var questions = new FitQuestions(
            parsed.Level(_level),
            parsed.GetValue(_intervals) switch
            {
                "profile" => IntervalMethod.Profile,
                "symmetric" => IntervalMethod.Symmetric,
                _ => IntervalMethod.Wald,
            },
            WantsParameterIntervals: (parsed.GetValue(_intervals) ?? parsed.GetValue(_level)) is not null,
            parsed.Ages(_at),
            [.. bLives.Union(parsed.Probabilities(_quantiles))],
            parsed.GetValue(_tests),
            parsed.Assignments(_stated),
            (int)(parsed.Whole(_bootstrap, 1, 1_000_000) ?? 0),
            (int)(parsed.Whole(_seed, 0) ?? 0)
        );

        bool hasTests = questions.WantsTests || questions.StatedValues.Count > 0;
        if (hasTests && Format(parsed) == "csv")
            throw new UserException("Tests do not fit the rows of a CSV file. Use --format table or json.");
        if (
            _fit.Options(parsed).Pooling == Pooling.Partial
            && (hasTests || questions.Method == IntervalMethod.Profile || questions.Replicates > 0)
        )
            throw new UserException(
                "Tests, profile intervals and the bootstrap need maximum likelihood fits, so they cannot be combined with --pooling partial."
            );
        return questions.StatedValues.Count == 0 || _fit.Models(parsed).Any(questions.CanState)
            ? questions
            : throw new UserException($"--test: no chosen model has the parameters {Words.List(questions.StatedValues.Keys)}.");
    }
}
