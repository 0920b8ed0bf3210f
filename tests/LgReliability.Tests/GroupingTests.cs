namespace LgReliability.Tests;

/// <summary>Each way of numbering and sorting, against LINQ's GroupBy.</summary>
public class GroupingTests
{
    [Theory, InlineData(7, false), InlineData(3000, false), InlineData(3000, true), InlineData(70_000, false)]
    public void Rows_reach_their_groups_in_order_for_labels_of_any_kind(int groups, bool areSorted)
    {
        var random = new Random(groups);
        int[] labels = [.. Enumerable.Range(0, 200_000).Select(_ => random.Next(groups)).Select(n => n % 5 == 0 ? -n : n % 7 == 0 ? n << 12 : n)];
        if (areSorted)
            Array.Sort(labels);
        double[] times = Array.ConvertAll(labels, _ => random.NextDouble());
        bool[] failed = Array.ConvertAll(labels, _ => random.Next(3) == 0);
        var expected = Enumerable
            .Range(0, labels.Length)
            .GroupBy(row => labels[row])
            .Select(rows => Text($"{rows.Key}", rows.Where(row => failed[row]).Select(row => times[row]), rows.Where(row => !failed[row]).Select(row => times[row])))
            .ToArray();
        Fleet[] fleets =
        [
            Fleet.FromColumns(times, failed, labels),
            Fleet.FromColumns(times, failed, Array.ConvertAll(labels, label => (long)label)),
            Fleet.FromColumns(times, failed, Array.ConvertAll(labels, label => $"{label}")),
            Fleet.FromColumns(times, failed, Array.ConvertAll(labels, label => string.Intern($"{label}"))),
        ];
        Assert.All(fleets, fleet =>
            Assert.Equal(expected, fleet.Select(group => Text(group.Name, group.Sample.Failures.Times.ToArray(), group.InService.Times.ToArray())))
        );
    }

    [Theory, InlineData(0), InlineData(255), InlineData(256), InlineData(999)]
    public void A_missing_label_is_named_by_its_row(int row)
    {
        string[] labels = [.. Enumerable.Range(0, 1000).Select(i => i == row ? null! : "a")];
        var refusal = Assert.Throws<ArgumentException>(() => Fleet.FromColumns(new double[1000], new bool[1000], labels));
        Assert.StartsWith($"groups[{row}] is null", refusal.Message);
    }

    [Fact]
    public void Counts_entries_and_retired_units_stay_with_their_rows_among_very_many_groups()
    {
        var builder = new FleetBuilder();
        for (int row = 0; row < 150_000; row++)
        {
            int group = row % 50_000;
            var unit = row < 100_000 ? Observation.Running(row + 2, count: 1 + row) : Observation.Failed(row, entry: group + 1);
            builder.Add($"a name of some length {group}", unit, new UnitDetails { IsRetired = row < 50_000 });
        }

        Assert.All(builder.Build().Index(), pair =>
        {
            var (i, sample, inService) = (pair.Index, pair.Item.Sample, pair.Item.InService);
            Assert.Equal(
                [50_002 + i, 50_001 + i, 2 + i, 1 + i, 100_000 + i, 1 + i, 1],
                (double[])[inService.Times[0], inService.Counts[0], sample.Running.Times[1], sample.Running.Counts[1], sample.Failures.Times[0], sample.Entries.Times[0], inService.Length]
            );
        });
    }

    private static (string, double, double) Text(string name, IEnumerable<double> failures, IEnumerable<double> running) =>
        (name, InOrder(failures), InOrder(running));

    private static double InOrder(IEnumerable<double> times) => times.Select((time, i) => time * (i + 1)).Sum();
}
