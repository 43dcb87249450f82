using System.Runtime.InteropServices;

namespace CpEngine.Extending;

/// <summary>A bound on one variable, such as x ≥ 3, x ≤ 7 or "b is true". Inferences, reasons and decisions are all literals.</summary>
/// <remarks>
/// A literal on a variable of an optional interval means "if present": once the interval is absent, it and its opposite both hold.
/// </remarks>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
public readonly record struct Literal
{
    // Every literal is a lower bound on a side. Variable v has side 2v for itself and side 2v + 1 for its negative.
    internal readonly long Bound;
    internal readonly int Side;

    internal Literal(int side, long bound) => (Side, Bound) = (side, bound);

    /// <summary>The literal that always holds. It is the default value.</summary>
    public static Literal True => default;

    /// <summary>The literal that never holds.</summary>
    public static Literal False => !True;

    internal int Variable => Side >> 1;

    /// <summary>The opposite literal.</summary>
    public static Literal operator !(Literal literal) => new(literal.Side ^ 1, 1 - literal.Bound);

    /// <summary>The literal on one side of a 0..1 variable: true for the even side, false for the odd one. Side 1 always holds.</summary>
    internal static Literal OfBoolean(int side) => new(side, 1 - (side & 1));

    /// <inheritdoc/>
    public bool Equals(Literal other) => Side == other.Side && Bound == other.Bound;

    /// <inheritdoc/>
    public override int GetHashCode() => (Side * 1_000_003) + Bound.GetHashCode();

    /// <summary>The literal, with its variable by number.</summary>
    public override string ToString() => (Side & 1) == 0 ? $"#{Variable} >= {Bound}" : $"#{Variable} <= {-Bound}";

    /// <summary>Whether it is true when its variable has a value.</summary>
    internal bool HoldsAt(long value) => ((Side & 1) == 0 ? value : -value) >= Bound;
}
