using LgReliability.Files;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.Cli;

/// <summary>Holds the conditions in a file against fits that were made on other data, before any output is written.</summary>
internal static class NewConditions
{
    /// <summary>Refuses a level that a row's fit has not seen, and notes the values furthest outside its data.</summary>
    public static void Check(LifetimeFile file, FleetFit fits, Func<string?, LifetimeFit?> fitOf, Terminal terminal)
    {
        if (fits.Covariates.Count == 0)
            return;
        using var cursor = file.Data.GetRowCursor(file.Data.Schema);
        Func<CovariateValue>[] readers = [.. fits.Covariates.Select(covariate => ReaderFor(cursor, covariate.Column))];
        var readGroup = file.HasGroups ? ReaderFor(cursor, "Group") : null;

        // For each covariate, the rows with its least and its greatest value.
        var extremes = new (LifeRegression Regression, CovariateValue[] Conditions)?[2 * readers.Length];
        while (cursor.MoveNext())
        {
            if (fitOf(readGroup?.Invoke().Level)?.Regression is not { } regression)
                continue;
            var conditions = Array.ConvertAll(readers, read => read());
            if (RegressionAnswer.FindRefusal(regression, conditions) is { } refusal)
                throw new UserException($"{file.Name}, row {cursor.Position + 1}: {refusal}");
            for (int i = 0; i < extremes.Length; i++)
            {
                if (extremes[i] is not { } held || (i % 2 == 0 ? -1 : 1) * (conditions[i / 2].Number - held.Conditions[i / 2].Number) > 0)
                    extremes[i] = (regression, conditions);
            }
        }

        UseFlags.NoteExtrapolations(terminal, extremes.SelectMany(row => row?.Regression.FindExtrapolations(row.Value.Conditions) ?? []));
    }

    private static Func<CovariateValue> ReaderFor(DataViewRow row, string name)
    {
        var (number, text) = (0.0, ReadOnlyMemory<char>.Empty);
        bool isText = row.Schema[name].Type is TextDataViewType;
        var readText = isText ? row.GetGetter<ReadOnlyMemory<char>>(row.Schema[name]) : null;
        var readNumber = isText ? null : row.GetGetter<double>(row.Schema[name]);
        return () =>
        {
            readText?.Invoke(ref text);
            readNumber?.Invoke(ref number);
            return isText ? new(text.ToString()) : new(number);
        };
    }
}
