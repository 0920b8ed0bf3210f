using System.Text;
using LgReliability.Hosting;

namespace LgReliability.Tests;

public class StorageTests
{
    private static readonly FleetFit Fits = TestData
        .Observations("samples/capacitor.csv")
        .Append(("barren \"é\"", Observation.Running(9)))
        .ToFleet()
        .Fit("lg,el,weibull");

    internal static string Text(FleetFit fits)
    {
        using var stream = new MemoryStream();
        fits.Save(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    [Fact]
    public void A_round_trip_is_exact()
    {
        var loaded = Parse(Text(Fits));
        Assert.Equal(Text(Fits), Text(loaded));
        foreach (var (before, after) in Fits.Groups.SelectMany(group => group.Fits).Zip(loaded.Groups.SelectMany(group => group.Fits)))
        {
            Assert.Equal((before.Status, before.Message, before.Aic), (after.Status, after.Message, after.Aic));
            Assert.Equal(before.Distribution?.SurvivalAndHazard(700), after.Distribution?.SurvivalAndHazard(700));
            Assert.Equal(before.StandardErrors, after.StandardErrors);
        }
    }

    [Fact]
    public void The_version_1_fixture_opens_whole()
    {
        // The expected values are those of reference/fits.json.
        var fits = FleetFit.Load(TestData.PathOf("fixtures/fits-v1.json"), ModelCatalog.Default);
        var interior = fits.Find("170C-200V")!["lg"];
        Assert.Equal((8, 8, 4), (fits.Groups.Count, interior.UnitCount, interior.FailureCount));
        Near.Absolute(-31.63, interior.LogLikelihood, 0.005);
        Near.Relative(-128.8, interior.Parameters["p"], 1e-3);
        Near.Relative(0.00277, interior.StandardErrors["theta"], 2e-3);
        Near.Relative(1 / (1 + 5.3816933270680884e-06 * (500 + 125_000)), fits.Find("170C-350V")!["lg"].Distribution!.Survival(500), 1e-6);
        Assert.Equal((8, 64), (fits.Pooled.Fits.Count, fits.Pooled.Best!.UnitCount));
    }

    [Theory]
    [InlineData("\"version\":2", "\"version\":3", "format version 3")]
    [InlineData("\"weibull\"", "\"gompertz\"", "need the model 'gompertz'")]
    [InlineData("\"shape\"", "\"beta\"", "saved with the parameters beta, scale")]
    [InlineData("lgreliability-fits", "other", "not saved fits")]
    [InlineData("\"converged\"", "\"fine\"", "'fine' is no status")]
    [InlineData("\"coordinates\":[", "\"coordinates\":[1,", "finite coordinates")]
    [InlineData("\"coordinates\"", "\"place\"", "damaged")]
    [InlineData("\"criterion\"", "\"unit\":\"miles\",\"criterion\"", "'miles' is no unit of time")]
    [InlineData("\"ridge\":[", "\"ridge\":[null,", "damaged")]
    [InlineData("lg-limit", "lg-rim", "edge 'lg-rim'")]
    [InlineData("170C-250V", "170C-200V", "stands twice")]
    public void A_bad_file_names_the_cause(string from, string to, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Parse(Text(Fits).Replace(from, to))).Message);

    [Theory, InlineData(0), InlineData(700)]
    public void A_truncated_file_says_so(int length) =>
        Assert.Contains("cut short", Assert.Throws<InvalidDataException>(() => Parse(Text(Fits)[..length])).Message);

    [Fact]
    public async Task Saving_and_loading_work_on_streams_that_refuse_to_block()
    {
        using var stream = new AsyncOnlyStream();
        await Fits.SaveAsync(stream, TestContext.Current.CancellationToken);
        stream.Position = 0;
        Assert.Equal(Text(Fits), Text(await FleetFit.LoadAsync(stream, ModelCatalog.Default, TestContext.Current.CancellationToken)));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_no_other()
    {
        using var folder = new TempFolder();
        string path = folder.Write("fits.json", "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
            {
                stream.WriteByte(1);
                throw new IOException("The disk is full.");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
        Fits.Save(path);
        Assert.Equal(Text(Fits), File.ReadAllText(path));
    }

    [Fact]
    public void Shards_merge_into_the_fits_of_the_whole()
    {
        var rows = TestData.Observations("samples/capacitor.csv").OrderBy(row => row.Group).ToList();
        var whole = rows.ToFleet().Fit("lg");
        FleetFit[] shards = [Parse(Text(rows[..24].ToFleet().Fit("lg"))), rows[24..].ToFleet().Fit("lg")];
        Assert.Equal(Text(whole), Text(FleetFit.Merge(shards, pooled: whole)));
        Assert.Contains("largest of 2", FleetFit.Merge(shards).Pooled.Best!.Message);
        Assert.Contains("'170C-200V' stands in two", Assert.Throws<ArgumentException>(() => FleetFit.Merge([whole, shards[0]])).Message);
        Assert.Contains(
            "same models",
            Assert.Throws<ArgumentException>(() => FleetFit.Merge([shards[0], rows[24..].ToFleet().Fit("gamma")])).Message
        );
    }

    internal static FleetFit Parse(string json) => FleetFit.Load(new MemoryStream(Encoding.UTF8.GetBytes(json)), ModelCatalog.Default);

    /// <summary>Like Kestrel's bodies.</summary>
    private sealed class AsyncOnlyStream : MemoryStream
    {
        public override int Read(byte[] buffer, int offset, int count) => throw new InvalidOperationException();

        public override void Write(byte[] buffer, int offset, int count) => throw new InvalidOperationException();

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            byte[] bytes = new byte[buffer.Length];
            int count = base.Read(bytes, 0, bytes.Length);
            bytes.CopyTo(buffer);
            return new(count);
        }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            base.Write(buffer.ToArray(), 0, buffer.Length);
            return default;
        }
    }
}
