using System.Text.Json.Serialization;

namespace LgReliability.Storage;

// The file, as docs/saved-fits.md gives it. Stored files depend on every name here.

internal sealed record SavedFleet(
    string Format,
    int Version,
    string Criterion,
    SavedModel[] Models,
    SavedGroup? Pooled = null,
    SavedGroup[]? Groups = null,
    string? Unit = null,
    string[]? Warnings = null,
    SavedCovariate[]? Covariates = null,
    SavedMode[]? Modes = null
);

internal sealed record SavedMode(string Name, SavedGroup Pooled, SavedGroup[] Groups, string[]? Warnings = null);

internal sealed record SavedCovariate(string Column, string Kind);

internal sealed record SavedColumn(
    int Covariate,
    int Term,
    bool Fitted,
    double Centre,
    double Spread,
    double Least,
    double Greatest,
    string? Level = null
);

internal sealed record SavedModel(string Name, string[] Parameters);

internal sealed record SavedGroup(long N, long Failures, SavedFit[] Fits, string? Name = null, SavedColumn[]? Design = null);

internal sealed record SavedFit(
    string Model,
    string Status,
    string? Message = null,
    string? Method = null,
    bool ExpectedInformation = false,
    bool PartiallyPooled = false,
    SavedEstimate? Estimate = null,
    SavedEstimate[]? Ridge = null,
    SavedCurve? Curve = null,
    double? L2Regularization = null
);

internal sealed record SavedEstimate(double LogLikelihood, double[] Coordinates, double[]? Covariance = null, string? Edge = null);

internal sealed record SavedCurve(double Anchor, double[] LogRates, byte[] Spread);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(SavedFleet))]
internal sealed partial class SavedFitsJson : JsonSerializerContext;
