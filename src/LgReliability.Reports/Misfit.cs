namespace LgReliability.Reports;

/// <summary>The verdict of the lack-of-fit test, as every report reads it.</summary>
internal static class Misfit
{
    /// <summary>The level at which <see cref="GroupFit.GetPlausibleFits"/> rejects a model.</summary>
    public const double Level = 0.05;

    public static bool Fails(LifetimeFit fit) => fit.TestLackOfFit()?.PValue < Level || fit.Modes.Values.Any(Fails);
}
