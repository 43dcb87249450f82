using System.Runtime.InteropServices;

namespace CpEngine.Extending;

/// <summary>A variable as the engine sees it: perhaps negated, plus a constant. Propagators keep these in place of model objects.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
public readonly record struct IntView
{
    /// <summary>Bounds are cut to this, which is beyond every value and leaves room for an offset.</summary>
    const long Far = 1L << 62;

    internal readonly long Offset;
    internal readonly int Side;

    internal IntView(int side, long offset) => (Side, Offset) = (side, offset);

    internal int Variable => Side >> 1;

    /// <summary>The engine's view of a model's variable.</summary>
    public static implicit operator IntView(IntVar variable) => variable.View;

    /// <summary>The view plus a constant.</summary>
    public static IntView operator +(IntView view, long offset) => new(view.Side, view.Offset + offset);

    /// <summary>The view minus a constant.</summary>
    public static IntView operator -(IntView view, long offset) => new(view.Side, view.Offset - offset);

    /// <summary>The negative, whose minimum is the original's maximum negated. It lets one rule serve both bounds.</summary>
    public static IntView operator -(IntView view) => new(view.Side ^ 1, -view.Offset);

    /// <summary>A view that has one value.</summary>
    public static IntView Constant(long value) => new(0, value);

    /// <summary>The literal "this is at least <paramref name="value"/>".</summary>
    public Literal AtLeast(long value) => new(Side, Math.Min(Math.Max(value, -Far), Far) - Offset);

    /// <summary>The literal "this is at most <paramref name="value"/>".</summary>
    public Literal AtMost(long value) => new(Side ^ 1, Offset - Math.Min(Math.Max(value, -Far), Far));

    /// <summary>The value of the underlying variable that gives the view the value <paramref name="value"/>.</summary>
    internal long Underlying(long value) => (Side & 1) == 0 ? value - Offset : Offset - value;

    /// <summary>The view, with its variable by number.</summary>
    public override string ToString() => $"{((Side & 1) == 0 ? "" : "-")}#{Variable} + {Offset}";
}
