using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace LgReliability.Reports;

/// <summary>Markup written as an interpolated string. Whatever is put into it is escaped, unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _markup = new(literalLength + 16 * formattedCount);

    public static Html Empty => Trusted("");

    public static Html If(bool condition, Html markup) => condition ? markup : Empty;

    public static Html Trusted(string markup)
    {
        var html = new Html(markup.Length, 0);
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render) => Trusted(string.Concat(items.Select(render)));

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(Html markup) => _markup.Append(markup._markup);

    public void AppendFormatted(int number) => _markup.Append(CultureInfo.InvariantCulture, $"{number}");

    /// <summary>XML, and so an SVG document, has no way to hold the last two code points of the basic plane.</summary>
    public void AppendFormatted(string? text) =>
        _markup.Append(WebUtility.HtmlEncode(Words.Printable(text ?? "").Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD')));

    public override string ToString() => _markup.ToString();
}
