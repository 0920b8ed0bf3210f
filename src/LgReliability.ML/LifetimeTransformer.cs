using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>
/// Scores rows by their group's fit. It needs only the time, group and feature columns, computes only what is asked for, and is safe across
/// threads.
/// </summary>
public sealed class LifetimeTransformer : ITransformer
{
    private readonly Scorer _scorer;

    internal LifetimeTransformer(FleetFit fits, ScoringLayout layout) => _scorer = new Scorer(fits, layout);

    /// <summary>The fits of every group, and of all rows together.</summary>
    public FleetFit Fits => _scorer.Fits;

    internal Scorer Scorer => _scorer;

    /// <inheritdoc/>
    public bool IsRowToRowMapper => true;

    /// <inheritdoc cref="FleetFit.GetWarnings"/>
    public IReadOnlyList<string> GetWarnings(CancellationToken cancellationToken = default) => Fits.GetWarnings(cancellationToken);

    /// <summary>
    /// The fits as data, one row for each group and model, and then the pooled ones. The columns are Group, IsPooled, Model, IsBest, Status, Message,
    /// Units, Failures, LogLikelihood, Aic and Bic, and the vectors ParameterNames, Parameters and StandardErrors,
    /// and CoefficientNames, Coefficients and CoefficientErrors.
    /// With failure modes there are such rows for each, and the column Mode names it.
    /// </summary>
    public IDataView GetFitsView() => FitRow.ViewOf(Fits);

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => GetRowToRowMapper(inputSchema).OutputSchema;

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) =>
        new RowMapper(_scorer, inputSchema ?? throw new ArgumentNullException(nameof(inputSchema)));

    /// <inheritdoc/>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new ScoredView(input, new RowMapper(_scorer, input.Schema));
    }

    void ICanSaveModel.Save(ModelSaveContext ctx) => StockChain.For(_scorer).Save(ctx);
}
