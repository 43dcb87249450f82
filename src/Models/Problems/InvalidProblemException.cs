namespace CpEngine.Models;

/// <summary>The data of a problem makes no sense: a negative duration, a repeated name, a cycle of precedences, and so on.</summary>
public sealed class InvalidProblemException : ArgumentException
{
    internal InvalidProblemException(string message, int? index = null, string? list = null)
        : base(message) => (Index, ParamName) = (index, list);

    /// <summary>
    /// For a plant, the list that <see cref="Index"/> counts in, such as <c>tasks</c> or <c>links</c>.
    /// </summary>
    public override string? ParamName { get; }

    /// <summary>
    /// The position, from 0, of the job, activity, family or row at fault in the list that was given; null if no single one is.
    /// </summary>
    public int? Index { get; }
}
