using Microsoft.ML;

namespace LgReliability.ML.Tests;

public class CancellationTests
{
    [Theory, InlineData(0.1), InlineData(0.9)]
    public void A_fit_cancelled_inside_a_group_or_the_pooled_fit_throws_and_gives_no_model(double shareOfTheWork)
    {
        var ml = new MLContext(seed: 1);
        var data = ml.Data.LoadFromEnumerable(Enumerable.Range(1, 2000).Select(i => new Row { Time = Math.Sqrt(i), Kind = $"{i % 2}" }));
        void Fit(Tripwire model, CancellationToken token) =>
            ml.Transforms.FitLifetime(
                    new LifetimeOptions
                    {
                        TimeColumnName = nameof(Row.Time),
                        GroupColumnNames = [nameof(Row.Kind)],
                        Models = [model.Name],
                        Catalog = new([model]),
                        CancellationToken = token,
                    }
                )
                .Fit(data);

        // The groups take about the first half of the calls, and the pooled fit the second.
        Tripwire counter = new(),
            model = new();
        Fit(counter, CancellationToken.None);
        using var source = model.CancelAfter((long)(shareOfTheWork * counter.Calls));
        Assert.ThrowsAny<OperationCanceledException>(() => Fit(model, source.Token));
        Assert.InRange(model.CallsAfterCancelling, 0, 10);
    }

    private sealed class Row
    {
        public double Time { get; set; }

        public string Kind { get; set; } = "";
    }
}
