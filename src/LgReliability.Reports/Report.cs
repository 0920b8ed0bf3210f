using System.Text;
using LgReliability.Reports.Pages;

namespace LgReliability.Reports;

/// <summary>
/// A result in words and plots: as one page, or piece by piece for a host's own. It speaks of the whole fleet, and
/// <see cref="ForGroup"/> of one group. Each piece is made when first asked for. It is safe across threads, and the same in every culture.
/// </summary>
public sealed class Report
{
    private readonly ITopic _topic;
    private readonly ReportOptions _options;
    private readonly int? _group;
    private readonly int[] _plotted;
    private readonly Lazy<Section> _section;
    private readonly Lazy<IReadOnlyDictionary<string, string>> _plots;

    internal Report(ITopic topic, ReportOptions options, int? group = null)
    {
        (_topic, _options, _group) = (topic, options, group);
        _plotted = group is null ? GroupChoice.Plotted(topic, options.PlottedGroups) : [];
        _section = new(() => group is { } index ? topic.OfGroup(index) : topic.OfFleet());
        _plots = new(() => _section.Value.Figures.ToDictionary(figure => figure.Name, figure => figure.ToSvg(Page.IdOf(group))));
    }

    /// <summary>What the data show, as plain text, the main point first.</summary>
    public IReadOnlyList<string> Findings => _section.Value.Findings;

    /// <summary>What limits the findings, as plain text. Show the two together.</summary>
    public IReadOnlyList<string> Cautions => _section.Value.Cautions;

    /// <summary>
    /// Each plot by its name, such as <c>survival</c>: an SVG document with its title and key, for a file or inside a page.
    /// </summary>
    public IReadOnlyDictionary<string, string> Plots => _plots.Value;

    /// <summary>The report on one group alone, whether or not the fleet's page plots it.</summary>
    /// <exception cref="KeyNotFoundException">There is no such group.</exception>
    public Report ForGroup(string name) => new(_topic, _options, GroupChoice.IndexOf(_topic, name));

    /// <summary>Writes the page, which needs nothing else to be read. The file appears whole or not at all.</summary>
    public void Write(string path, CancellationToken cancellationToken = default) =>
        AtomicFile.Write(path, stream => WriteTo(stream, cancellationToken));

    /// <summary>Writes the page as UTF-8, and leaves the stream open.</summary>
    public void WriteTo(Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var page = new Page(_topic, _options, cancellationToken);
        stream.Write(Encoding.UTF8.GetBytes(page.Render(_section.Value, _group, _plotted).ToString()));
    }

    /// <summary>The findings and then the cautions, one on each line.</summary>
    public override string ToString() => string.Join('\n', Findings.Concat(Cautions.Select(caution => $"Caution: {caution}")));
}
