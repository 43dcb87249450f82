using CpEngine.Extending;

namespace CpEngine;

/// <summary>An integer variable. Its negative and its sum with a constant are variables too, at no cost, and so is a constant.</summary>
public class IntVar : Expr
{
    /// <summary>The constants from 0 that have been asked for. Most lengths and demands are among them.</summary>
    static readonly IntVar?[] SmallConstants = new IntVar?[1 << 10];

    /// <summary>Twice the index, plus 1 if negated. Reading a value then need not visit <see cref="Info"/>.</summary>
    readonly int side;

    internal IntVar(VariableInfo? info, bool isNegated, long offset)
    {
        (Info, side, Offset) = (info, (2 * (info?.Index ?? 0)) + (isNegated ? 1 : 0), offset);
        var (min, max) = info is null ? (0, 0) : isNegated ? (-info.Max, -info.Min) : (info.Min, info.Max);
        (LowerBound, UpperBound) = (min + offset, max + offset);
        Facts = WithMagnitude(new(info?.Model, 1, false), Magnitude);
        IsOptional = info?.Presence is not null;
    }

    /// <summary>The variable that this one shows; null for a constant.</summary>
    internal VariableInfo? Info { get; }

    /// <summary>The index of <see cref="Info"/>; 0 for a constant.</summary>
    internal int Index => side >> 1;

    internal bool IsNegated => (side & 1) != 0;

    internal long Offset { get; }

    internal IntView View => new(Info is null ? 0 : side, Offset);

    internal sealed override double Magnitude => Math.Max(1, Info switch
    {
        null => Math.Abs((double)Offset),
        { HasOpenEnd: true } => Math.Abs((double)Info.Min) + Math.Abs((double)Offset),
        _ => Math.Max(Math.Abs((double)LowerBound), Math.Abs((double)UpperBound)),
    });

    internal override IReadOnlyList<INode> Children => [];

    /// <summary>A constant.</summary>
    public static implicit operator IntVar(long value) => Constant(value);

    /// <summary>The variable plus a constant.</summary>
    public static IntVar operator +(IntVar variable, long offset) => variable.Shifted(offset);

    /// <summary>The variable minus a constant.</summary>
    public static IntVar operator -(IntVar variable, long offset) => variable.Shifted(-(Int128)offset);

    /// <summary>The negative of the variable.</summary>
    public static IntVar operator -(IntVar variable) => new(variable.Info, !variable.IsNegated, -variable.Offset);

    /// <summary>A variable that has one value, and fits any model.</summary>
    public static IntVar Constant(long value) => value >= 0 && value < SmallConstants.Length
        ? SmallConstants[value] ??= new(null, false, value)
        : new(null, false, value);

    /// <summary>The literal "this is at least <paramref name="value"/>", for propagators and branchers.</summary>
    public Literal AtLeast(long value) => View.AtLeast(value);

    /// <summary>The literal "this is at most <paramref name="value"/>", for propagators and branchers.</summary>
    public Literal AtMost(long value) => View.AtMost(value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is IntVar other && other.Info == Info && other.View == View;

    /// <inheritdoc/>
    public override int GetHashCode() => View.GetHashCode();

    /// <summary>The value of the underlying variable that gives this one the value <paramref name="value"/>.</summary>
    internal long Underlying(long value) => IsNegated ? Offset - value : value - Offset;

    /// <summary>The value of this variable when the underlying one has the value <paramref name="underlying"/>.</summary>
    internal long Shown(long underlying) => IsNegated ? Offset - underlying : Offset + underlying;

    internal sealed override NodeValue Compute(Solution solution) =>
        Info is null ? new(Offset)
        : IsOptional && solution.IsAbsent(Info) ? NodeValue.Absent
        : new(Shown(solution.UnderlyingValueOf(this)));

    internal override (long Min, long Max) Range(Func<Expr, (long Min, long Max)> rangeOf) => rangeOf(this);

    IntVar Shifted(Int128 by)
    {
        var offset = Offset + by;
        return Limits.Clamp(offset) == offset
            ? new(Info, IsNegated, (long)offset)
            : throw new OverflowException($"'{this} + {by}' goes beyond ±{Limits.MaxValue}.");
    }
}
