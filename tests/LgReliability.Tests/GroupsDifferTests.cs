namespace LgReliability.Tests;

/// <summary>Many small groups, where χ² rejects identical ones almost surely. The study "groups" measures the level.</summary>
public class GroupsDifferTests
{
    [Theory]
    [InlineData("weibull", "none"), InlineData("weibull", "own ends"), InlineData("weibull", "inspected"), InlineData("exponential", "none")]
    [InlineData("weibull", "late entry")]
    public void Identical_groups_pass_and_different_ones_do_not(string model, string watch)
    {
        Assert.InRange(PValue(model, watch, spread: 0), 0.005, 0.995);
        Assert.InRange(PValue(model, watch, spread: 1.2), 0, 1e-6);
    }

    [Fact]
    public void Counts_too_large_to_draw_take_chi_square()
    {
        // 3 and 9 failures in equal exposures: w = 2(3 ln ½ + 9 ln 1½), and R's pchisq(w, 1, lower.tail = FALSE) is 0.07642.
        var fleet = new FleetBuilder();
        foreach (int failures in (int[])[3, 9])
        {
            fleet.Add($"{failures}", Observation.Failed(1, failures));
            fleet.Add($"{failures}", Observation.Running(1, 1_000_000_000 - failures));
        }

        Near.Relative(0.07642, fleet.Build().Fit("exponential").TestGroupsDiffer("exponential")!.PValue, 1e-3);
    }

    /// <summary>The lives are Weibull with shape 2, which the exponential does not fit: that must not make groups differ.</summary>
    private static double PValue(string model, string watch, double spread)
    {
        var (fleet, random) = (new FleetBuilder(), new Random(1));
        for (int group = 0; group < 1000; group++)
        {
            double scale = 10 * Math.Exp(spread * (random.NextDouble() - 0.5)),
                end = watch == "own ends" ? 5 + 10 * random.NextDouble() : double.PositiveInfinity;
            for (int unit = 0; unit < 8; unit++)
            {
                double entry = watch == "late entry" ? 4 * random.NextDouble() : 0,
                    life = double.Hypot(entry, scale * Math.Sqrt(-Math.Log(random.NextDouble())));
                fleet.Add(
                    $"{group}",
                    life > end ? Observation.Running(end)
                        : watch == "inspected" ? new(Math.Floor(life), Math.Floor(life) + 1)
                        : Observation.Failed(life, 1, entry)
                );
            }
        }

        return fleet.Build().Fit(model).TestGroupsDiffer(model)!.PValue;
    }
}
