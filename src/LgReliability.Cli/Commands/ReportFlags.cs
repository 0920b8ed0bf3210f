using System.CommandLine;
using LgReliability.Reports;

namespace LgReliability.Cli;

/// <summary>The flags that ask for a report, and say which groups it plots.</summary>
internal sealed class ReportFlags(LgrelCommand command)
{
    private readonly Option<string?> _page = command.Text("--report", "PAGE.html", "Write a report that works offline.");
    private readonly Option<string[]> _plotted = command.Texts(
        "--plot",
        "GROUP",
        "Plot this group in the report; or all, or none [default: the 16 with the most failures]."
    );

    public string? PagePath(ParseResult parsed) =>
        parsed.GetValue(_page)
        ?? (parsed.All(_plotted).Length == 0 ? null :
            throw new UserException("--plot chooses the groups of a report, so it needs --report."));

    /// <summary>Writes the report, if one was asked for.</summary>
    public void Write(ParseResult parsed, string source, IEnumerable<string?> groups, Func<ReportOptions, Report> report)
    {
        if (PagePath(parsed) is not { } path)
            return;
        var options = new ReportOptions
        {
            Source = Path.GetFileName(source),
            PlottedGroups = parsed.All(_plotted) switch
            {
                [] => null,
                ["all"] when !groups.Contains("all") => [.. groups.OfType<string>()],
                ["none"] when !groups.Contains("none") => [],
                var names => names,
            },
            Progress = command.Terminal.Progress("drawing"),
        };
        command.Terminal.WriteResults(path, stream => report(options).WriteTo(stream, command.Terminal.Stopping));
    }
}
