using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML.Tests;

/// <summary>The transformer among others, as it was fitted, as the stock loader gives it, and restored.</summary>
public class PipelineTests
{
    private static readonly LifetimeOptions Exponential = Units.ByModel with { Models = ["exponential"] };

    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Restoring_keeps_the_links_before_and_after()
    {
        var data = Units.Tiny().View();
        var loaded = (TransformerChain<ITransformer>)_ml.Reloaded(_ml.Transforms.FitLifetime(Exponential).Fit(data));
        var before = _ml.Transforms.CopyColumns("Before", "Time").Fit(data);
        var after = _ml.Transforms.Concatenate("Features", "Survival").Fit(loaded.Transform(data));
        ITransformer[] chains =
        [
            loaded.Append<ITransformer>(before).Append<ITransformer>(after),
            loaded.Append(before, TransformerScope.Scoring).Append(after),
            before.Append(((ITransformer)loaded).Append(after)),
            new TransformerChain<ITransformer>([before, .. loaded, .. loaded, after]),
        ];
        static IEnumerable<ITransformer> Leaves(ITransformer link) => link is IEnumerable<ITransformer> chain ? chain.SelectMany(Leaves) : [link];
        Assert.All(chains, chain =>
        {
            var restored = _ml.Model.RestoreLifetime(chain);
            Assert.Equal([before, after], Leaves(restored).Where(link => link is not LifetimeTransformer));
            Near.Relative(Math.Exp(-0.5), restored.Transform(data).Column<double[]>("Features")[0][0], 1e-12);
        });
        var scoped = (TransformerChain<ITransformer>)_ml.Model.RestoreLifetime(chains[1]);
        Assert.DoesNotContain(before, scoped.GetModelFor(TransformerScope.Training));
    }

    [Theory, InlineData("Key"), InlineData("Batch", "Key"), InlineData("Key", "Batch")]
    public void A_missing_key_is_no_seen_group_even_where_training_had_blanks(params string[] groups)
    {
        var training = Units.Tiny().Append(new() { Model = "", Time = 100, Failed = true }).View();
        var fresh = new Unit[] { new() { Model = "a" }, new() { Model = "z" }, new() { Model = "" } }.View();
        IEnumerable<IDataView> Scored(UnseenGroupPolicy policy) =>
            _ml.EveryForm(
                    _ml.Transforms.Conversion.MapValueToKey("Key", "Model")
                        .Append(_ml.Transforms.FitLifetime(Exponential with { GroupColumnNames = groups, UnseenGroup = policy }))
                        .Fit(training)
                )
                .Select(model => model.Transform(fresh));
        Assert.All(Scored(UnseenGroupPolicy.Pooled), view => Assert.Equal(["group", "pooled", "pooled"], view.Column<string>("FitSource")));
        Assert.All(Scored(UnseenGroupPolicy.Throw), view => Assert.Contains("'Key' has a missing key", Refusal(() => view.Column<double>("Hazard"))));
    }

    [Fact]
    public void A_wide_hash_with_its_values_stays_sparse()
    {
        var data = Units.Tiny().View();
        var hashed = _ml.Transforms.Conversion.Hash("Key", "Model", numberOfBits: 24, maximumNumberOfInverts: 1).Fit(data).Transform(data);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var fits = _ml.Transforms.FitLifetime("Time", "Failed", "Key", "exponential").Fit(hashed).Fits;
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 24);
        Assert.Equal(["a", "b"], fits.Groups.Select(group => group.Name));
    }

    [Fact]
    public void Single_scores_from_an_integer_time_suit_a_trainer()
    {
        var data = Units.Capacitors().View();
        var model = _ml
            .Transforms.FitLifetime(Exponential with { TimeColumnName = "Volts", OutputType = DataKind.Single })
            .Append(_ml.Transforms.Concatenate("Features", "Survival", "Hazard"))
            .Append(_ml.BinaryClassification.Trainers.SdcaLogisticRegression("Failed", maximumNumberOfIterations: 2))
            .Fit(data);
        Assert.All(_ml.EveryForm(model), form => Assert.Equal(64, form.Transform(data).Column<float>("Score").Count(float.IsFinite)));
        Assert.Throws<ArgumentException>(() => _ml.Transforms.FitLifetime(Exponential with { OutputType = DataKind.Int32 }));
    }

    [Fact]
    public void A_boundary_fit_has_the_same_real_bounds_in_every_form()
    {
        var model = _ml
            .Transforms.FitLifetime(Units.ByModel with { SurvivalLowerColumnName = "Low", SurvivalUpperColumnName = "High" })
            .Fit(Units.Capacitors().View());
        var row = new Unit[] { new() { Model = "170C-350V", Time = 500 } }.View();
        var fit = model.Fits.Find("170C-350V")!.Best!;
        var (low, high) = Assert.Single(
            _ml.EveryForm(model).Select(form => (form.Transform(row).Column<double>("Low")[0], form.Transform(row).Column<double>("High")[0])).Distinct()
        );
        Assert.Equal(FitStatus.Boundary, fit.Status);
        Assert.InRange(fit.Distribution!.Survival(500), low, high);
        var ridge = fit.SurvivalInterval(500, method: IntervalMethod.Ridge);
        Assert.Equal((ridge.Lower, ridge.Upper), (low, high));
    }

    [Theory, InlineData("Model", "Batch"), InlineData("Batch", "Time"), InlineData("Time", "Model"), InlineData("Failed", "Model"), InlineData("Key", "Model")]
    public void A_group_of_another_type_is_refused_under_its_own_name(string trained, string given)
    {
        var data = _ml.Transforms.Conversion.MapValueToKey("Key", "Model").Fit(Units.Tiny().View()).Transform(Units.Tiny().View());
        IDataView GroupedBy(string column) => _ml.Transforms.CopyColumns("Mine", column).Fit(data).Transform(data);
        Assert.All(_ml.EveryForm(_ml.Transforms.FitLifetime("Time", "Failed", "Mine", "exponential").Fit(GroupedBy(trained))), form =>
        {
            string message = Refusal(() => form.Transform(GroupedBy(given)));
            Assert.Contains("'Mine'", message);
            Assert.DoesNotContain("LgReliability.", message);
        });
    }

    [Fact]
    public void An_infinite_time_is_refused_with_its_place_where_a_score_has_no_limit()
    {
        var model = _ml.Transforms.FitLifetime(Exponential with { MeanRemainingLifeColumnName = "Left" }).Fit(Units.Tiny().View());
        var rows = new Unit[] { new(), new() { Time = double.PositiveInfinity } }.View();
        Assert.Equal([1, 0], model.Transform(rows).Column<double>("Survival"));
        Assert.Contains("Row 2, column 'Time', has the value Infinity", Refusal(() => model.Transform(rows).Column<double>("Left")));
        Assert.Contains("'Time' has the value Infinity", Refusal(() => _ml.Reloaded(model).Transform(rows).Column<double>("Left")));
    }

    [Fact]
    public void Fits_in_days_score_ages_in_hours()
    {
        var fits = _ml.Transforms.FitLifetime(Exponential with { Unit = TimeUnit.Days }).Fit(Units.Tiny().View()).Fits;
        var options = Exponential with
        {
            Unit = TimeUnit.Hours,
            DensityColumnName = "f",
            HazardUpperColumnName = "h+",
            FailureProbabilityColumnName = "P",
            Horizon = 96,
            MeanRemainingLifeColumnName = "mean",
        };
        var row = new Unit[] { new() { Model = "a", Time = 48 } }.View();

        // The mean life is 4 days, or 96 hours, from 2 failures.
        (string Name, double Value)[] expected =
        [
            ("Survival", Math.Exp(-0.5)),
            ("Hazard", 1 / 96.0),
            ("f", Math.Exp(-0.5) / 96),
            ("h+", Math.Exp(1.959963985 / Math.Sqrt(2)) / 96),
            ("P", 1 - Math.Exp(-1)),
            ("mean", 96),
        ];
        foreach (var form in _ml.EveryForm(_ml.Transforms.ScoreLifetime(fits, options).Fit(row)))
            Assert.All(expected, want => Near.Relative(want.Value, form.Transform(row).Column<double>(want.Name)[0], 1e-7, want.Name));
    }

    private static string Refusal(Func<object> score) => Assert.ThrowsAny<Exception>(score).GetBaseException().Message;
}
