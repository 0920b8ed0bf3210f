using LgReliability.Hosting;

namespace LgReliability.ML;

/// <summary>
/// The Brier score of Graf et al. (1999). A unit whose state at the horizon is known stands for the like ones that were lost before,
/// by the inverse of the Kaplan–Meier chance of still being watched.
/// </summary>
internal sealed record Brier(double Horizon, double Score, double Baseline)
{
    /// <summary>Null, with a note, where the data cannot give it.</summary>
    public static Brier? Of(List<Outcome> outcomes, double? wanted, List<string> notes)
    {
        Brier? None(string reason)
        {
            notes.Add($"There is no Brier score, since {reason}.");
            return null;
        }

        if (outcomes.Exists(outcome => outcome.Life is { Entry: > 0 } or { IsExact: false, IsRunning: false }))
            return None("its weights do not allow for late entry or for failures between two ages");

        // At one age, failures come before losses.
        Outcome[] sorted = [.. outcomes.OrderBy(outcome => outcome.Life.Lower).ThenBy(outcome => outcome.Life.IsRunning)];
        if ((wanted ?? MedianFailure(sorted)) is not { } horizon)
            return None("no unit has failed, and no horizon was given");
        if (sorted[^1].Life.Lower < horizon && sorted[^1].Life.IsRunning)
            return None($"no unit was watched to the horizon, {Words.Number(horizon)}");

        double units = sorted.Sum(outcome => outcome.Life.Count),
            remaining = units,
            weight = 1 / units,
            score = 0,
            failed = 0;
        foreach (var outcome in sorted)
        {
            var life = outcome.Life;
            remaining -= life.Count;
            if (life.IsRunning && life.Lower < horizon)
            {
                weight *= (remaining + life.Count) / remaining;
                continue;
            }

            bool hasFailed = !life.IsRunning && life.Lower <= horizon;
            score += life.Count * weight * Math.Pow((hasFailed ? 0 : 1) - Math.Exp(outcome.LogSurvival(horizon)), 2);
            failed += hasFailed ? life.Count * weight : 0;
        }

        return new(horizon, score, Math.Max(failed * (1 - failed), 0));
    }

    private static double? MedianFailure(Outcome[] sorted)
    {
        double half = sorted.Sum(outcome => outcome.Life.IsRunning ? 0 : outcome.Life.Count) / 2.0;
        foreach (var (life, _, _) in sorted)
        {
            if (!life.IsRunning && (half -= life.Count) <= 0 && life.Lower > 0)
                return life.Lower;
        }

        return null;
    }
}
