namespace LgReliability.Reports.Plots;

/// <summary>Axes on which a value's place is some function of it.</summary>
internal static class Scales
{
    /// <summary>The places are natural logarithms. It reaches a little past the least and the greatest of the values.</summary>
    public static MarkedAxis Logarithmic(string title, IEnumerable<double> values, int mostMarks)
    {
        double[] places = [.. values.Select(value => Math.Log(value)).Where(double.IsFinite).DefaultIfEmpty()];
        double margin = Math.Max(0.05 * (places.Max() - places.Min()), 0.1),
            from = places.Min() - margin,
            to = places.Max() + margin;
        double[] digits = (to - from) switch
        {
            > 5.7 => [1],
            > 1.5 => [1, 2, 5],
            _ => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9],
        };
        var round = Enumerable
            .Range((int)Math.Floor(from / Math.Log(10)), (int)((to - from) / Math.Log(10)) + 2)
            .SelectMany(decade => digits.Select(digit => digit * Math.Pow(10, decade)));
        return new(title, from, to, [.. round.Select(value => (Math.Log(value), Chart.Label(value)))], mostMarks);
    }
}
