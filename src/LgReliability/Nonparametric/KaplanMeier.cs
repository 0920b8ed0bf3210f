namespace LgReliability.Nonparametric;

/// <summary>The product-limit estimate. A unit is at risk after its entry age, up to and including its last age.</summary>
internal static class KaplanMeier
{
    public static StepEstimate Estimate(Tally failures, Tally running, Tally entries, double z)
    {
        List<SurvivalStep> steps = [];
        double hazard = 0,
            variance = 0;
        foreach (double age in failures.DistinctAges)
        {
            double failed = failures.At(age),
                atRisk = failures.From(age) + running.From(age) - entries.From(age);
            hazard -= LogMath.Log1P(-failed / atRisk);
            variance += Greenwood(failed, atRisk);
            steps.Add(new(age, age, atRisk, failed, hazard, variance, z));
        }

        SurvivalStep[] all = [.. steps];
        return new(all, weights => weights.Zip(all, (weight, step) => weight * weight * Greenwood(step.Failures, step.AtRisk)).Sum());
    }

    private static double Greenwood(double failed, double atRisk) => failed < atRisk ? failed / (atRisk * (atRisk - failed)) : 0;
}
