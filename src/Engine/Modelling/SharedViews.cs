namespace CpEngine;

/// <summary>
/// Lets the nodes of a large model share equal constants, and equal views such as <c>task.End + 5</c>.
/// </summary>
/// <remarks>
/// A rule for each pair of tasks repeats a few of them over and over. The table forgets whatever collides. Its entries
/// are immutable, so threads may race.
/// </remarks>
internal sealed class SharedViews
{
    /// <summary>A model with fewer constraints would not repay the table.</summary>
    public const int LeastConstraints = 1 << 12;

    const int Bits = 12;

    readonly IntVar?[] recent = new IntVar?[1 << Bits];

    /// <summary>An equal expression that is in use already, or else the given one.</summary>
    public Expr Of(Expr expression)
    {
        // A variable and the end of its interval exist once anyway.
        if (expression is not IntVar { View: var view, Info: var info } variable
            || ReferenceEquals(variable, info?.Variable) || ReferenceEquals(variable, info?.Interval?.End))
        {
            return expression;
        }

        // Fibonacci hashing.
        var key = ((ulong)view.Side << 24) + (ulong)view.Offset;
        ref var slot = ref recent[unchecked(key * 0x9E3779B97F4A7C15) >> (64 - Bits)];
        return slot is { } known && known.Equals(variable) && known is BoolVar == variable is BoolVar
            ? known
            : slot = variable;
    }
}
