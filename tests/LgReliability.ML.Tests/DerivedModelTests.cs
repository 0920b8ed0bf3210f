using Microsoft.ML;

namespace LgReliability.ML.Tests;

public class DerivedModelTests
{
    private readonly MLContext _ml = new();

    [Fact]
    public void A_fixed_shape_scores_by_its_closed_form_after_a_stock_load()
    {
        var data = _ml.Data.LoadFromEnumerable(Units.Capacitors());
        var model = _ml.Reloaded(_ml.Transforms.FitLifetime("Time", "Failed", model: "fix:shape=2:weibull").Fit(data));
        double squaredScale = Units.Capacitors().Sum(unit => unit.Time * unit.Time) / Units.Capacitors().Count(unit => unit.Failed);
        foreach (var (unit, scored) in Units.Capacitors().Zip(_ml.Data.CreateEnumerable<Scored>(model.Transform(data), false)))
            Near.Relative(Math.Exp(-unit.Time * unit.Time / squaredScale), scored.Survival, 1e-9);
    }

    [Theory]
    [InlineData("wide")]
    [InlineData("cure:gengamma")]
    public void Derived_and_unlisted_models_score_alike_after_a_stock_load(string name)
    {
        var data = _ml.Data.LoadFromEnumerable(Units.Capacitors());
        var model = _ml.Transforms.FitLifetime("Time", "Failed", model: name).Fit(data);
        double[] Scores(ITransformer by) => [.. _ml.Data.CreateEnumerable<Scored>(by.Transform(data), false).Select(row => row.Survival)];
        Assert.Equal(Scores(model), Scores(_ml.Reloaded(model)));
    }

    [Fact]
    public void A_seen_by_column_conditions_its_rows_and_is_checked()
    {
        var options = new LifetimeOptions { SeenByColumnName = "SeenBy", Models = ["exponential"] };
        IDataView Data(double last) => _ml.Data.LoadFromEnumerable<Return>([new(0.2, 1), new(0.3, 1), new(2, last)]);
        var model = _ml.Transforms.FitLifetime(options).Fit(Data(double.NaN));

        // The slope of 3 ln λ − 2.5λ − 2 ln(1 − exp(−λ)) is 0 at the estimate.
        double rate = model.Fits.Pooled.Best!.Parameters["rate"];
        Near.Absolute(0, 3 / rate - 2.5 - 2 / (Math.Exp(rate) - 1), 1e-8);
        Assert.Contains("Row 3", Assert.Throws<InvalidDataException>(() => _ml.Transforms.FitLifetime(options).Fit(Data(1))).Message);
    }

    private sealed record Return(double Time, double SeenBy);
}
