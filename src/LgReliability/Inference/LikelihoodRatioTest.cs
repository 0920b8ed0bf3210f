using System.Text.Json.Serialization;
using MathNet.Numerics;

namespace LgReliability;

/// <summary>The outcome of a likelihood-ratio test. A small p-value speaks against the hypothesis.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class LikelihoodRatioTest
{
    internal LikelihoodRatioTest(string model, string hypothesis, double gain, int degreesOfFreedom, bool isOnEdge = false, double? pValue = null)
    {
        (Model, Hypothesis, DegreesOfFreedom, IsOnEdge) = (model, hypothesis, degreesOfFreedom, isOnEdge);

        // Two searches that end at the same law differ by their tolerance.
        Statistic = gain < 1e-7 ? 0 : 2 * gain;
        PValue =
            pValue ?? (isOnEdge ? (ChiSquareTail(degreesOfFreedom) + ChiSquareTail(degreesOfFreedom - 1)) / 2 : ChiSquareTail(degreesOfFreedom));
    }

    /// <summary>The name of the model within which the hypothesis is tested.</summary>
    public string Model { get; }

    /// <summary>The null hypothesis, in words.</summary>
    public string Hypothesis { get; }

    /// <summary>w: twice the log-likelihood that the hypothesis gives up.</summary>
    public double Statistic { get; }

    /// <summary>The number of parameters that the hypothesis fixes.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>Whether it holds a parameter at a bound. The reference is then an even mixture of χ² with these degrees of freedom and one fewer.</summary>
    public bool IsOnEdge { get; }

    /// <summary>The probability of a statistic at least this large: by χ², or for small groups that may differ, by simulation.</summary>
    public double PValue { get; }

    private double ChiSquareTail(int degrees) =>
        Statistic == 0 ? 1
        : degrees == 0 || double.IsInfinity(Statistic) ? 0
        : SpecialFunctions.GammaUpperRegularized(degrees / 2.0, Statistic / 2);
}
