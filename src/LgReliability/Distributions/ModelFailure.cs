namespace LgReliability.Distributions;

/// <summary>A plugin can throw anything, and must not stop the work of the others.</summary>
internal static class ModelFailure
{
    public static bool Is(Exception failure) => failure is not (OperationCanceledException or OutOfMemoryException);

    public static string Describe(IDistributionModel model, Exception failure) =>
        $"{Culprit(model)} threw {failure.GetType().Name}: {failure.Message.Trim()}";

    public static string Culprit(IDistributionModel model) => $"{model.Name} ({model.GetType().Module.ScopeName})";
}
