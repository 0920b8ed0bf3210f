using OxyPlot.Axes;

namespace LgReliability.Reports.Plots;

/// <summary>A linear axis with marks at given places, as many as leave room for their labels.</summary>
internal sealed class MarkedAxis : LinearAxis
{
    private readonly List<double> _places = [];

    public MarkedAxis(string title, double least, double greatest, (double Place, string Label)[] marks, int mostMarks)
    {
        (Title, Minimum, Maximum) = (title, least, greatest);
        LabelFormatter = place => Array.Find(marks, mark => mark.Place == place).Label;
        foreach (var (place, _) in marks.Where(mark => mark.Place >= least && mark.Place <= greatest))
        {
            if (_places.Count == 0 || place - _places[^1] > (greatest - least) / mostMarks)
                _places.Add(place);
        }
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    ) => (majorLabelValues, majorTickValues, minorTickValues) = (_places, _places, []);
}
