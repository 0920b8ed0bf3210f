using LgReliability.Plugins;

namespace LgReliability.Tests;

public class LanesTests
{
    [Fact]
    public void The_inlined_exp_and_log_are_within_a_few_roundings_of_the_librarys()
    {
        var random = new Random(1);
        for (int i = 0; i < 100_000; i++)
        {
            double x = (2 * random.NextDouble() - 1) * Lanes.ExponentLimit / Math.Pow(10, i % 6),
                y = Math.Exp(2.3 * x);
            Near.Relative(Math.Exp(x), Lanes.Exp(Lanes.Of(x))[0], 5e-16);
            Near.Relative(Math.Log(y), Lanes.Log(Lanes.Of(y))[0], 7e-16);
        }
    }

    [Theory, InlineData(0), InlineData(-1), InlineData(double.Epsilon), InlineData(double.PositiveInfinity), InlineData(double.NaN)]
    public void The_log_of_anything_but_a_positive_normal_number_is_NaN(double x) => Assert.True(double.IsNaN(Lanes.Log(Lanes.Of(x))[0]));
}
