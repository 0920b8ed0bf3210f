namespace LgReliability.Nonparametric;

/// <summary>The product-limit estimate. A unit is at risk after its entry age, up to and including its last age.</summary>
internal static class KaplanMeier
{
    public static SurvivalStep[] Estimate(LifetimeSample sample, double z)
    {
        Tally failures = new(sample.Failures),
            running = new(sample.Running),
            entries = new(sample.Entries);
        List<SurvivalStep> steps = [];
        double logSurvival = 0,
            greenwood = 0;
        foreach (double age in failures.DistinctAges)
        {
            double failed = failures.At(age),
                atRisk = failures.From(age) + running.From(age) - entries.From(age);
            logSurvival += LogMath.Log1P(-failed / atRisk);
            greenwood += failed / (atRisk * (atRisk - failed));
            double survival = Math.Exp(logSurvival),
                widening = Math.Exp(z * Math.Sqrt(greenwood) / -logSurvival);
            steps.Add(
                survival > 0
                    ? new(
                        age,
                        age,
                        survival,
                        survival * Math.Sqrt(greenwood),
                        Math.Exp(logSurvival * widening),
                        Math.Exp(logSurvival / widening)
                    )
                    : new(age, age, 0, null, null, null)
            );
        }

        return [.. steps];
    }
}
