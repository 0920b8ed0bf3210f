using Microsoft.ML;

namespace LgReliability.ML.Tests;

public class ModeTests
{
    private static readonly LifetimeOptions ByMode = new()
    {
        EventColumnName = "Failed",
        ModeColumnName = "Model",
        Models = ["weibull"],
    };

    private static List<Unit> Twelve() =>
        [
            .. ((double[])[2, 3, 3, 3, 5, 6, 6, 8, 9, 11, 12, 14]).Zip(
                "aba b aa ba ",
                (age, cause) =>
                    new Unit
                    {
                        Time = age,
                        Failed = cause != ' ',
                        Model = $"{cause}".Trim(),
                        Batch = cause,
                    }
            ),
        ];

    [Theory]
    [InlineData("Model")]
    [InlineData("Batch")]
    public void Rows_are_scored_by_the_product_in_every_saved_form(string column)
    {
        // The parameters are survreg's.
        double expected = Math.Exp(-Math.Pow(7 / 12.701026397478, 1.666719330794) - Math.Pow(7 / 16.456530798833, 1.808367128377));
        var ml = new MLContext();
        var model = ml
            .Transforms.FitLifetime(ByMode with { ModeColumnName = column, SurvivalLowerColumnName = "Least" })
            .Fit(Twelve().View());
        var ageAlone = ml.Transforms.SelectColumns("Time").Fit(Twelve().View()).Transform(new Unit[] { new() { Time = 7 } }.View());
        foreach (var form in ml.EveryForm(model))
        {
            Near.Relative(expected, form.Transform(ageAlone).Column<double>("Survival")[0], 1e-6);
            Assert.InRange(form.Transform(ageAlone).Column<double>("Least")[0], 0.1, expected - 0.1);
        }

        Assert.Equal(model.Fits.Modes.Keys, model.GetFitsView().Column<string>("Mode").Distinct());
    }

    [Fact]
    public void A_failure_without_a_mode_is_named()
    {
        var units = Twelve();
        units[3].Failed = true;
        var refusal = Assert.Throws<InvalidDataException>(() => new MLContext().Transforms.FitLifetime(ByMode).Fit(units.View()));
        Assert.StartsWith("Row 4: A failure's mode is empty", refusal.Message);
    }
}
