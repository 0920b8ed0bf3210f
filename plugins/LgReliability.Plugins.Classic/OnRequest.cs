namespace LgReliability.Plugins.Classic;

internal static class OnRequest
{
    /// <summary>The MEF contract name of the models that a catalog finds by name, but does not list.</summary>
    public const string Contract = "LgReliability.OnRequest";
}
