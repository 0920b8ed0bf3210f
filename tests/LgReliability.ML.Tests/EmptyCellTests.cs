using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML.Tests;

/// <summary>ML.NET's loader puts 0 in an empty cell unless it is told otherwise.</summary>
public sealed class EmptyCellTests : IDisposable
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_substituted_time_is_warned_of_even_after_saving()
    {
        var model = Fit("a,,1", asNaN: false);
        Assert.All(
            [model, (LifetimeTransformer)_ml.Model.RestoreLifetime(_ml.Reloaded(model))],
            form => Assert.Contains("1 unit failed at an age of exactly 0, in 'a'", Assert.Single(form.GetWarnings(TestContext.Current.CancellationToken)))
        );
        Assert.Empty(Fit("a,3,1", asNaN: false).GetWarnings(TestContext.Current.CancellationToken));
    }

    [Theory, InlineData("a,,1", "Time"), InlineData("a,3,", "Failed")]
    public void The_way_that_the_manual_loads_refuses_an_empty_cell(string row, string column) =>
        Assert.Contains($"Row 2, column '{column}'", Assert.Throws<InvalidDataException>(() => Fit(row, asNaN: true)).Message);

    private LifetimeTransformer Fit(string secondRow, bool asNaN)
    {
        var options = new TextLoader.Options
        {
            Columns = [new("Model", DataKind.String, 0), new("Time", DataKind.Single, 1), new("Failed", DataKind.Single, 2)],
            Separators = [','],
            MissingRealsAsNaNs = asNaN,
        };
        var data = _ml.Data.LoadFromTextFile(_folder.Write("units.csv", $"a,2,1\n{secondRow}\na,6,0\n"), options);
        return _ml.Transforms.FitLifetime("Time", "Failed", "Model", "exponential").Fit(data);
    }
}
