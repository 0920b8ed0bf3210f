using System.CommandLine;

namespace LgReliability.Cli;

/// <summary>The file argument, and the flags that say how to read it.</summary>
internal sealed class ReadFlags
{
    // In the order of Role.
    private static readonly string[] ColumnHelp =
    [
        "The column of ages.",
        "The column that says whether a unit failed; none if there is none.",
        "The column of group names; none to ignore it.",
        "The column of units on each row.",
        "The column of ages at which observation began.",
        "The column of last ages seen working.",
        "The column of first ages seen failed.",
        "The column of start dates.",
        "The column of end dates.",
    ];

    private readonly LgrelCommand _command;
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "CSV, TSV, xlsx, xls, Parquet or a list of numbers; - for standard input.",
    };
    private readonly Option<string?>[] _columns;
    private readonly Option<string?> _sheet;
    private readonly Option<string?> _encoding;
    private readonly Option<string?> _delimiter;
    private readonly Option<string?> _decimal;
    private readonly Option<string?> _asOf;
    private readonly Option<string?> _unit;
    private readonly Option<string?> _dateOrder;
    private readonly Option<string[]> _failureValues;
    private readonly Option<bool> _skip;

    public ReadFlags(LgrelCommand command)
    {
        _command = command;
        command.Add(_file);
        _columns = Array.ConvertAll(Enum.GetValues<Role>(), role => command.Text(ColumnNames.Flag(role), "COLUMN", ColumnHelp[(int)role]));
        _failureValues = command.Texts("--failure-value", "VALUE", "The event value that means failed; all others mean still running.");
        _asOf = command.Text("--as-of", "DATE", "The date on which the units without an end date were still running.");
        _unit = command.Choice("--unit", "The unit of ages that come from dates [default: days].", [.. DatedLives.DaysPerUnit.Keys]);
        _dateOrder = command.Choice("--date-order", "Whether day or month comes first, where the dates do not show it.", "dmy", "mdy");
        _decimal = command.Choice("--decimal", "The decimal mark, where the numbers do not show it.", "point", "comma");
        _delimiter = command.Choice("--delimiter", "What separates the cells.", "comma", "semicolon", "tab", "bar", "space");
        _encoding = command.Text("--encoding", "NAME", "The encoding of a text file without a byte-order mark.");
        _sheet = command.Text("--sheet", "NAME", "The sheet of a workbook, by name or number.");
        _skip = command.Switch("--skip-bad-rows", "Leave out rows that cannot be read, and count them.");
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="outputs">Files that the command will write, which must not be its input.</param>
    /// <param name="needsOnlyAges">See <see cref="ReadOptions.NeedsOnlyAges"/>.</param>
    public RecordFile Open(ParseResult parsed, string?[] outputs, bool needsOnlyAges = false)
    {
        string path = parsed.GetRequiredValue(_file);
        if (path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path))
            throw new UserException($"There is no flag {path}. See lgrel {_command.Name} --help.");
        CheckOutputs(path, outputs);
        Dictionary<Role, string> columns = [];
        for (int role = 0; role < _columns.Length; role++)
        {
            if (parsed.GetValue(_columns[role]) is { } name)
                columns[(Role)role] = name;
        }

        var options = new ReadOptions(path)
        {
            Columns = columns,
            FailureValues = parsed.All(_failureValues),
            AsOf = parsed.GetValue(_asOf),
            TimeUnit = parsed.GetValue(_unit),
            IsDayFirst = parsed.GetValue(_dateOrder) is { } order ? order == "dmy" : null,
            DecimalMark = parsed.GetValue(_decimal) switch
            {
                "point" => '.',
                "comma" => ',',
                _ => null,
            },
            Delimiter = parsed.GetValue(_delimiter) switch
            {
                "comma" => ',',
                "semicolon" => ';',
                "tab" => '\t',
                "bar" => '|',
                "space" => ' ',
                _ => null,
            },
            Encoding = parsed.GetValue(_encoding),
            Sheet = parsed.GetValue(_sheet),
            SkipsBadRows = parsed.GetValue(_skip),
            NeedsOnlyAges = needsOnlyAges,
        };
        return new RecordFile(options, _command.Terminal);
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
