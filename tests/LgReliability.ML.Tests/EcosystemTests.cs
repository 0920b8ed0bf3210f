using Microsoft.Data.Analysis;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.ML;
using Microsoft.ML;

namespace LgReliability.ML.Tests;

/// <summary>The rest of ML.NET, with the transformer in it. The exponential's survival at t in group a is exp(−t/4).</summary>
public class EcosystemTests
{
    private static readonly LifetimeOptions Exponential = Units.ByModel with { Models = ["exponential"] };

    private readonly MLContext _ml = new(seed: 1);

    private LifetimeTransformer Tiny => _ml.Transforms.FitLifetime(Exponential).Fit(Units.Tiny().View());

    [Fact]
    public void PredictionEngine_scores_each_row_afresh()
    {
        using var engine = _ml.Model.CreatePredictionEngine<Unit, Scored>(Tiny);
        Near.Relative(Math.Exp(-1), engine.Predict(new() { Model = "a", Time = 4 }).Survival, 1e-12);
        Near.Relative(Math.Exp(-2), engine.Predict(new() { Model = "a", Time = 8 }).Survival, 1e-12);
        Assert.Equal("pooled", engine.Predict(new() { Model = "z", Time = 8 }).FitSource);
    }

    [Fact]
    public void PredictionEnginePool_serves_a_saved_model_to_many_threads()
    {
        using var folder = new TempFolder();
        _ml.Model.Save(Tiny, Units.Tiny().View().Schema, folder["model.zip"]);
        var services = new ServiceCollection();
        services.AddPredictionEnginePool<Unit, Scored>().FromFile(folder["model.zip"]);
        using var provider = services.BuildServiceProvider();
        var pool = provider.GetRequiredService<PredictionEnginePool<Unit, Scored>>();
        pool.Predict(new Unit());
        Parallel.For(0, 200, time =>
            Near.Relative(Math.Exp(-time / 4.0), pool.Predict(new Unit { Model = "a", Time = time }).Survival, 1e-12)
        );
    }

    [Fact]
    public void Preview_shows_the_new_columns()
    {
        var row = _ml.Transforms.FitLifetime(Exponential).Preview(Units.Tiny().View()).RowView[0].Values.ToDictionary();
        Near.Relative(Math.Exp(-0.5), (double)row["Survival"], 1e-12);
    }

    [Fact]
    public void DataFrame_works_as_input_and_output()
    {
        var frame = new DataFrame(
            new StringDataFrameColumn("Model", ["a", "a"]),
            new DoubleDataFrameColumn("Time", [2.0, 6.0]),
            new BooleanDataFrameColumn("Failed", [true, true])
        );
        Near.Relative(
            Math.Exp(-1.5),
            (double)_ml.Transforms.FitLifetime(Exponential).Fit(frame).Transform(frame).ToDataFrame()["Survival"][1],
            1e-12
        );
    }

    [Theory, InlineData(null), InlineData("Model")]
    public void CrossValidate_has_finite_features_even_when_every_test_group_is_unseen(string? splitBy)
    {
        var pipeline = _ml
            .Transforms.Conversion.ConvertType([new("Time"), new("Label", "Time")])
            .Append(_ml.Transforms.FitLifetime("Time", "Failed", "Model", "weibull"))
            .Append(_ml.Transforms.Concatenate("Features", "Survival"))
            .Append(_ml.Regression.Trainers.OnlineGradientDescent());
        var folds = _ml.Regression.CrossValidate(Units.Capacitors().View(), pipeline, numberOfFolds: 2, samplingKeyColumnName: splitBy);
        Assert.Equal(64, folds.Sum(fold => fold.ScoredHoldOutSet.Column<float>("Survival").Count(float.IsFinite)));
        Assert.All(folds, fold => Assert.InRange(fold.Metrics.MeanAbsoluteError, 1, 1e4));
    }

    [Fact]
    public void Parallel_cursors_share_out_the_rows()
    {
        var cached = _ml.Data.Cache(Enumerable.Range(0, 5000).Select(i => new Unit { Model = "a", Time = i / 100.0 }).View());
        var scored = Tiny.Transform(cached);
        var cursors = scored.GetRowCursorSet([scored.Schema["Survival"]], 4);
        double total = cursors
            .AsParallel()
            .Sum(cursor =>
            {
                using (cursor)
                {
                    var getter = cursor.GetGetter<double>(scored.Schema["Survival"]);
                    double sum = 0,
                        value = 0;
                    for (; cursor.MoveNext(); sum += value)
                        getter(ref value);
                    return sum;
                }
            });
        Assert.True(cursors.Length > 1);
        Near.Relative((1 - Math.Exp(-12.5)) / (1 - Math.Exp(-1 / 400.0)), total, 1e-10);
    }

    [Fact]
    public void Only_requested_columns_are_computed()
    {
        var counting = new Counting();
        using var catalog = new ModelCatalog([counting]);
        var scored = _ml
            .Transforms.FitLifetime(Units.ByModel with { Models = ["counting"], Catalog = catalog, MeanRemainingLifeColumnName = "Left" })
            .Fit(Units.Tiny().View())
            .Transform(Units.Tiny().View());
        counting.Calls = 0;
        scored.Column<string>("FitSource");
        scored.Column<double>("Time");
        Assert.Equal(0, counting.Calls);
        scored.Column<double>("Survival");
        Assert.Equal(3, counting.Calls);

        using var cursor = scored.GetRowCursor([scored.Schema["FitSource"]]);
        Assert.False(cursor.IsColumnActive(scored.Schema["Time"]) || cursor.IsColumnActive(scored.Schema["Survival"]));
    }

    [Fact]
    public void Scoring_allocates_nothing_per_row()
    {
        var data = Enumerable.Repeat(Units.Capacitors(), 200).SelectMany(units => units).ToArray().View();
        var scored = _ml.Transforms.FitLifetime(Units.ByModel with { GroupColumnNames = ["Model", "Volts"] }).Fit(data).Transform(data);
        using var cursor = scored.GetRowCursor([scored.Schema["Survival"]]);
        var getter = cursor.GetGetter<double>(scored.Schema["Survival"]);
        long AllocatedOver(int rows)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (double value = 0; rows-- > 0 && cursor.MoveNext();)
                getter(ref value);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        AllocatedOver(100);
        Assert.InRange(AllocatedOver(10_000), 0, 9_999);
    }

    private sealed class Counting : IDistributionModel
    {
        private int _calls;

        public int Calls
        {
            get => _calls;
            set => _calls = value;
        }

        public string Name => "counting";

        public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate")];

        public double LogSurvival(double time, ParameterValues values)
        {
            Interlocked.Increment(ref _calls);
            return -values[0] * time;
        }

        public double LogHazard(double time, ParameterValues values) => Math.Log(values[0]);

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
            [
                [1],
            ];
    }
}
