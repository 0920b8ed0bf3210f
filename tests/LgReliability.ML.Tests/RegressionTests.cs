using System.Text.Json;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML.Tests;

/// <summary>Expected values are from R: survreg, concordance, and the Brier score written out over survfit.</summary>
public class RegressionTests
{
    private static readonly LifetimeOptions Weibull = new()
    {
        EventColumnName = "Failed",
        FeatureColumnName = "Features",
        Models = ["weibull"],
    };

    private readonly MLContext _ml = new(1);

    private static List<Part> Parts =>
        [
            .. Units
                .Capacitors()
                .Select((unit, i) => new Part
                {
                    Time = unit.Time,
                    Failed = unit.Failed,
                    Celsius = unit.Celsius,
                    Volts = unit.Volts,
                    Supply = $"{unit.Volts}V",
                    Units = 1 + (i + 1) % 3,
                    Entry = (i + 1) % 4 == 0 ? Math.Floor(0.6 * unit.Time) : 0,
                }),
        ];

    private IDataView Data => View(Parts);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Full_one_hot_features_give_the_fit_of_survreg_in_every_form(bool normalizes)
    {
        IEstimator<ITransformer> features = normalizes ? Features().Append(_ml.Transforms.NormalizeMeanVariance("Features")) : Features();
        var model = features.Append(_ml.Transforms.FitLifetime(Weibull with { SurvivalLowerColumnName = "Lower" })).Fit(Data);
        var coefficients = model.LastTransformer.Fits.Pooled.Best!.Regression!.Coefficients;
        Assert.Equal(["Celsius", "Hot.250V", "Hot.300V", "Hot.350V"], coefficients.Keys);
        if (!normalizes)
            Near.Relative(-0.9106944889772, coefficients["Hot.300V"], 1e-6);
        Assert.All(_ml.EveryForm(model), form =>
        {
            Assert.Equal(model.Transform(Data).Cells(), form.Transform(Data).Cells());
            var prediction = _ml.Model.CreatePredictionEngine<Part, Prediction>(form).Predict(Parts[0]);
            Near.Relative(1477.65044031, prediction.MedianLife, 1e-5);
            Near.Relative(0.982425492929, prediction.Survival, 1e-6);
        });
    }

    [Fact]
    public void Named_covariates_score_as_the_library_does_in_every_form()
    {
        var options = Weibull with
        {
            FeatureColumnName = null,
            Covariates = [Covariate.Parse("arrhenius:Celsius"), Covariate.Parse("log:Volts")],
            HazardUpperColumnName = "Upper",
            FailureProbabilityColumnName = "Risk",
            Horizon = 100,
            MeanRemainingLifeColumnName = "Left",
        };
        var model = _ml.Transforms.FitLifetime(options).Fit(Data);
        var (fit, age) = (model.Fits.Pooled.Best!.At(170, 200), Parts[0].Time);
        Assert.All(_ml.EveryForm(model), form =>
        {
            var scored = form.Transform(Data);
            Near.Relative(1365.53468191, scored.Column<double>("MedianLife")[0], 1e-6);
            Near.Relative(fit.Distribution!.Hazard(age), scored.Column<double>("Hazard")[0], 1e-12);
            Near.Relative(fit.HazardInterval(age).Upper, scored.Column<double>("Upper")[0], 1e-12);
            Near.Relative(fit.Distribution.FailureProbability(age, 100), scored.Column<double>("Risk")[0], 1e-9);
            Near.Relative(fit.Distribution.MeanResidualLife(age), scored.Column<double>("Left")[0], 1e-8);
        });

        var byLevel = _ml
            .Transforms.FitLifetime(options with { Covariates = [Covariate.Parse("category:Supply"), new("Celsius")] })
            .Fit(Data);
        Assert.All(_ml.EveryForm(byLevel), form =>
            Near.Relative(1477.65044031, form.Transform(Data).Column<double>("MedianLife")[0], 1e-6)
        );
    }

    [Fact]
    public void Sparse_features_without_names_and_a_penalty_work()
    {
        var rows = Parts.Select(part => new Sparse { Time = part.Time, Failed = part.Failed, Features = new(200, 1, [part.Volts], [150]) });
        var data = _ml.Data.LoadFromEnumerable(rows);
        string refusal = Assert.Throws<InvalidOperationException>(() => _ml.Transforms.FitLifetime(Weibull).Fit(data)).Message;
        Assert.Contains("'Features[0]' is the same for every unit", refusal);
        Assert.Contains("L2Regularization", refusal);

        // R gives this for volts alone.
        var model = _ml.Transforms.FitLifetime(Weibull with { Fitting = new() { L2Regularization = 1e-4 } }).Fit(data);
        Near.Relative(-0.0057806888276, model.Fits.Pooled.Best!.Regression!.Coefficients["Features[150]"], 1e-5);
        Assert.Equal(model.Transform(data).Column<double>("Survival"), _ml.Reloaded(model).Transform(data).Column<double>("Survival"));
    }

    [Theory]
    [InlineData("400V", 170, "was not in the data")]
    [InlineData("200V", float.NaN, "'Celsius' has no value")]
    public void A_row_that_cannot_be_scored_is_named_or_left_empty(string supply, float celsius, string reason)
    {
        var odd = View([new() { Time = 1, Supply = supply, Celsius = celsius }]);
        var model = Features().Append(_ml.Transforms.FitLifetime(Weibull)).Fit(Data);
        Assert.All(_ml.EveryForm(model), form =>
            Assert.Contains(reason, Assert.ThrowsAny<Exception>(() => form.Transform(odd).Column<double>("Survival")).ToString())
        );
        var lenient = Features().Append(_ml.Transforms.FitLifetime(Weibull with { UnseenGroup = UnseenGroupPolicy.NaN })).Fit(Data);
        Assert.All(_ml.EveryForm(lenient), form => Assert.Equal(["none"], form.Transform(odd).Column<string>("FitSource")));
    }

    [Fact]
    public void Features_of_the_wrong_kind_are_refused_by_name()
    {
        IDataView Joined(params string[] columns) => _ml.Transforms.Concatenate("Features", columns).Fit(Data).Transform(Data);
        var model = _ml.Transforms.FitLifetime(Weibull).Fit(Joined("Celsius", "Volts"));
        static void Refused(string reason, Func<object> act) =>
            Assert.Contains(reason, Assert.Throws<ArgumentOutOfRangeException>(act).Message);
        Refused("of size 2", () => model.Transform(Joined("Volts")));
        Refused("'Celsius' in slot 0", () => model.Transform(Joined("Volts", "Celsius")));
        Refused("a vector of Single", () => _ml.Transforms.FitLifetime(Weibull with { FeatureColumnName = "Volts" }).Fit(Data));
        Refused("a vector of Single", () =>
            _ml.Transforms.Concatenate("Features", "Entry").Append(_ml.Transforms.FitLifetime(Weibull)).Fit(Data)
        );

        var parts = Parts;
        parts[4].Celsius = float.NaN;
        var pipeline = Features().Append(_ml.Transforms.FitLifetime(Weibull));
        Assert.StartsWith(
            "Row 5: The covariate 'Celsius' has no value",
            Assert.Throws<InvalidDataException>(() => pipeline.Fit(View(parts))).Message
        );
    }

    [Fact]
    public void The_metrics_are_those_of_R()
    {
        var model = Features().Append(_ml.Transforms.FitLifetime(Weibull)).Fit(Data);
        Assert.All(_ml.EveryForm(model), form =>
        {
            var metrics = _ml.Regression.EvaluateLifetime(form, Data, horizon: 800);
            Near.Relative(0.710180623974, metrics.Concordance, 1e-10);
            Near.Relative(-3.78271245911, metrics.LogLikelihood, 1e-9);
            Near.Relative(0.0859610642844, metrics.BrierScore, 1e-6);
            Near.Relative(0.240257097476, metrics.BaselineBrierScore, 1e-10);
        });
        Assert.Contains("watched to the horizon", _ml.Regression.EvaluateLifetime(model, Data, horizon: 1e6).Notes.Single());

        var scorer = _ml.Transforms.ScoreLifetime(
            model.LastTransformer.Fits,
            Weibull with
            {
                CountColumnName = "Units",
                EntryColumnName = "Entry",
            }
        );
        var late = _ml.Regression.EvaluateLifetime(Features().Append(scorer).Fit(Data), Data);
        Near.Relative(0.685869030034, late.Concordance, 1e-10);
        Near.Relative(-3.79156329616, late.LogLikelihood, 1e-7);
        Assert.Null(late.BrierScore);
        Assert.Contains("late entry", late.Notes.Single());
    }

    [Fact]
    public void Cross_validation_holds_out_each_unit_once_and_shows_what_features_gain()
    {
        var folds = _ml.Regression.CrossValidateLifetime(Data, Features().Append(_ml.Transforms.FitLifetime(Weibull)), numberOfFolds: 4);
        var plain = _ml.Regression.CrossValidateLifetime(Data, _ml.Transforms.FitLifetime(Weibull with { FeatureColumnName = null }), 4);
        Assert.Equal(64, folds.Sum(fold => fold.Metrics.UnitCount));
        Assert.Single(folds.DistinctBy(fold => fold.Metrics.Horizon));
        Assert.All(plain, fold => Assert.Equal(0.5, fold.Metrics.Concordance));
        Assert.InRange(folds.Average(fold => fold.Metrics.Concordance!.Value), 0.55, 0.8);
        Assert.True(folds.Sum(fold => fold.Metrics.LogLikelihood) > plain.Sum(fold => fold.Metrics.LogLikelihood));
        Assert.Contains("Concordance", JsonSerializer.Serialize(folds));
    }

    private IDataView View(List<Part> parts) => _ml.Data.LoadFromEnumerable(parts);

    private EstimatorChain<ColumnConcatenatingTransformer> Features() =>
        _ml.Transforms.Categorical.OneHotEncoding("Hot", "Supply").Append(_ml.Transforms.Concatenate("Features", "Celsius", "Hot"));

    public sealed class Part
    {
        public double Time { get; set; }

        public bool Failed { get; set; }

        public float Celsius { get; set; }

        public float Volts { get; set; }

        public string Supply { get; set; } = "";

        public int Units { get; set; }

        public double Entry { get; set; }
    }

    public sealed class Sparse
    {
        public double Time { get; set; }

        public bool Failed { get; set; }

        [VectorType(200)]
        public VBuffer<float> Features { get; set; }
    }

    public sealed class Prediction
    {
        public double Survival { get; set; }

        public double MedianLife { get; set; }
    }
}
