using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace LgReliability.Tests;

/// <summary>A web host returns results as they are, so each must serialise with default options.</summary>
public class JsonTests
{
    private static readonly Fleet Capacitors = TestData.Fleet("samples/capacitor.csv");

    /// <summary>Every public type of the library that holds neither data nor options.</summary>
    public static TheoryData<Type> Results =>
        [
            .. typeof(FleetFit)
                .Assembly.GetExportedTypes()
                .Where(type => type is { IsAbstract: false, IsEnum: false } && !type.Name.EndsWith("Options", StringComparison.Ordinal))
                .Except([typeof(Fleet), typeof(FleetGroup), typeof(FleetBuilder), typeof(UnitDetails)]),
        ];

    [Theory, MemberData(nameof(Results))]
    public void A_result_leaves_out_data_and_code_and_allows_infinite_numbers(Type type)
    {
        static IEnumerable<Type> Parts(Type whole) => whole.GenericTypeArguments.Append(whole.GetElementType() ?? whole);
        var contract = JsonSerializerOptions.Default.GetTypeInfo(type);
        Type[] written =
        [
            .. contract.Properties.Where(property => property is { Get: not null, CustomConverter: null }).SelectMany(property => Parts(property.PropertyType)),
        ];
        Assert.Empty(written.Intersect([typeof(LifetimeSample), typeof(Fleet), typeof(CountedTimes), typeof(ParameterValues), typeof(IDistributionModel)]));
        Assert.True(
            !written.Contains(typeof(double)) || contract.NumberHandling == JsonNumberHandling.AllowNamedFloatingPointLiterals,
            $"{type.Name} needs [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]."
        );
        Assert.True(written.Length > 0 || contract.Kind == JsonTypeInfoKind.None, $"{type.Name} writes nothing.");
    }

    [Theory, InlineData("lg"), InlineData("el"), InlineData("auto")]
    public void Fits_and_forecasts_are_small(string model)
    {
        var fits = Capacitors.Fit(model);
        var forecast = fits.Forecast(Capacitors, 100, null, TestContext.Current.CancellationToken);
        Assert.InRange(JsonSerializer.Serialize(fits).Length, 1000, 10_000);
        Assert.InRange(JsonSerializer.Serialize(forecast).Length, 1000, 15_000);
        Assert.Equal(32, (int)Web(forecast)["total"]!["running"]!);
        Assert.Equal(model, (string?)Web(fits)["models"]![0]);
    }

    [Fact]
    public void A_fit_gives_its_status_and_values_by_name()
    {
        // The value is that of reference/fits.json.
        var fit = Web(Capacitors.Fit("lg").Find("170C-200V")!["lg"]);
        Assert.Equal(("lg", "Converged"), ((string?)fit["model"], (string?)fit["status"]));
        Near.Relative(-128.8, (double)fit["parameters"]!["p"]!, 1e-3);
        Assert.Equal(
            """{"Model":"weibull","Parameters":{"shape":2,"scale":10}}""",
            JsonSerializer.Serialize(new LifetimeDistribution(ModelCatalog.Default["weibull"], 2, 10))
        );
    }

    [Fact]
    public void An_open_bound_is_written_as_text() =>
        Assert.Equal("Infinity", (string?)Web(Capacitors.Fit("weibull").Groups[0].Best!.QuantileInterval(1))["upper"]);

    private static JsonNode Web<T>(T result) => JsonSerializer.SerializeToNode(result, JsonSerializerOptions.Web)!;
}
