namespace LgReliability.Cli.Tests;

/// <summary>Fits saved in days, used on ages in hours.</summary>
public sealed class SavedUnitTests : IDisposable
{
    private const string Days = "time,event\n2,1\n3,1\n4,1\n5,1\n2,0\n";
    private const string Hours = "time,event\n48,1\n72,1\n96,1\n120,1\n48,0\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Scores_and_forecasts_convert_the_ages()
    {
        // 4 failures in 16 days.
        string saved = Save("exponential");
        var scored = Lgrel.Run("score - --unit hours --using {0}", Hours, saved);
        Near.Relative(Math.Exp(-0.5), TestData.Number(scored.Csv()[0]["Survival"]), 1e-9);
        Near.Relative(1 / 96.0, TestData.Number(scored.Csv()[0]["Hazard"]), 1e-9);
        Assert.Contains("are in days", scored.Error);
        var forecast = Lgrel.Run("forecast - --unit hours --horizon 96 --format json --using {0}", Hours, saved).Json();
        Near.Relative(1 - Math.Exp(-1), forecast["total"]!["expected"].Number(), 1e-9);
        Assert.Contains("pass --unit", Lgrel.Run("score - --using {0}", Hours, saved).Error);
    }

    [Fact]
    public void A_replacement_plan_is_in_the_unit_of_the_file()
    {
        const string Replace = "replace - --planned-cost 1 --unplanned-cost 10 --format json --using {0} --unit ";
        string saved = Save("lg");
        var (days, hours) = (Lgrel.Run(Replace + "days", Days, saved).Json()["groups"]![0]!, Lgrel.Run(Replace + "hours", Hours, saved).Json()["groups"]![0]!);
        Near.Relative(24 * days["age"].Number()!.Value, hours["age"].Number(), 1e-12);
        Near.Relative(days["costRate"].Number()!.Value / 24, hours["costRate"].Number(), 1e-12);
    }

    private string Save(string model)
    {
        Lgrel.Run($"fit - --unit days --model {model} --save {{0}}", Days, _folder["fits.json"]).Succeeded();
        return _folder["fits.json"];
    }
}
