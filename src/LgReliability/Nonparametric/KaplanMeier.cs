namespace LgReliability.Nonparametric;

/// <summary>The product-limit estimate. A unit is at risk after its entry age, up to and including its last age.</summary>
internal static class KaplanMeier
{
    public static StepEstimate Estimate(Tally failures, Tally running, Tally entries, double z)
    {
        var (ages, failed) = failures.Distinct();
        var (toFail, toLeave, toEnter) = (failures.From(ages), running.From(ages), entries.From(ages));
        var steps = new SurvivalStep[ages.Length];
        double hazard = 0,
            variance = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            double atRisk = toFail[i] + toLeave[i] - toEnter[i];
            hazard -= LogMath.Log1P(-failed[i] / atRisk);
            variance += Greenwood(failed[i], atRisk);
            steps[i] = new(ages[i], ages[i], atRisk, failed[i], hazard, variance, z);
        }

        return new(steps, weights => weights.Zip(steps, (weight, step) => weight * weight * Greenwood(step.Failures, step.AtRisk)).Sum());
    }

    private static double Greenwood(double failed, double atRisk) => failed < atRisk ? failed / (atRisk * (atRisk - failed)) : 0;
}
