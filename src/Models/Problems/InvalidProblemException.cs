namespace CpEngine.Models;

/// <summary>The data of a problem makes no sense: a negative duration, a repeated name, a cycle of precedences, and so on.</summary>
public sealed class InvalidProblemException : ArgumentException
{
    internal InvalidProblemException(string message, int? index = null)
        : base(message) => Index = index;

    /// <summary>
    /// The position, from 0, of the job, activity, family or row at fault in the list that was given; null if no single one is.
    /// </summary>
    public int? Index { get; }
}
