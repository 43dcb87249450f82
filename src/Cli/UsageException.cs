namespace CpEngine.Cli;

/// <summary>The user asked for something that cannot be done. The tool prints the message alone, and exits with "bad input".</summary>
internal sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>
    /// A library's refusal of the user's input, without the name of a parameter that the user never saw.
    /// </summary>
    public static UsageException From(Exception error, string? message = null)
    {
        var parameter = $" (Parameter '{(error as ArgumentException)?.ParamName}')";
        return new UsageException((message ?? error.Message).Replace(parameter, "", StringComparison.Ordinal), error);
    }
}
