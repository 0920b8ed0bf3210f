namespace LgReliability.Cli;

/// <summary>Bad usage or input. Its message is all that the user sees, so it names the cause and, if there is one, the flag that settles it.</summary>
internal sealed class UserException(string message) : Exception(message);
