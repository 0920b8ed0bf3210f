using LgReliability.Data;
using LgReliability.Regression;

namespace LgReliability.Storage;

/// <summary>The stored form of covariates and designs.</summary>
internal static class SavedRegressions
{
    // In the order of CovariateKind.
    private static readonly string[] Kinds = ["number", "log", "arrhenius", "category"];

    public static SavedCovariate From(Covariate covariate) => new(covariate.Column, Kinds[(int)covariate.Kind]);

    public static SavedColumn[] From(Design design) =>
        Array.ConvertAll(design.All, column => new SavedColumn(
            column.Source,
            column.Term,
            column.IsFitted,
            column.Centre,
            column.Spread,
            column.Least,
            column.Greatest,
            column.Level
        ));

    /// <summary>Null if it is not whole.</summary>
    public static Covariate? ToCovariate(SavedCovariate? saved) =>
        Array.IndexOf(Kinds, saved?.Kind) is var kind and >= 0 ? new(saved!.Column, (CovariateKind)kind) : null;

    /// <summary>Null unless each covariate has its column, or its levels, and all numbers are finite.</summary>
    public static Design? ToDesign(SavedColumn[] saved, Covariate[] covariates)
    {
        bool IsWhole(SavedColumn? column) =>
            column is { Spread: > 0 }
            && (uint)column.Covariate < covariates.Length
            && (uint)column.Term <= column.Covariate
            && (covariates[column.Covariate].Kind == CovariateKind.Category) == (column.Level is not null)
            && double.IsFinite(column.Centre + column.Spread + column.Least + column.Greatest);
        return
            Array.TrueForAll(saved, IsWhole)
            && saved.DistinctBy(column => column.Covariate).Count() == covariates.Length
            && saved.DistinctBy(column => (column.Covariate, column.Level)).Count() == saved.Length
            && saved.Count(column => column.Fitted) is > 0 and <= CovariateCollector.Limit
            ? new(
                covariates,
                Array.ConvertAll(saved, column => new DesignColumn(
                    column.Covariate,
                    column.Level,
                    column.Centre,
                    column.Spread,
                    column.Least,
                    column.Greatest,
                    column.Fitted,
                    column.Term
                ))
            )
            : null;
    }
}
