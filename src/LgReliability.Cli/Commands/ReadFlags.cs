using System.CommandLine;
using LgReliability.Files;

namespace LgReliability.Cli;

/// <summary>The file argument, and the flags that say how to read it.</summary>
internal sealed class ReadFlags
{
    private const string Marks = ".,;\t| ";
    private static readonly string[] MarkNames = ["point", "comma", "semicolon", "tab", "bar", "space"];
    private static readonly string[] Units = ["seconds", "minutes", "hours", "days", "weeks", "months", "years"];

    private readonly LgrelCommand _command;
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "CSV, TSV, xlsx, xls, Parquet or a list of numbers; - for standard input.",
    };
    private readonly Option<string?> _time;
    private readonly Option<string?> _event;
    private readonly Option<string[]> _groups;
    private readonly Option<string?> _count;
    private readonly Option<string?> _entry;
    private readonly Option<string?> _seenBy;
    private readonly Option<string?> _lower;
    private readonly Option<string?> _upper;
    private readonly Option<string?> _start;
    private readonly Option<string?> _end;
    private readonly Option<string?> _lastSeen;
    private readonly Option<string?> _inService;
    private readonly Option<string?> _sheet;
    private readonly Option<string?> _encoding;
    private readonly Option<string?> _delimiter;
    private readonly Option<string?> _decimal;
    private readonly Option<string?> _asOf;
    private readonly Option<string?> _unit;
    private readonly Option<string?> _dateOrder;
    private readonly Option<string?> _returnsBy;
    private readonly Option<string[]> _failureValues;
    private readonly Option<string[]> _leftValues;
    private readonly Option<bool> _skip;

    public ReadFlags(LgrelCommand command)
    {
        Option<string?> Column(string flag, string help) => command.Text(flag, "COLUMN", help);
        _command = command;
        command.Add(_file);
        _time = Column("--time", "The column of ages.");
        _event = Column("--event", "The column that says whether a unit failed; none if there is none.");
        _groups = command.Texts("--group", "COLUMN", "The column of group names; repeat it for several, or none to ignore it.");
        _count = Column("--count", "The column of units on each row.");
        _entry = Column("--entry", "The column of ages at which observation began.");
        _seenBy = Column("--seen-by", "The column of ages by which a unit had to fail to be in the file (right truncation).");
        _lower = Column("--lower", "The column of last ages seen working.");
        _upper = Column("--upper", "The column of first ages seen failed.");
        _start = Column("--start", "The column of start dates.");
        _end = Column("--end", "The column of end dates.");
        _lastSeen = Column("--last-seen", "The column of dates on which the units without an end date were last seen working.");
        _inService = Column("--in-service", "The column that says whether a unit without a failure is still in use.");
        _failureValues = command.Texts("--failure-value", "VALUE", "The event value that means failed; all others mean still running.");
        _leftValues = command.Texts("--left-value", "VALUE", "The event value that means found already failed (left-censored).");
        _asOf = command.Text("--as-of", "DATE", "The date on which the units without an end date were still running.");
        _unit = command.Choice(
            "--unit",
            "The unit of the ages, which dates and durations are turned into [default for dates: days].",
            Units
        );
        _dateOrder = command.Choice("--date-order", "Whether day or month comes first, where the dates do not show it.", "dmy", "mdy");
        _returnsBy = command.Choice("--returns-by", "What a Nevada chart's columns count, where its shape does not show it.", "calendar", "age");
        _decimal = command.Choice("--decimal", "The decimal mark, where the numbers do not show it.", MarkNames[..2]);
        _delimiter = command.Choice("--delimiter", "What separates the cells.", MarkNames[1..]);
        _encoding = command.Text("--encoding", "NAME", "The encoding of a text file without a byte-order mark.");
        _sheet = command.Text("--sheet", "NAME", "The sheet of a workbook, by name or number.");
        _skip = command.Switch("--skip-bad-rows", "Leave out rows that cannot be read, and count them.");
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="outputs">Files that the command will write, which must not be its input.</param>
    /// <param name="purpose">What the rows are wanted for.</param>
    /// <param name="adjust">Adds the columns that only this command reads.</param>
    public LifetimeFile Open(
        ParseResult parsed,
        string?[] outputs,
        ReadPurpose purpose = ReadPurpose.Fit,
        Func<LifetimeFileOptions, LifetimeFileOptions>? adjust = null
    )
    {
        string path = parsed.GetRequiredValue(_file);
        if (path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path))
            throw new UserException($"There is no flag {path}. See lgrel {_command.Name} --help.");
        CheckOutputs(path, outputs);
        var terminal = _command.Terminal;
        var options = new LifetimeFileOptions
        {
            Purpose = purpose,
            TimeColumn = parsed.GetValue(_time),
            EventColumn = parsed.GetValue(_event),
            GroupColumns = parsed.All(_groups),
            CountColumn = parsed.GetValue(_count),
            EntryColumn = parsed.GetValue(_entry),
            SeenByColumn = parsed.GetValue(_seenBy),
            LowerColumn = parsed.GetValue(_lower),
            UpperColumn = parsed.GetValue(_upper),
            StartColumn = parsed.GetValue(_start),
            EndColumn = parsed.GetValue(_end),
            LastSeenColumn = parsed.GetValue(_lastSeen),
            InServiceColumn = parsed.GetValue(_inService),
            FailureValues = parsed.All(_failureValues),
            LeftValues = parsed.All(_leftValues),
            AsOfText = parsed.GetValue(_asOf),
            Unit = parsed.GetValue(_unit) is { } unit ? Enum.Parse<TimeUnit>(unit, ignoreCase: true) : null,
            DayFirst = parsed.GetValue(_dateOrder) is { } order ? order == "dmy" : null,
            ReturnsBy = parsed.GetValue(_returnsBy) is { } layout ? Enum.Parse<ReturnsBy>(layout, ignoreCase: true) : null,
            DecimalMark = Mark(parsed.GetValue(_decimal)),
            Delimiter = Mark(parsed.GetValue(_delimiter)),
            Encoding = parsed.GetValue(_encoding),
            Sheet = parsed.GetValue(_sheet),
            SkipBadRows = parsed.GetValue(_skip),
            Name = path == "-" ? "standard input" : null,
            SpellOption = Spell,
            OnNote = terminal.Note,
            Progress = terminal.Progress("reading"),
            CancellationToken = terminal.Stopping,
        };
        options = adjust?.Invoke(options) ?? options;
        if (path != "-")
            return LifetimeFile.Open(path, options);
        using var input = terminal.OpenInput();
        return LifetimeFile.Open(input, options);
    }

    private static char? Mark(string? name) => name is null ? null : Marks[Array.IndexOf(MarkNames, name)];

    /// <summary>An option of the reader as its flag: InServiceColumn is --in-service.</summary>
    private static string Spell(string option, object? value)
    {
        string flag = option switch
        {
            nameof(LifetimeFileOptions.DayFirst) => "--date-order",
            nameof(LifetimeFileOptions.SystemColumn) when value is not null => "lgrel repairs --system",
            nameof(LifetimeFileOptions.Covariates) => "--covariate",
            nameof(LifetimeFileOptions.DecimalMark) => "--decimal",
            nameof(LifetimeFileOptions.FailureValues) => "--failure-value",
            nameof(LifetimeFileOptions.LeftValues) => "--left-value",
            _ => "-" + string.Concat(option.Split("Column")[0].Select(c => char.IsUpper(c) ? $"-{char.ToLowerInvariant(c)}" : $"{c}")),
        };
        return value switch
        {
            bool isDayFirst when flag == "--date-order" => $"{flag} {(isDayFirst ? "dmy" : "mdy")}",
            null or true => flag,
            char mark => $"{flag} {MarkNames[Marks.IndexOf(mark, StringComparison.Ordinal)]}",
            string text when !text.All(c => char.IsLetterOrDigit(c) || c is '_' or '-') => $"{flag} \"{text}\"",
            string text => $"{flag} {text}",
            _ => $"{flag} {value.ToString()!.ToLowerInvariant()}",
        };
    }

    /// <summary>Before any long work, and before the records could be lost.</summary>
    private static void CheckOutputs(string input, string?[] outputs)
    {
        static string Target(string path) =>
            (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
        List<string> taken = [input];
        foreach (string? output in outputs)
        {
            if (output is null or "-")
                continue;
            if (Directory.Exists(output) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(output))))
                throw new UserException($"{output} cannot be written: it is a folder, or its folder does not exist.");
            if (taken.Exists(other => Target(other) == Target(output)))
                throw new UserException($"{output} is named twice, so one file would replace the other.");
            taken.Add(output);
        }
    }
}
