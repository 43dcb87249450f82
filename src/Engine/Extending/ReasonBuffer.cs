using CpEngine.Kernel;

namespace CpEngine.Extending;

/// <summary>A reusable list of literals, so that building a reason allocates nothing.</summary>
public sealed class ReasonBuffer
{
    readonly Vec<Literal> literals = new();

    internal ReasonBuffer()
    {
    }

    /// <summary>The number of literals.</summary>
    public int Count => literals.Count;

    /// <summary>The literals, to pass as a reason.</summary>
    public static implicit operator ReadOnlySpan<Literal>(ReasonBuffer buffer) => buffer.literals.Span;

    /// <summary>Appends a literal.</summary>
    public void Add(Literal literal) => literals.Add(literal);

    /// <summary>Removes all literals.</summary>
    public void Clear() => literals.Clear();
}
