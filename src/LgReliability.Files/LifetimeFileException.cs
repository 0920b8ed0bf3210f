namespace LgReliability.Files;

/// <summary>
/// A file that is ambiguous, damaged or past a limit. The message names the place, the cause and any option that settles it.
/// </summary>
public sealed class LifetimeFileException : Exception
{
    internal LifetimeFileException(string message, string? option = null, Exception? cause = null)
        : base(message, cause) => Option = option;

    /// <summary>
    /// The property of <see cref="LifetimeFileOptions"/> that settles the question; null if the file itself must be mended.
    /// </summary>
    public string? Option { get; }
}
