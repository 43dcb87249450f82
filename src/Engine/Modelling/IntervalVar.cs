namespace CpEngine;

/// <summary>A task: it occupies the times from <see cref="Start"/> up to but not including <see cref="End"/>, if it is present.</summary>
/// <remarks>
/// A constraint over the start, end or length of an absent interval holds. To use them in an objective or a function, give a default
/// with <see cref="StartOr"/>, <see cref="EndOr"/> or <see cref="LengthOr"/>.
/// </remarks>
public sealed class IntervalVar
{
    internal IntervalVar(Model model, string name, IntVar start, IntVar length, IntVar end, BoolVar presence) =>
        (Model, Name, Start, Length, End, Presence) = (model, name, start, length, end, presence);

    /// <summary>The name given at its creation.</summary>
    public string Name { get; }

    /// <summary>The first time that it occupies.</summary>
    public IntVar Start { get; }

    /// <summary>The start plus the length.</summary>
    public IntVar End { get; }

    /// <summary>How long it lasts; never negative.</summary>
    public IntVar Length { get; }

    /// <summary>Whether it takes place; the constant true unless the interval is optional.</summary>
    public BoolVar Presence { get; }

    /// <summary>Whether it may be absent.</summary>
    public bool IsOptional => Presence.LowerBound == 0;

    internal Model Model { get; }

    /// <summary>The start, or <paramref name="ifAbsent"/> when the interval is absent.</summary>
    public Expr StartOr(long ifAbsent) => Or(Start, ifAbsent);

    /// <summary>The end, or <paramref name="ifAbsent"/> when the interval is absent.</summary>
    public Expr EndOr(long ifAbsent) => Or(End, ifAbsent);

    /// <summary>The length, or <paramref name="ifAbsent"/> when the interval is absent.</summary>
    public Expr LengthOr(long ifAbsent) => Or(Length, ifAbsent);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    Expr Or(IntVar value, long ifAbsent) =>
        !IsOptional ? value
        : value.Info is null ? new SumExpr([Presence, !Presence], [value.Offset, ifAbsent])
        : new FunctionExpr(Function.OrDefault, [value, ifAbsent]);
}
