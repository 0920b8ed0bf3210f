using LgReliability.Data;
using LgReliability.Numerics;
using LgReliability.Regression;

namespace LgReliability.Forecasting;

/// <summary>Units in service, and how their distribution follows from that of a fit.</summary>
internal sealed record Stratum(Cohorts Cohorts, Func<LifetimeDistribution, LifetimeDistribution> Life)
{
    public Stratum Condensed(int most, LifetimeDistribution fitted, double horizon) =>
        this with { Cohorts = Cohorts.Condensed(most, Life(fitted), horizon) };
}

/// <summary>
/// The units in service under a regression. Each unit's first failure is counted on its own clock. Replacements, and the error of the fit,
/// are counted in bands of like speed, each at the mean z of its failures to come, so that the coefficients' errors move it as they move
/// its units.
/// </summary>
internal static class Strata
{
    private const int MostBands = 48;

    public static Demand DemandOf(RegressionFit fit, CovariateTable table, int group, Windows windows, ForecastOptions options)
    {
        double warranty = options.Warranty ?? double.PositiveInfinity;
        int[] rows = [.. table.RowsOf(group).Where(row => table.IsInService(row) && table.Life(row).Lower < warranty)];
        double[] speeds = Array.ConvertAll(rows, row => fit.Speed(table.Conditions(row)));
        Array.Sort(speeds, rows);
        var all = new Cohorts(
            Array.ConvertAll(rows, row => table.Life(row).Lower),
            Array.ConvertAll(rows, row => (double)table.Life(row).Count),
            warranty,
            speeds
        );
        double[] failures = [.. all.Units.Select((units, i) => units * (all.Risk(fit.AtCentre, i, windows.Horizon) + 1e-200))];

        Stratum Band(Range band)
        {
            double[] z = new double[fit.Slopes.Length];
            double expected = failures[band].Sum();
            for (int i = band.Start.Value; i < band.End.Value; i++)
                Cholesky.AddScaled(z, failures[i] / expected, fit.Design.Standardize(table.Conditions(rows[i])));
            double[] units = all.Units[band];
            double rest = -Math.Log(Cholesky.Dot(units, speeds.AsSpan(band)) / units.Sum()) - Cholesky.Dot(z, fit.Slopes);
            return new(Cohorts.Of(new(all.Ages[band], units), warranty), joint => JointModel.Narrow(joint, z, rest));
        }

        return Demand.Of(
            fit.Joint.RequireDistribution(),
            new(all, _ => fit.AtCentre),
            [.. Bands(all, speeds, failures).Select(Band)],
            windows,
            options.Renew
        );
    }

    /// <summary>Equal steps of the mean of three shares: of the units, of the expected failures, and of the range of log speeds.</summary>
    private static IEnumerable<Range> Bands(Cohorts all, double[] speeds, double[] failures)
    {
        double expected = failures.Sum(),
            share = 0;
        for (int first = 0, i = 0; i < speeds.Length; i++)
        {
            share += all.Units[i] / all.Total + failures[i] / expected;
            bool isLast = i + 1 == speeds.Length;
            if (
                isLast
                || (
                    speeds[i + 1] > speeds[i]
                    && share + Math.Log(speeds[i + 1] / speeds[first]) / Math.Log(speeds[^1] / speeds[0]) > 3.0 / MostBands
                )
            )
            {
                yield return first..(i + 1);
                (first, share) = (i + 1, 0);
            }
        }
    }
}
