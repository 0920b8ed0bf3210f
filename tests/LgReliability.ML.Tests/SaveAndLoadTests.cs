using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML.Tests;

public sealed class SaveAndLoadTests : IDisposable
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_kind_of_group_column_survives_in_one_chain_in_a_fresh_process()
    {
        var convert = _ml.Transforms.Conversion;
        IEstimator<ITransformer> pipeline = convert
            .ConvertType([new("SingleTime", "Time"), new("Single", "Batch"), new("Label", "Volts")])
            .Append(convert.ConvertType("Double", "Batch", DataKind.Double))
            .Append(convert.ConvertType("Text", "Batch", DataKind.String))
            .Append(convert.ConvertType("Unsigned", "Text", DataKind.UInt16))
            .Append(convert.ConvertType("Small", "Batch", DataKind.SByte))
            .Append(convert.MapValueToKey([new("TextKey", "Model"), new("NumberKey", "Batch")]))
            .Append(convert.Hash("HashKey", "Model"));
        string[][] groupings =
        [
            [],
            ["Model"],
            ["Celsius"],
            ["Single"],
            ["Double"],
            ["Unsigned"],
            ["Small"],
            ["Failed"],
            ["TextKey"],
            ["NumberKey"],
            ["HashKey"],
            ["Celsius", "Volts", "TextKey"],
        ];
        foreach (var (i, groups) in groupings.Index())
        {
            pipeline = pipeline.Append(
                _ml.Transforms.FitLifetime(
                    Units.ByModel with
                    {
                        TimeColumnName = i % 2 == 0 ? "SingleTime" : "Time",
                        GroupColumnNames = groups,
                        SurvivalColumnName = $"S{i}",
                        HazardColumnName = $"h{i}",
                        FitSourceColumnName = $"Source{i}",
                    }
                )
            );
        }

        HoldsAfterSaving(
            pipeline
                .Append(_ml.Transforms.Concatenate("Features", "S0", "S2", "h8"))
                .Append(_ml.Regression.Trainers.OnlineGradientDescent())
        );
    }

    [Theory, InlineData(Pooling.None, "lg,el"), InlineData(Pooling.Partial, "lg,weibull"), InlineData(Pooling.None, "auto")]
    public void Every_output_and_option_survives(Pooling pooling, string models) =>
        HoldsAfterSaving(
            _ml.Transforms.FitLifetime(
                Units.ByModel with
                {
                    Models = models.Split(','),
                    Fitting = new() { Pooling = pooling },
                    UnseenGroup = UnseenGroupPolicy.NaN,
                    SurvivalColumnName = "Time",
                    FitModelColumnName = "M",
                    CumulativeHazardColumnName = "H",
                    DensityColumnName = "f",
                    SurvivalLowerColumnName = "S-",
                    SurvivalUpperColumnName = "S+",
                    HazardLowerColumnName = "h-",
                    HazardUpperColumnName = "h+",
                    Level = 0.8,
                    FailureProbabilityColumnName = "P",
                    Horizon = 100,
                    MeanRemainingLifeColumnName = "mean",
                    MedianRemainingLifeColumnName = "median",
                }
            )
        );

    [Fact]
    public void A_model_from_an_outside_plugin_survives_and_is_missed_by_name()
    {
        string plugins = TestData.Built("samples/Gompertz");
        using var catalog = ModelCatalog.Load(plugins);
        HoldsAfterSaving(_ml.Transforms.FitLifetime(Units.ByModel with { Models = ["gompertz"], Catalog = catalog }), catalog, plugins);
        var loaded = _ml.Model.Load(_folder["model.zip"], out _);
        Assert.Contains("'gompertz'", Assert.Throws<InvalidDataException>(() => _ml.Model.RestoreLifetime(loaded)).Message);
    }

    [Fact]
    public void Restoring_keeps_the_fits_and_the_scopes_and_can_be_saved_again()
    {
        var data = Units.Capacitors().View();
        var model = new EstimatorChain<ITransformer>()
            .Append(_ml.Transforms.CopyColumns("Copy", "Time"), TransformerScope.TrainTest)
            .Append(_ml.Transforms.FitLifetime(Units.ByModel))
            .Fit(data);
        ITransformer again = model;
        for (int i = 0; i < 2; i++)
        {
            _ml.Model.Save(again, data.Schema, _folder["model.zip"]);
            again = _ml.Model.RestoreLifetime(_ml.Model.Load(_folder["model.zip"], out _));
        }

        var restored = Assert.IsType<LifetimeTransformer>(
            Assert.Single(((TransformerChain<ITransformer>)again).GetModelFor(TransformerScope.Scoring))
        );
        Assert.Equal(model.LastTransformer.Fits.Groups[0].Best!.GetCovariance(), restored.Fits.Groups[0].Best!.GetCovariance());
        Assert.Equal(FitStatus.Boundary, restored.Fits.Find("170C-350V")!.Best!.Status);
    }

    [Fact]
    public void The_version_1_fixture_opens_whole()
    {
        var loaded = _ml.Model.Load(TestData.PathOf("fixtures/model-v1.zip"), out _);
        var restored = _ml.Model.RestoreLifetime(loaded);
        var data = new Unit[]
        {
            new()
            {
                Model = "170C-350V",
                Celsius = 170,
                Volts = 350,
                Time = 500,
            },
            new() { Model = "new", Time = 500 },
        }.View();
        foreach (var model in new[] { loaded, restored })
        {
            // The limit law, with the c of reference/fits.json: once by name, and once by a number and a key.
            Near.Relative(1 / (1 + 5.3816933270680884e-06 * (500 + 125_000)), model.Transform(data).Column<double>("Survival")[0], 1e-6);
            Near.Relative(1 / (1 + 5.3816933270680884e-06 * (500 + 125_000)), model.Transform(data).Column<double>("Joined")[0], 1e-6);
            Assert.Equal(["group", "pooled"], model.Transform(data).Column<string>("FitSource"));
        }

        Near.Relative(
            346.0,
            ((IEnumerable<ITransformer>)restored).OfType<LifetimeTransformer>().First().Fits.Groups[0].Best!.StandardErrors["p"],
            2e-3
        );
    }

    private void HoldsAfterSaving(IEstimator<ITransformer> pipeline, ModelCatalog? catalog = null, string? plugins = null)
    {
        var (training, fresh) = (Units.Capacitors().View(), Units.ToScore().View());
        var model = pipeline.Fit(training);
        string[] expected = model.Transform(fresh).Cells();
        _ml.Model.Save(model, training.Schema, _folder["model.zip"]);
        using (var input = File.Create(_folder["input.idv"]))
            _ml.Data.SaveAsBinary(fresh, input);

        string program = Path.Combine(TestData.Built("tests/LgReliability.FreshProcess"), "LgReliability.FreshProcess.dll");
        var outcome = ChildProcess.Run(
            "dotnet",
            [program, _folder["model.zip"], _folder["input.idv"], _folder["output.idv"], .. plugins is null ? [] : new[] { plugins }]
        );
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Equal(expected, _ml.Data.LoadFromBinary(_folder["output.idv"]).Cells());
        Assert.Equal(expected, _ml.Model.RestoreLifetime(_ml.Model.Load(_folder["model.zip"], out _), catalog).Transform(fresh).Cells());
    }
}
