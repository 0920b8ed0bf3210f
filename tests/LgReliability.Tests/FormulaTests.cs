using System.Runtime.Intrinsics;
using LgReliability.Formulas;
using static LgReliability.Formula;

namespace LgReliability.Tests;

/// <summary>Each function of <see cref="Formula"/>, with plain numbers and on a tape, against mpmath's value and derivatives.</summary>
public class FormulaTests
{
    public static TheoryData<string> Functions => [.. Reference.Select(row => row["function"]).Distinct()];

    private static IEnumerable<Dictionary<string, string>> Reference => TestData.Rows("reference/formula-functions.csv");

    [Theory, MemberData(nameof(Functions))]
    public void A_function_has_the_right_value_gradient_and_Hessian(string function)
    {
        IDistributionModel model = new Probe(function);
        foreach (var row in Reference.Where(row => row["function"] == function))
        {
            double[] point = [TestData.Number(row["x"]), TestData.Number(row["y"])],
                want = [.. "value dx dy dxx dxy dyy".Split(' ').Select(name => TestData.Number(row[name]))];
            string where = $"{function}({row["x"]}, {row["y"]})";
            double Tolerance(int m, double share) => share * Math.Max(Math.Abs(want[m]), m == 0 ? 0 : 1e-3 * want[1..].Max(Math.Abs));
            Near.Absolute(want[0], model.LogHazard(1, ParameterValues.FromValues(model, point)), Tolerance(0, 2e-12), where);

            // Probe multiplies by the age, so that the function is computed for each row, past one block and into a part of a vector.
            double[] ones = [.. Enumerable.Repeat(1.0, 131)],
                jets = new double[6 * ones.Length];
            ModelTapes.Of(model)!.For(RowKind.Hazard).EachRow(point, ones, [], [], jets);
            for (int at = 0; at < jets.Length; at++)
                Near.Absolute(want[at / ones.Length], jets[at], Tolerance(at / ones.Length, 1e-9), $"entry {at / ones.Length} of {where}");
        }
    }

    [Theory]
    [InlineData("Pow", 0, 0, 1)]
    [InlineData("Pow", double.PositiveInfinity, 0, 1)]
    [InlineData("Pow", 0, 2, 0)]
    [InlineData("Pow", -1, 2, double.NaN)]
    [InlineData("Log1PMinusX", double.PositiveInfinity, 0, double.NegativeInfinity)]
    [InlineData("LogSumExp", double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity)]
    [InlineData("LogGamma", -1.5, 0, double.NaN)]
    [InlineData("NormalLogSurvival", double.NegativeInfinity, 0, 0)]
    [InlineData("NormalLogSurvival", double.PositiveInfinity, 0, double.NegativeInfinity)]
    [InlineData("GammaLogSurvival", 2, double.NegativeInfinity, 0)]
    [InlineData("GammaLogSurvival", 2, 1000, double.NegativeInfinity)]
    [InlineData("GammaLogHazard", 0, double.NegativeInfinity, 0)]
    [InlineData("GammaLogHazard", -0.5, double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData("GammaLogHazard", 3, double.PositiveInfinity, 0)]
    public void At_the_ends_a_function_gives_its_limit(string function, double x, double y, double limit)
    {
        IDistributionModel model = new Probe(function);
        Assert.Equal(limit, model.LogHazard(1, ParameterValues.FromValues(model, x, y)));
    }

    /// <summary>CI narrows the vectors with the runtime's switches, which the runtime would ignore in silence if they were renamed.</summary>
    [Fact]
    public void The_machine_has_the_width_that_was_asked_for_or_else_the_widest()
    {
        int widest = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        Assert.Equal(widest, 64 * Machine.Width);
        Assert.InRange(widest, 128, TestData.Number(Environment.GetEnvironmentVariable("VECTOR_BITS") ?? "512"));
    }

    [Fact]
    public void Exp_and_log_on_lanes_are_within_a_few_roundings_of_the_librarys()
    {
        Check<Lanes512>();
        Check<PortableLanes>();

        static void Check<TLanes>()
            where TLanes : struct, ILanes<TLanes>
        {
            static double Lane(TLanes lanes) => TLanes.Sum(lanes / TLanes.Count);
            static double Exp(double x, double less = 0) => Lane(LaneMath<TLanes>.Exp(x, less));
            static double Log(double x) => Lane(LaneMath<TLanes>.Log(x));
            var random = new Random(1);
            for (int i = 0; i < 20_000; i++)
            {
                double x = (2 * random.NextDouble() - 1) * 700 / Math.Pow(10, i % 12);
                Near.Relative(Math.Exp(x), Exp(x), 5e-16);
                Near.Relative(LogMath.ExpM1(x), Exp(x, less: 1), 1e-15);
                Near.Relative(Math.Log(Math.Exp(x)), Log(Math.Exp(x)), 7e-16);
            }

            Assert.Equal([0, -1, double.PositiveInfinity, double.NaN], [Exp(-1e300), Exp(-800, less: 1), Exp(710), Exp(double.NaN)]);
            Assert.All([0, -1, double.Epsilon, double.PositiveInfinity, double.NaN], x => Assert.Equal(double.NaN, Log(x)));
        }
    }

    /// <summary>The values are mpmath's.</summary>
    [Theory]
    [InlineData(1e-20, 4.9999999999999995e-41), InlineData(1e-8, 5.0000000166666669e-17), InlineData(0.06, 0.0018365465453596221)]
    [InlineData(0.34, 0.064947590563593807), InlineData(0.35, 0.069067548593257239), InlineData(300, 1.9424263952412559e+130)]
    public void The_remainder_of_exp_on_lanes_does_not_cancel(double x, double expected) =>
        Near.Relative(expected, PortableLanes.Sum(LaneMath<PortableLanes>.ExpRemainder(x)) / PortableLanes.Count, 3e-15);

    /// <summary>No distribution: its "hazard" is one function of its two parameters.</summary>
    private sealed class Probe(string function) : IFormulaModel
    {
        public string Name => function;

        public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Real("x"), Parameter.Real("y")];

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [];

        public T LogSurvival<T>(T time, ParameterValues<T> values)
            where T : IReal<T> => 0;

        public T LogHazard<T>(T time, ParameterValues<T> values)
            where T : IReal<T>
        {
            var (x, y) = (values[0] * time, values[1] * time);
            return function switch
            {
                "Arithmetic" => (x - 2 * y) / (1 + x * y) - -x,
                "Select" => Select(((x > 1) & !(y >= 2)) | (x <= -3), x * x * y, Abs(y) * Max(x, y) + Min(x, y)),
                "Sqrt" => Sqrt(x * y),
                "Pow" => Pow(x, y),
                "Exp" => Exp(x * y),
                "ExpM1" => ExpM1(x * y),
                "Log" => Log(x + y),
                "Log1P" => Log1P(x * y),
                "Log1PMinusX" => Log1PMinusX(x),
                "LogRatio" => LogRatio(x, y, Log(y)),
                "Log1PlusExp" => Log1PlusExp(x * y),
                "Log1MinusExp" => Log1MinusExp(x * y),
                "LogSumExp" => LogSumExp(x, y),
                "LogGamma" => LogGamma(x),
                "NormalLogSurvival" => NormalLogSurvival(x / (1 + y)),
                "NormalLogHazard" => NormalLogHazard(x),
                "GammaLogSurvival" => GammaLogSurvival(x, y),
                _ => GammaLogHazard(Exp(x), y),
            };
        }
    }
}
