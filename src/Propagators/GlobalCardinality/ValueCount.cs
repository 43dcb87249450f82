namespace CpEngine;

/// <summary>
/// How often a value is to occur, for <see cref="GlobalCardinality"/>. A pair such as <c>(Night, 2)</c> converts to it,
/// and so does a triple such as <c>(Day, 3, 4)</c>.
/// </summary>
public sealed class ValueCount
{
    /// <summary>The value occurs as often as a number or an expression says.</summary>
    public ValueCount(long value, Expr count)
        : this(value, count, count)
    {
    }

    /// <summary>The number of times that the value occurs lies in a range.</summary>
    public ValueCount(long value, Expr atLeast, Expr atMost)
    {
        ArgumentNullException.ThrowIfNull(atLeast);
        ArgumentNullException.ThrowIfNull(atMost);
        (Value, AtLeast, AtMost) = (value, atLeast, atMost);
    }

    internal long Value { get; }

    internal Expr AtLeast { get; }

    internal Expr AtMost { get; }

    /// <summary>An exact number.</summary>
    public static implicit operator ValueCount((long Value, long Count) pair) => new(pair.Value, pair.Count);

    /// <summary>A number that the solver chooses.</summary>
    public static implicit operator ValueCount((long Value, Expr Count) pair) => new(pair.Value, pair.Count);

    /// <summary>A range. Either end may be as far as a <see cref="long"/> goes.</summary>
    /// <exception cref="ArgumentException">The range is empty.</exception>
    public static implicit operator ValueCount((long Value, long AtLeast, long AtMost) range) =>
        range.AtLeast <= range.AtMost
            ? new(range.Value, Math.Clamp(range.AtLeast, 0, int.MaxValue), Math.Clamp(range.AtMost, -1, int.MaxValue))
            : throw new ArgumentException(
                $"The value {range.Value} is to occur at least {range.AtLeast} times, but at most {range.AtMost}.");

    internal void Deconstruct(out long value, out Expr atLeast, out Expr atMost) =>
        (value, atLeast, atMost) = (Value, AtLeast, AtMost);
}
