using System.CommandLine;

namespace LgReliability.Cli;

/// <summary>What all commands share: plugins, the output's format and place, and the ways of declaring a flag.</summary>
internal abstract class LgrelCommand : Command
{
    private readonly Option<string[]> _plugins;
    private readonly Option<string?> _format;
    private readonly Option<string?> _output;
    private readonly string _defaultFormat;
    private string[] _pluginFolders = [];
    private ModelCatalog? _catalog;

    protected LgrelCommand(string name, string description, Terminal terminal, string defaultFormat = "table")
        : base(name, description)
    {
        (Terminal, _defaultFormat) = (terminal, defaultFormat);
        _format = Choice("--format", $"The output's format [default: {defaultFormat}].", "table", "json", "csv");
        _output = Text("--output", "FILE", "Write the results to this file.");
        _plugins = Texts("--plugins", "DIR", "Load the models in this folder too. A plugin is trusted code.");
        SetAction(Execute);
    }

    public Terminal Terminal { get; }

    /// <summary>The models. They are loaded when first needed, by when <see cref="WarmUp"/> has mostly found the library's own.</summary>
    public ModelCatalog Catalog => _catalog ??= LoadCatalog();

    public int Execute(ParseResult parsed)
    {
        _pluginFolders = parsed.All(_plugins);
        try
        {
            return Run(parsed);
        }
        finally
        {
            _catalog?.Dispose();
        }
    }

    public Option<string?> Text(string name, string placeholder, string description) =>
        Declare(new Option<string?>(name) { HelpName = placeholder, Description = description });

    public Option<string[]> Texts(string name, string placeholder, string description) =>
        Declare(
            new Option<string[]>(name)
            {
                HelpName = placeholder,
                Description = description,
                Arity = ArgumentArity.OneOrMore,
            }
        );

    public Option<bool> Switch(string name, string description) =>
        Declare(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public Option<string?> Choice(string name, string description, params string[] choices) =>
        Declare(new Option<string?>(name) { Description = description }.AcceptOnlyFromAmong(choices));

    protected abstract int Run(ParseResult parsed);

    protected string Format(ParseResult parsed) => parsed.GetValue(_format) ?? _defaultFormat;

    protected string? OutputPath(ParseResult parsed) => parsed.GetValue(_output);

    /// <summary>Writes the results in the format asked for. Only that one is computed.</summary>
    protected int Write(ParseResult parsed, Func<Record> json, Action<Stream> csv, Action<TextWriter> table)
    {
        Terminal.WriteResults(OutputPath(parsed), stream =>
        {
            if (Format(parsed) == "json")
            {
                JsonOutput.Write(stream, json());
            }
            else if (Format(parsed) == "csv")
            {
                csv(stream);
            }
            else
            {
                using var writer = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true) { NewLine = "\n" };
                table(writer);
            }
        });
        return 0;
    }

    /// <summary>Writes plain rows, which JSON holds under a name. A table shows this many digits.</summary>
    protected int WriteRows(ParseResult parsed, string name, string[] columns, IEnumerable<object?[]> rows, int digits = 6) =>
        WriteRows(parsed, () => new Record { { name, rows.Select(row => Record.Of(columns, row)) } }, columns, rows, digits);

    protected int WriteRows(ParseResult parsed, Func<Record> json, string[] columns, IEnumerable<object?[]> rows, int digits) =>
        Write(parsed, json, stream => CsvOutput.Write(stream, columns, rows), writer => TextTable.Write(writer, columns, rows, digits));

    private ModelCatalog LoadCatalog()
    {
        var catalog = ModelCatalog.Load(_pluginFolders);
        foreach (var problem in this is ModelsCommand ? [] : catalog.Problems)
            Terminal.Note($"warning: {problem}");
        return catalog;
    }

    private T Declare<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }
}
