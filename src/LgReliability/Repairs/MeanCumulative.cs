using MathNet.Numerics.Distributions;

namespace LgReliability.Repairs;

/// <summary>
/// Nelson's mean cumulative function, with the variance of Lawless and Nadeau (1995): the sum over the systems of the square of
/// Σ (own amount − mean amount) / number at risk. That sum is updated step by step, so no step visits every system.
/// </summary>
internal sealed class MeanCumulative(int systems)
{
    // A system under observation has the residual _own[i] − _shared.
    private readonly double[] _own = new double[systems];
    private double _shared;
    private double _residualsAtRisk;
    private double _variance;
    private double _magnitude;
    private double _mean;

    public static MeanCountStep[] Steps(SystemHistory[] systems, bool hasCosts, double level)
    {
        var repairs = systems.SelectMany((system, i) => system.Repairs.Select(repair => (System: i, Repair: repair))).ToArray();
        Array.Sort(Array.ConvertAll(repairs, row => row.Repair.Age), repairs);
        int[] byEntry = [.. Enumerable.Range(0, systems.Length).OrderBy(i => systems[i].Entry)],
            byEnd = [.. Enumerable.Range(0, systems.Length).OrderBy(i => systems[i].End)];
        MeanCumulative counts = new(systems.Length),
            costs = new(systems.Length);
        double? quantile = systems.Length > 1 ? StudentT.InvCDF(0, 1, systems.Length - 1, (1 + level) / 2) : null;

        List<MeanCountStep> steps = [];
        for (int next = 0, entered = 0, left = 0; next < repairs.Length;)
        {
            double age = repairs[next].Repair.Age;
            for (; entered < systems.Length && systems[byEntry[entered]].Entry is var entry && (entry < age || entry == 0); entered++)
                (counts._own[byEntry[entered]], costs._own[byEntry[entered]]) = (counts._shared, costs._shared);
            for (; systems[byEnd[left]].End < age; left++)
            {
                counts.Leave(byEnd[left]);
                costs.Leave(byEnd[left]);
            }

            var (atRisk, count) = (entered - left, 0L);
            for (; next < repairs.Length && repairs[next] is var (system, repair) && repair.Age == age; next++)
            {
                count += repair.Count;
                counts.Add(system, repair.Count, atRisk);
                costs.Add(system, repair.Count * repair.Cost ?? 0, atRisk);
            }

            var (ofCount, ofCost) = (counts.Read(quantile), hasCosts ? costs.Read(quantile) : default);
            steps.Add(
                new()
                {
                    Time = age,
                    AtRisk = atRisk,
                    Repairs = count,
                    MeanCount = counts._mean,
                    StandardError = ofCount.Error,
                    Lower = ofCount.Lower,
                    Upper = ofCount.Upper,
                    MeanCost = hasCosts ? costs._mean : null,
                    CostStandardError = ofCost.Error,
                    CostLower = ofCost.Lower,
                    CostUpper = ofCost.Upper,
                }
            );
        }

        return [.. steps];
    }

    private void Leave(int system) => _residualsAtRisk -= _own[system] - _shared;

    /// <summary>The system's residual rises by the step of the mean, and all at risk share an equal fall. So their sum stays.</summary>
    private void Add(int system, double amount, int atRisk)
    {
        double rise = amount / atRisk,
            fall = rise / atRisk;
        _variance += rise * (2 * (_own[system] - _shared) + rise - fall) - 2 * fall * _residualsAtRisk;
        _own[system] += rise;
        (_shared, _mean, _magnitude) = (_shared + fall, _mean + rise, _magnitude + rise * rise);
    }

    /// <summary>The band is on the logarithm. Equal histories leave only rounding, which is no error, and give no band.</summary>
    private (double? Error, double? Lower, double? Upper) Read(double? quantile)
    {
        if (quantile is not { } t)
            return default;
        if (!(_variance > 1e-11 * _magnitude))
            return (0, null, null);
        double error = Math.Sqrt(_variance),
            widening = Math.Exp(t * error / _mean);
        return (error, _mean / widening, _mean * widening);
    }
}
