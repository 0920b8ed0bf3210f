using System.Text;
using System.Text.Json;

namespace LgReliability.Cli;

/// <summary>One short array for each group, in the order of the columns in report.js. The JSON writer escapes whatever could end a script element.</summary>
internal static class OverviewData
{
    public static Html Of(FleetFit fits, double level, int[] plotted)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartArray();
            foreach (var (i, group) in fits.Groups.Index())
            {
                var fit = group.Fits[0];
                ConfidenceInterval? b10 = fit.Status == FitStatus.Converged ? fit.QuantileInterval(0.1, level) : null;
                json.WriteStartArray();
                json.WriteStringValue(Words.Printable(group.Name ?? ""));
                json.WriteNumberValue(fit.UnitCount);
                json.WriteNumberValue(fit.FailureCount);
                json.WriteStringValue(
                    fit.Status == FitStatus.Converged ? fit.Model.Name
                    : fit.HasEstimate ? $"{fit.Model.Name} (boundary)"
                    : Words.Spelled(fit.Status)
                );
                foreach (double? age in (double?[])[b10?.Estimate ?? fit.Distribution?.Quantile(0.1), b10?.Lower, b10?.Upper])
                    json.WriteRawValue(age is { } known && double.IsFinite(known) ? Words.Number(known) : "null");
                if (plotted.Contains(i))
                    json.WriteStringValue($"g{i}");
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        return Html.Trusted(Encoding.UTF8.GetString(buffer.ToArray()));
    }
}
