using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace LgReliability.Cli;

/// <summary>One plot as inline SVG that scales with the page. It holds only numbers and fixed words; names stand in its caption.</summary>
internal sealed partial class Chart
{
    public static readonly OxyColor Fitted = OxyColor.Parse("#1f63b5");
    public static readonly OxyColor Rival = OxyColor.Parse("#c8681a");
    public static readonly OxyColor Observed = OxyColor.Parse("#22272e");

    private const int Width = 440;
    private const int Height = 290;

    private readonly PlotModel _model = new()
    {
        DefaultFont = "sans-serif",
        DefaultFontSize = 13,
        PlotAreaBorderColor = OxyColor.Parse("#b8c0ca"),
        Padding = new(4, 10, 20, 2),
        PlotMargins = new(80, 0, 0, 48),
    };

    public Chart(Axis bottom, Axis left)
    {
        (bottom.Position, left.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (var axis in (Axis[])[bottom, left])
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize, axis.TicklineColor) = (
                LineStyle.Solid,
                OxyColor.Parse("#e8ebef"),
                0,
                OxyColor.Parse("#b8c0ca")
            );
            axis.AxisTitleDistance = axis == left ? 20 : 6;
            _model.Axes.Add(axis);
        }
    }

    public static LinearAxis Linear(string title, double least, double greatest, int labelRoom = 34) =>
        new()
        {
            Title = title,
            Minimum = least,
            Maximum = greatest,
            IntervalLength = labelRoom,
            LabelFormatter = value => Label(Math.Abs(value) < 1e-9 * greatest ? 0 : value),
        };

    public static string Label(double value) => Math.Abs(value) is >= 1e6 or (> 0 and < 1e-3) ? $"{value:0.###e0}" : Words.Number(value, 6);

    public void Line(IEnumerable<(double X, double Y)> points, OxyColor color, bool isDashed = false, double thickness = 2) =>
        _model.Series.Add(
            With(
                new LineSeries
                {
                    Color = color,
                    StrokeThickness = thickness,
                    LineStyle = isDashed ? LineStyle.Dash : LineStyle.Solid,
                },
                series => series.Points.AddRange(Finite(points))
            )
        );

    public void Band(IReadOnlyList<(double X, ConfidenceInterval Y)> points, double ceiling) =>
        _model.Series.Add(
            With(
                new AreaSeries
                {
                    Fill = OxyColor.FromAColor(45, Fitted),
                    Color = OxyColors.Transparent,
                    Color2 = OxyColors.Transparent,
                },
                series =>
                {
                    series.Points.AddRange(Finite(points.Select(point => (point.X, Math.Min(point.Y.Lower, ceiling)))));
                    series.Points2.AddRange(Finite(points.Select(point => (point.X, Math.Min(point.Y.Upper, ceiling)))));
                }
            )
        );

    public void Dots(IEnumerable<(double X, double Y)> points) =>
        _model.Series.Add(
            With(
                new ScatterSeries
                {
                    MarkerType = MarkerType.Circle,
                    MarkerSize = 2.5,
                    MarkerFill = Observed,
                },
                series => series.Points.AddRange(Finite(points).Select(point => new ScatterPoint(point.X, point.Y)))
            )
        );

    public void Bars(IEnumerable<(double From, double To, double Height)> bars) =>
        _model.Series.Add(With(new RectangleBarSeries { FillColor = OxyColor.Parse("#ccd3db"), StrokeColor = OxyColors.White }, series =>
            {
                foreach (var (from, to, height) in bars)
                    series.Items.Add(new(from, 0, to, height));
            }));

    /// <param name="id">Makes the plot's clip paths its own, since all plots share one document.</param>
    /// <param name="description">For screen readers: fixed words.</param>
    public Html ToSvg(string id, string description)
    {
        string svg = SvgExporter.ExportToString(_model, Width, Height, isDocument: false);
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        body = Excess().Replace(ClipName().Replace(body, $"{id}-$1"), "");
        return $"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"{description}\">{Html.Trusted(body)}";
    }

    private static IEnumerable<DataPoint> Finite(IEnumerable<(double X, double Y)> points) =>
        points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new DataPoint(point.X, point.Y));

    private static T With<T>(T series, Action<T> fill)
    {
        fill(series);
        return series;
    }

    [GeneratedRegex("clipPath([0-9]+)")]
    private static partial Regex ClipName();

    /// <summary>Indentation, and hundredths of a pixel. Labels are left alone: no quote, comma or space follows them.</summary>
    [GeneratedRegex("""(?<=>)\s+(?=<)|(?<=[0-9]\.[0-9])[0-9]{2,3}(?=[", ])""")]
    private static partial Regex Excess();
}
