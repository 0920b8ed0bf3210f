using System.Text.Json;
using LgReliability.Conformance;

namespace LgReliability.Tests;

public class ReferenceFitTests
{
    public static TheoryData<string> Files => [.. Read(TestData.PathOf("reference/fits.json")).Select(row => row.File).Distinct()];

    [Theory, MemberData(nameof(Files))]
    public void Tuned_fits_match_the_reference(string file) => Hold(Own(file), model => model);

    [Theory, MemberData(nameof(Files))]
    public void The_required_members_alone_reach_the_same_fits(string file) => Hold(Own(file), model => new RequiredMembersOnly(model));

    [Theory, InlineData(true), InlineData(false)]
    public void Real_data_sets_match_the_reference(bool tuned) =>
        Hold(Read(TestData.Outside("reference/fits.json")).Where(row => row.File.StartsWith("data/", StringComparison.Ordinal)), model =>
            tuned ? model : new RequiredMembersOnly(model)
        );

    private static IEnumerable<Row> Own(string file) => Read(TestData.PathOf("reference/fits.json")).Where(row => row.File == file);

    private static Row[] Read(string path) => JsonSerializer.Deserialize<Row[]>(File.ReadAllText(path), JsonSerializerOptions.Web)!;

    private static void Hold(IEnumerable<Row> rows, Func<IDistributionModel, IDistributionModel> dress)
    {
        Assert.NotEmpty(rows);
        foreach (var file in rows.GroupBy(row => row.File))
        {
            var fleet = TestData.Fleet(file.Key);
            Assert.All(file, row => Hold(row, fleet.Single(group => group.Name == row.Group).Sample.Fit(dress(Models.Named(row.Model)))));
        }
    }

    private static void Hold(Row want, LifetimeFit fit)
    {
        Assert.True(want.Status.Equals(fit.Status.ToString(), StringComparison.OrdinalIgnoreCase), $"{fit.Status}: {fit.Message}");
        Assert.Equal((want.N, want.Failures), (fit.UnitCount, fit.FailureCount));
        Near.Absolute(want.LogLikelihood, fit.LogLikelihood, want.Status == "boundary" ? 1e-4 : 1e-6, "ln L");
        foreach (var (name, error) in want.StandardErrors ?? [])
        {
            Near.Absolute(want.Parameters![name], fit.Parameters[name], 2e-3 * error, name);
            Near.Relative(error, fit.StandardErrors[name], 0.01, $"se({name})");
        }

        if (want.LimitC is { } c)
            Near.Relative(1 / (1 + c * (500 + 500 * 500 / 2)), fit.Distribution!.Survival(500), 1e-4, "the limit law's S(500)");
    }

    private sealed record Row(
        string File,
        string? Group,
        string Model,
        long N,
        long Failures,
        string Status,
        double LogLikelihood,
        Dictionary<string, double>? Parameters,
        Dictionary<string, double>? StandardErrors,
        double? LimitC
    )
    {
        public override string ToString() => $"{File} {Group} {Model}";
    }
}
