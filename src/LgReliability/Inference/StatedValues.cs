using LgReliability.Extensibility;
using LgReliability.Fitting;
using static System.FormattableString;

namespace LgReliability.Inference;

/// <summary>The likelihood-ratio test of stated parameter values.</summary>
internal static class StatedValues
{
    public static LikelihoodRatioTest Test(SampleFit fit, Dictionary<int, double> stated, CancellationToken cancellationToken)
    {
        var model = fit.Model;
        var (sample, summits) = fit.RequireLikelihood("A test of stated values", cancellationToken);
        if (stated.Count == 0)
            throw new ArgumentException("State the value of at least one parameter.");
        int onEdge = stated.Count(pair => IsOnEdge(fit, pair.Key, pair.Value));
        if (onEdge > 1)
            throw new ArgumentException("With two parameters at their bounds the test has no known reference distribution.");

        int[] free = [.. Enumerable.Range(0, model.Parameters.Count).Except(stated.Keys)];
        double Coordinate(int index) => model.Parameters[index].ToCoordinate(stated[index]);
        double[] Whole(ReadOnlySpan<double> part)
        {
            double[] whole = new double[model.Parameters.Count];
            foreach (int index in stated.Keys)
                whole[index] = Coordinate(index);
            for (int i = 0; i < free.Length; i++)
                whole[free[i]] = part[i];
            return whole;
        }

        using var likelihood = Likelihoods.For(model, sample, cancellationToken);

        // On a bound the coordinate is infinite, and no derivative by it can be taken.
        using var restricted =
            onEdge > 0
                ? new NumericDerivatives(part => likelihood.Evaluate(Whole(part), [], []), free.Length)
                : stated.Keys.OrderDescending().Aggregate(likelihood, (rest, index) => new HeldCoordinate(rest, index, Coordinate(index)));
        var isSpike = SummitSearch.SpikeTest(model, sample);
        double best =
            free.Length == 0
                ? restricted.Evaluate([], [], [])
                : summits
                    .Select(summit => summit.InModel(depth: 3))
                    .Concat(SummitSearch.StartingCoordinates(model, SampleSummary.IsWorthMaking(sample) ? SampleSummary.Of(sample) : sample))
                    .Select(start =>
                        Newton.Climb(
                            restricted,
                            Array.ConvertAll(free, i => start[i]),
                            part => isSpike?.Invoke(Whole(part)) == true,
                            cancellationToken: cancellationToken
                        )
                    )
                    .Where(summit => summit.Ending != Ending.Spike)
                    .Select(summit => summit.Height)
                    .DefaultIfEmpty(double.NaN)
                    .Max();

        string hypothesis = string.Join(", ", stated.Select(pair => Invariant($"{model.Parameters[pair.Key].Name} = {pair.Value}")));
        return double.IsNaN(best)
            ? throw new InvalidOperationException($"The {model.Name} likelihood has no regular maximum with {hypothesis}.")
            : new(model.Name, hypothesis, fit.Estimate.Height - best, stated.Count, onEdge == 1);
    }

    /// <summary>A bound of the domain can be tested if the model can be evaluated there.</summary>
    private static bool IsOnEdge(SampleFit fit, int index, double value)
    {
        var parameter = fit.Model.Parameters[index];
        if (parameter.Contains(value))
            return false;
        double[] values = ParameterValues.FromCoordinates(fit.Model, fit.Estimate.InModel(depth: 3)).Values.ToArray();
        values[index] = value;
        bool isBound = double.IsFinite(value) && (value == parameter.Lower || value == parameter.Upper);
        return isBound && fit.Model is ICustomDomain custom && custom.FindFault(ParameterValues.FromValues(fit.Model, values)) is null
            ? true
            : throw new ArgumentException(
                Invariant($"{fit.Model.Name}: {parameter.Name} is {value}, but the allowed range is {parameter}.")
            );
    }
}
