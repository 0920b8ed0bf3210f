using System.Globalization;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace LgReliability.Reports.Plots;

/// <summary>One plot, as SVG. It holds only numbers and fixed words; names stand in its key, which <see cref="Figure"/> writes.</summary>
internal sealed partial class Chart
{
    public const int Width = 440;
    public const int Height = 290;

    private static readonly OxyColor Frame = OxyColor.Parse("#b8c0ca");

    private readonly List<(Pen Pen, string Label)> _key = [];
    private readonly PlotModel _model = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "sans-serif",
        DefaultFontSize = 13,
        PlotAreaBorderColor = Frame,
        Padding = new(4, 10, 20, 2),
        PlotMargins = new(80, 0, 0, 48),
    };

    public Chart(Axis bottom, Axis left)
    {
        (bottom.Position, left.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (var axis in (Axis[])[bottom, left])
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#e8ebef"));
            (axis.MinorTickSize, axis.TicklineColor, axis.AxisTitleDistance) = (0, Frame, axis == left ? 20 : 6);
            _model.Axes.Add(axis);
        }
    }

    public IReadOnlyList<(Pen Pen, string Label)> Key => _key;

    public double Right => _model.Axes[0].Maximum;

    public static LinearAxis Linear(string title, double least, double greatest, int labelRoom = 34) =>
        new()
        {
            Title = title,
            Minimum = least,
            Maximum = greatest,
            IntervalLength = labelRoom,
            LabelFormatter = value => Label(Math.Abs(value) < 1e-9 * greatest ? 0 : value),
        };

    /// <summary>An axis from 0 that marks only whole numbers.</summary>
    public static LinearAxis Counts(string title, double greatest)
    {
        var axis = Linear(title, 0, 1.08 * Math.Max(greatest, 1));
        axis.MinimumMajorStep = 1;
        return axis;
    }

    public static string Label(double value) =>
        Math.Abs(value) is >= 1e6 or (> 0 and < 1e-3) ? value.ToString("0.###e0", CultureInfo.InvariantCulture) : Words.Number(value, 6);

    /// <summary>Draws a line, and names it in the key if it has a label.</summary>
    public void Line(IEnumerable<(double X, double Y)> points, Pen pen, string? label = null)
    {
        var line = new LineSeries
        {
            Color = OxyColor.Parse(pen.Color),
            StrokeThickness = pen.Thickness,
            LineStyle = pen.IsDashed ? LineStyle.Dash : LineStyle.Solid,
        };
        line.Points.AddRange(Finite(points));
        _model.Series.Add(line);
        if (label is not null)
            _key.Add((pen, label));
    }

    public void Band(IReadOnlyList<(double X, double Lower, double Upper)> points, double ceiling = double.MaxValue)
    {
        var band = new AreaSeries
        {
            Fill = OxyColor.FromAColor(45, OxyColor.Parse(Pen.Fitted.Color)),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
        };
        band.Points.AddRange(Finite(points.Select(point => (point.X, Math.Min(point.Lower, ceiling)))));
        band.Points2.AddRange(Finite(points.Select(point => (point.X, Math.Min(point.Upper, ceiling)))));
        _model.Series.Add(band);
    }

    public void Dots(IEnumerable<(double X, double Y)> points, Pen pen, double size = 2.5, string? label = null)
    {
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = size, MarkerFill = OxyColor.Parse(pen.Color) };
        dots.Points.AddRange(Finite(points).Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(dots);
        if (label is not null)
            _key.Add((pen, label));
    }

    public void Bars(IEnumerable<(double From, double To, double Height)> bars)
    {
        var series = new RectangleBarSeries { FillColor = OxyColor.Parse("#ccd3db"), StrokeColor = OxyColors.White };
        foreach (var (from, to, height) in bars)
            series.Items.Add(new(from, 0, to, height));
        _model.Series.Add(series);
    }

    /// <summary>Greys all that lies to the right of a place.</summary>
    public void Beyond(double x, string label)
    {
        _model.Annotations.Add(
            new RectangleAnnotation { MinimumX = x, Fill = OxyColor.Parse(Pen.Unseen.Color), Layer = AnnotationLayer.BelowAxes });
        _key.Add((Pen.Unseen, label));
    }

    /// <summary>What stands inside an svg element.</summary>
    /// <param name="id">Makes the plot's clip paths its own, since many plots share one document.</param>
    public Html Draw(string id)
    {
        string svg = SvgExporter.ExportToString(_model, Width, Height, isDocument: false);
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string body = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)].Trim();
        return Html.Trusted(Excess().Replace(ClipName().Replace(body, $"{id}-$1"), ""));
    }

    private static IEnumerable<DataPoint> Finite(IEnumerable<(double X, double Y)> points) =>
        points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new DataPoint(point.X, point.Y));

    [GeneratedRegex("clipPath([0-9]+)")]
    private static partial Regex ClipName();

    /// <summary>Indentation, and hundredths of a pixel. Labels are left alone: no quote, comma or space follows them.</summary>
    [GeneratedRegex("""(?<=>)\s+(?=<)|(?<=[0-9]\.[0-9])[0-9]{2,3}(?=[", ])""")]
    private static partial Regex Excess();
}
