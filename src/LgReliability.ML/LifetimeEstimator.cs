using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>Fits lifetime distributions to each group, in one pass over the data. Make one with <c>ml.Transforms.FitLifetime</c>.</summary>
public sealed class LifetimeEstimator : IEstimator<LifetimeTransformer>
{
    private readonly TransformsCatalog _transforms;
    private readonly LifetimeOptions _options;
    private readonly OutputColumn[] _outputs;
    private readonly IDistributionModel[] _models = [];
    private readonly FleetFit? _fits;

    internal LifetimeEstimator(TransformsCatalog transforms, LifetimeOptions options, FleetFit? fits)
    {
        ArgumentNullException.ThrowIfNull(transforms);
        ArgumentNullException.ThrowIfNull(options);
        (_transforms, _fits) = (transforms, fits);
        _options = options with
        {
            GroupColumnNames = [.. options.GroupColumnNames],
            Covariates = [.. fits?.Covariates ?? options.Covariates],
        };
        _outputs = OutputColumn.From(_options);
        if (options is { FeatureColumnName: not null, Covariates.Count: > 0 })
            throw new ArgumentException("Give FeatureColumnName or Covariates, not both.");
        if (options.FeatureColumnName is not null && fits is not null && !AreSlots(fits.Covariates))
            throw new ArgumentException("The fits were made without features, so they take no feature column.");
        if (
            (options.LowerColumnName is null) != (options.UpperColumnName is null)
            || (options.LowerColumnName is not null && options.EventColumnName is not null)
        )
            throw new ArgumentException("Interval data need both a lower and an upper column, and no event column.");
        if (fits is { Groups: [{ Name: not null }, ..] } && options.GroupColumnNames.Count == 0)
            throw new ArgumentException("The fits were made per group, so scoring needs a group column.");
        try
        {
            if (fits is null)
                _models = [.. (options.Catalog ?? ModelCatalog.Default).Choose(options.Models)];
        }
        catch (KeyNotFoundException unknown)
        {
            throw new ArgumentException(unknown.Message, unknown);
        }
    }

    /// <summary>Reads the data once, and fits each group and all rows together.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A column is missing or has the wrong type.</exception>
    /// <exception cref="InvalidDataException">A row holds a bad value; the message gives row, column and value.</exception>
    /// <exception cref="InvalidOperationException">Nothing at all could be fitted; the message says why.</exception>
    public LifetimeTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var layout = ScoringLayout.For(_options, _outputs, input.Schema);
        var fits = _fits ?? TrainingReader.Read(input, _options, layout).Fit(_models, _options.Fitting, _options.CancellationToken);
        new ConditionColumns(layout.FeatureColumn, fits.Covariates).Find(input.Schema);
        var pooled = fits.GetPooled(_options.CancellationToken);
        _options.CancellationToken.ThrowIfCancellationRequested();
        return pooled.Best is not null || fits.Groups.Any(group => group.Best is not null)
            ? new LifetimeTransformer(fits, layout)
            : throw new InvalidOperationException($"No distribution could be fitted: {pooled.Fits[0].Message}.{PenaltyHint(pooled)}");
    }

    /// <inheritdoc/>
    /// <exception cref="ArgumentOutOfRangeException">A column is missing or has the wrong type; the message names it.</exception>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        var time = ColumnRole.Time.Find(inputSchema, _options.TimeColumnName);
        foreach (string name in _options.GroupColumnNames)
            ColumnRole.Group.Find(inputSchema, name);
        foreach (var (role, name) in _fits is null ? TrainingReader.Columns(_options) : [])
            role.Find(inputSchema, name);
        foreach (var (role, name) in new ConditionColumns(_options.FeatureColumnName, _options.Covariates).Roles)
            role.Find(inputSchema, name);

        bool isSingle = ScoringLayout.GivesSingle(_options, time.ItemType);
        return _outputs.Aggregate(inputSchema, (schema, output) => output.IsText ? Add<string>(schema, output.Name)
            : isSingle ? Add<float>(schema, output.Name)
            : Add<double>(schema, output.Name));
    }

    private static bool AreSlots(IReadOnlyList<Covariate> covariates) =>
        covariates.Count > 0 && covariates.All(covariate => covariate.Kind != CovariateKind.Category);

    private string PenaltyHint(GroupFit pooled) =>
        _options is { FeatureColumnName: not null, Fitting.L2Regularization: 0 } && pooled.Fits[0].FailureCount > 0
            ? " With Fitting.L2Regularization above 0, every coefficient has an estimate."
            : "";

    /// <summary>A shape's column has no public constructor, so a throwaway mapping makes it.</summary>
    private SchemaShape Add<T>(SchemaShape schema, string name)
    {
        var definition = SchemaDefinition.Create(typeof(Cell<T>));
        definition[0].ColumnName = name;
        return _transforms
            .CustomMapping<NoColumns, Cell<T>>((_, _) => { }, contractName: null, outputSchemaDefinition: definition)
            .GetOutputSchema(schema);
    }
}
