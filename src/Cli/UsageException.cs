namespace CpEngine.Cli;

/// <summary>The user asked for something that cannot be done. The tool prints the message alone, and exits with "bad input".</summary>
internal sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause);
