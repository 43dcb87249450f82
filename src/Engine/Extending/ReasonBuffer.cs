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

    /// <summary>Keeps only the first <paramref name="count"/> literals, so that several reasons can share a beginning.</summary>
    public void Truncate(int count) => literals.Count = Math.Clamp(count, 0, literals.Count);
}
