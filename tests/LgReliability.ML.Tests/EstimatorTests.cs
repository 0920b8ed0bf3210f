using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML.Tests;

public class EstimatorTests
{
    private static readonly LifetimeOptions Exponential = Units.ByModel with { Models = ["exponential"] };

    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void The_default_is_LG_per_group()
    {
        var data = Units.Capacitors().View();
        var scored = _ml
            .Transforms.FitLifetime(timeColumnName: "Time", eventColumnName: "Failed", groupColumnName: "Model")
            .Fit(data)
            .Transform(data);

        // The first row is 170C-200V at 439 hours. The paper's formulas, at the estimates in reference/fits.json.
        using var reference = System.Text.Json.JsonDocument.Parse(File.ReadAllText(TestData.PathOf("reference/fits.json")));
        var estimate = reference
            .RootElement.EnumerateArray()
            .Single(fit => $"{fit.GetProperty("group")} {fit.GetProperty("model")}" == "170C-200V lg")
            .GetProperty("parameters");
        double p = estimate.GetProperty("p").GetDouble(),
            theta = estimate.GetProperty("theta").GetDouble(),
            b = (1 + theta * 439 / (1 + theta)) * Math.Exp(-theta * 439);
        Near.Relative((1 - p) * b / (1 - p * b), scored.Column<double>("Survival")[0], 1e-6);
        Near.Relative(theta * theta * 440 / (theta * 440 + 1) / (1 - p * b), scored.Column<double>("Hazard")[0], 1e-5);
        Assert.All(scored.Column<string>("FitSource"), source => Assert.Equal("group", source));
    }

    [Theory]
    [InlineData(DataKind.Single, DataKind.Single, DataKind.Int32)]
    [InlineData(DataKind.Double, DataKind.Boolean, DataKind.String)]
    [InlineData(DataKind.Int32, DataKind.Int32, DataKind.Int64)]
    [InlineData(DataKind.Int64, DataKind.Double, DataKind.Single)]
    [InlineData(DataKind.Byte, DataKind.Byte, DataKind.UInt16)]
    [InlineData(DataKind.Int16, DataKind.SByte, DataKind.Boolean)]
    [InlineData(DataKind.UInt64, DataKind.UInt32, DataKind.Double)]
    public void Any_column_types_give_the_same_scores_and_the_promised_schema(DataKind time, DataKind failed, DataKind group)
    {
        using var folder = new TempFolder();
        var data = _ml.Data.LoadFromTextFile(
            folder.Write("units.tsv", "2\t1\t0\n6\t1\t0\n12\t0\t1\n"),
            [new("Time", time, 0), new("Failed", failed, 1), new("Model", group, 2)]
        );
        var scored = _ml.Transforms.FitLifetime(Exponential).Fit(data).Transform(data);
        Assert.Equal(time == DataKind.Single ? NumberDataViewType.Single : NumberDataViewType.Double, scored.Schema["Hazard"].Type);
        Assert.Equal(
            [0.25, 0.25, 0.1],
            time == DataKind.Single
                ? scored.Column<float>("Hazard").Select(x => Math.Round(x, 6))
                : scored.Column<double>("Hazard").Select(x => Math.Round(x, 12))
        );
        Assert.Equal(["group", "group", "pooled"], scored.Column<string>("FitSource"));

        // Append checks the promised shape against what the next estimator needs.
        if (time == DataKind.Single)
            _ml.Transforms.FitLifetime(Exponential).Append(_ml.Transforms.Concatenate("Both", "Time", "Survival")).Fit(data);
    }

    [Fact]
    public void Keys_and_several_columns_name_their_groups_by_value()
    {
        var data = _ml
            .Transforms.Conversion.MapValueToKey("Key", "Model")
            .Fit(Units.Capacitors().View())
            .Transform(Units.Capacitors().View());
        Assert.Equal("170C-200V", _ml.Transforms.FitLifetime("Time", "Failed", "Key").Fit(data).Fits.Groups[0].Name);
        var joined = _ml.Transforms.FitLifetime(Units.ByModel with { GroupColumnNames = ["Celsius", "Volts"] }).Fit(data).Fits;
        Assert.Equal((8, "170|200"), (joined.Groups.Count, joined.Groups[0].Name));
    }

    [Fact]
    public void Labels_that_hold_the_separator_stay_apart()
    {
        using var folder = new TempFolder();
        var data = _ml.Data.LoadFromTextFile(
            folder.Write("units.tsv", "1\ta|b\tc\n2\ta\tb|c\n"),
            [new("Time", DataKind.Double, 0), new("A", DataKind.String, 1), new("B", DataKind.String, 2)]
        );
        Assert.Equal(
            2,
            _ml.Transforms.FitLifetime(new LifetimeOptions { GroupColumnNames = ["A", "B"], Models = ["exponential"] })
                .Fit(data)
                .Fits.Groups.Count
        );
    }

    [Fact]
    public void Intervals_counts_and_entries_reach_the_fit()
    {
        using var folder = new TempFolder();
        string file = folder.Write("units.tsv", "NaN\t3\t4\t1\n3\tNaN\t6\t1\n");
        var data = _ml.Data.LoadFromTextFile(
            file,
            [new("L", DataKind.Double, 0), new("U", DataKind.Double, 1), new("N", DataKind.Int32, 2), new("E", DataKind.Single, 3)]
        );
        var options = new LifetimeOptions
        {
            TimeColumnName = "L",
            LowerColumnName = "L",
            UpperColumnName = "U",
            CountColumnName = "N",
            EntryColumnName = "E",
            Models = ["exponential"],
        };

        // 6 of 10 units survived the 2 hours from their entry.
        Near.Relative(-Math.Log(0.6) / 2, _ml.Transforms.FitLifetime(options).Fit(data).Fits.Pooled.Best!.Parameters["rate"], 1e-7);
    }

    [Fact]
    public void Further_columns_match_the_exponential_formulas()
    {
        var data = Units.Tiny().View();
        var scored = _ml
            .Transforms.FitLifetime(
                Exponential with
                {
                    FitModelColumnName = "M",
                    CumulativeHazardColumnName = "H",
                    DensityColumnName = "f",
                    SurvivalLowerColumnName = "S-",
                    SurvivalUpperColumnName = "S+",
                    HazardLowerColumnName = "h-",
                    HazardUpperColumnName = "h+",
                    FailureProbabilityColumnName = "P",
                    Horizon = 8,
                    MeanRemainingLifeColumnName = "mean",
                    MedianRemainingLifeColumnName = "median",
                }
            )
            .Fit(data)
            .Transform(data);
        double widening = Math.Exp(1.959963985 / Math.Sqrt(2));
        (string, double)[] expected =
        [
            ("H", 0.5),
            ("f", 0.25 * Math.Exp(-0.5)),
            ("S-", Math.Exp(-0.5 * widening)),
            ("S+", Math.Exp(-0.5 / widening)),
            ("h-", 0.25 / widening),
            ("h+", 0.25 * widening),
            ("P", 1 - Math.Exp(-2)),
            ("mean", 4),
            ("median", 4 * Math.Log(2)),
        ];
        Assert.All(expected, want => Near.Relative(want.Item2, scored.Column<double>(want.Item1)[0], 1e-7, want.Item1));
        Assert.Equal("exponential", scored.Column<string>("M")[0]);
    }

    [Theory, InlineData(Criterion.Aic, "gamma"), InlineData(Criterion.Bic, "lindley")]
    public void The_best_of_several_models_follows_the_criterion(Criterion criterion, string winner)
    {
        // On the bank data the reference has −2 ln L of 634.6 for gamma and 638.1 for Lindley, with one parameter fewer.
        var data = TestData.Rows("samples/bank-waiting.csv").Select(row => new Unit { Time = TestData.Number(row["time"]) }).View();
        var options = new LifetimeOptions
        {
            Models = ["lindley", "gamma"],
            Fitting = new() { Criterion = criterion },
            FitModelColumnName = "M",
        };
        Assert.Equal(winner, _ml.Transforms.FitLifetime(options).Fit(data).Transform(data).Column<string>("M")[0]);
    }

    [Fact]
    public void An_unseen_group_follows_the_policy_and_a_missing_time_gives_NaN()
    {
        IDataView Score(UnseenGroupPolicy policy) =>
            _ml
                .Transforms.FitLifetime(Exponential with { UnseenGroup = policy })
                .Fit(Units.Tiny().View())
                .Transform(
                    new Unit[]
                    {
                        new() { Model = "z", Time = 10 },
                        new() { Model = "a", Time = double.NaN },
                    }.View()
                );
        Assert.Equal([Math.Exp(-1), double.NaN], Score(UnseenGroupPolicy.Pooled).Column<double>("Survival"), (a, b) =>
            a.Equals(b) || Math.Abs(a - b) < 1e-12
        );
        Assert.Equal([double.NaN, double.NaN], Score(UnseenGroupPolicy.NaN).Column<double>("Hazard"));
        Assert.Equal(["none", "group"], Score(UnseenGroupPolicy.NaN).Column<string>("FitSource"));
        Assert.Contains(
            "'z'",
            Assert.Throws<InvalidOperationException>(() => Score(UnseenGroupPolicy.Throw).Column<double>("Hazard")).Message
        );
    }

    [Fact]
    public void Partial_pooling_is_named_as_the_source()
    {
        var options = Units.ByModel with
        {
            Models = ["weibull"],
            Fitting = new() { Pooling = Pooling.Partial },
        };
        string[] sources = _ml
            .Transforms.FitLifetime(options)
            .Fit(Units.Capacitors().View())
            .Transform(Units.ToScore().View())
            .Column<string>("FitSource");
        Assert.Equal(["partial", "pooled", "partial"], sources[^3..]);
    }

    [Theory, InlineData(-3, 1, "'Time', has the value -3"), InlineData(double.NaN, 1, "'Time', has the value NaN")]
    [InlineData(double.PositiveInfinity, 0, "'Time', has the value Infinity"), InlineData(3, 2, "'Batch', has the value 2")]
    public void A_bad_value_stops_the_fit_with_row_column_and_value(double time, int failed, string message)
    {
        var data = new Unit[]
        {
            new() { Time = 1, Batch = 1 },
            new() { Time = time, Batch = failed },
        }.View();
        Assert.Contains(
            $"Row 2, column {message}",
            Assert.Throws<InvalidDataException>(() => _ml.Transforms.FitLifetime("Time", "Batch").Fit(data)).Message
        );
    }

    [Theory]
    [InlineData("Hours", "Failed", "Model", "time column 'Hours' is missing")]
    [InlineData("Model", "Failed", "Model", "time column 'Model' must be a number")]
    [InlineData("Time", "Model", "Model", "event column 'Model' must be")]
    [InlineData("Time", "Failed", "Make", "group column 'Make' is missing")]
    public void A_missing_or_mistyped_column_is_refused_by_name(string time, string failed, string group, string message)
    {
        // A chain asks each estimator for its output schema before it fits any.
        var estimator = _ml.Transforms.FitLifetime(time, failed, group);
        var unread = Enumerable.Range(0, 1).Select(Unit (_) => throw new InvalidOperationException()).View();
        Assert.Contains(
            message,
            Assert
                .Throws<ArgumentOutOfRangeException>(() => _ml.Transforms.NormalizeMinMax("N", "Time").Append(estimator).Fit(unread))
                .Message
        );
        Assert.Contains(message, Assert.Throws<ArgumentOutOfRangeException>(() => estimator.Fit(unread)).Message);
    }

    [Fact]
    public void Scoring_needs_only_time_and_a_group_of_the_same_type()
    {
        var transformer = _ml.Transforms.FitLifetime(Exponential).Fit(Units.Tiny().View());
        IDataView Changed(IEstimator<ITransformer> change) => change.Fit(Units.Tiny().View()).Transform(Units.Tiny().View());
        Assert.Equal(3, transformer.Transform(Changed(_ml.Transforms.SelectColumns("Time", "Model"))).Column<double>("Survival").Length);
        Assert.Contains(
            "'Model' must be Text",
            Assert
                .Throws<ArgumentOutOfRangeException>(() =>
                    transformer.GetOutputSchema(Changed(_ml.Transforms.CopyColumns("Model", "Batch")).Schema)
                )
                .Message
        );
        Assert.Throws<InvalidDataException>(() =>
            transformer.Transform(new Unit[] { new() { Time = -1 } }.View()).Column<double>("Survival")
        );
    }

    [Fact]
    public void Contradictory_options_and_hopeless_data_are_refused()
    {
        Assert.Contains("weibull", Assert.Throws<ArgumentException>(() => _ml.Transforms.FitLifetime(model: "wiebull")).Message);
        Assert.Throws<ArgumentException>(() => _ml.Transforms.FitLifetime(survivalColumnName: "Hazard"));
        Assert.Throws<ArgumentException>(() => _ml.Transforms.FitLifetime(new LifetimeOptions { FailureProbabilityColumnName = "P" }));
        Assert.Contains(
            "no unit has failed",
            Assert.Throws<InvalidOperationException>(() => _ml.Transforms.FitLifetime(Exponential).Fit(Units.Tiny()[2..].View())).Message
        );
    }

    [Fact]
    public void Fitting_reads_once_reports_progress_and_can_be_cancelled()
    {
        int reads = 0;
        var progress = new LastReport();
        _ml.Transforms.FitLifetime(Units.ByModel with { Fitting = new() { Progress = progress } })
            .Fit(Units.Capacitors().Where(_ => ++reads > 0).View());
        Assert.Equal((64, 1), (reads, progress.Shares.Max()));
        Assert.Throws<OperationCanceledException>(() =>
            _ml.Transforms.FitLifetime(Units.ByModel with { CancellationToken = new(canceled: true) }).Fit(Units.Capacitors().View())
        );
    }

    [Fact]
    public void The_fits_are_available_as_data()
    {
        var view = _ml.Transforms.FitLifetime(Exponential).Fit(Units.Tiny().View()).GetFitsView();
        Assert.Equal(["converged", "no-estimate", "converged"], view.Column<string>("Status"));
        Assert.Equal([false, false, true], view.Column<bool>("IsPooled"));
        Assert.Equal([0.25, double.NaN, 0.1], view.Column<double[]>("Parameters").Select(values => Math.Round(values[0], 12)));
    }

    private sealed class LastReport : IProgress<double>
    {
        public System.Collections.Concurrent.ConcurrentBag<double> Shares { get; } = [];

        public void Report(double value) => Shares.Add(value);
    }
}
