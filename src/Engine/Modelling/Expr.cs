using System.Runtime.CompilerServices;

namespace CpEngine;

/// <summary>An immutable integer expression over a model's variables. Comparing two of them gives a <see cref="Constraint"/>.</summary>
/// <remarks>
/// A division by zero or an index out of range has no value, and a constraint over it is false.
/// Since <c>==</c> builds a constraint, test for null with <c>is null</c>.
/// </remarks>
public abstract class Expr : INode
{
    // A model may hold millions of variables, so the facts are stored unpadded.
    readonly Model? owner;
    readonly byte size;
    readonly bool mayOverflow;

    private protected Expr()
    {
    }

    /// <summary>No value of the expression is smaller.</summary>
    public long LowerBound { get; private protected init; }

    /// <summary>No value of the expression is larger.</summary>
    public long UpperBound { get; private protected init; }

    internal NodeFacts Facts
    {
        get => new(owner, size, mayOverflow);
        private protected init => (owner, size, mayOverflow) = (value.Owner, (byte)value.Size, value.MayOverflow);
    }

    /// <summary>The largest absolute value that the declared bounds allow. A missing deadline is not a declared bound.</summary>
    internal abstract double Magnitude { get; }

    /// <summary>Whether it reads a variable of an optional interval, with no default.</summary>
    internal bool IsOptional { get; private protected init; }

    /// <summary>Whether it may divide by zero or index out of range.</summary>
    internal bool IsPartial { get; private protected init; }

    internal abstract IReadOnlyList<INode> Children { get; }

    NodeFacts INode.Facts => Facts;

    Few<INode> INode.Children => new(Children);

    /// <summary>A constant.</summary>
    public static implicit operator Expr(long value) => IntVar.Constant(value);

    /// <summary>The sum.</summary>
    public static Expr operator +(Expr left, Expr right) => new SumExpr([left, right], [1, 1]);

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr left, Expr right) => new SumExpr([left, right], [1, -1]);

    /// <summary>The negative.</summary>
    public static Expr operator -(Expr operand) => new SumExpr([operand], [-1]);

    /// <summary>The product.</summary>
    public static Expr operator *(Expr left, Expr right) => (left, right) switch
    {
        (IntVar { Info: null } factor, _) => new SumExpr([right], [factor.Offset]),
        (_, IntVar { Info: null } factor) => new SumExpr([left], [factor.Offset]),
        _ => new FunctionExpr(Function.Product, [left, right]),
    };

    /// <summary>The quotient, rounded towards zero as in C#.</summary>
    public static Expr operator /(Expr left, Expr right) => new FunctionExpr(Function.Quotient, [left, right]);

    /// <summary>The remainder, with the sign of <paramref name="left"/> as in C#.</summary>
    public static Expr operator %(Expr left, Expr right) => new FunctionExpr(Function.Remainder, [left, right]);

    /// <summary>The constraint that the left is at most the right.</summary>
    public static Constraint operator <=(Expr left, Expr right) => new Comparison(left, Relation.AtMost, right);

    /// <summary>The constraint that the left is at least the right.</summary>
    public static Constraint operator >=(Expr left, Expr right) => new Comparison(left, Relation.AtLeast, right);

    /// <summary>The constraint that the left is below the right.</summary>
    public static Constraint operator <(Expr left, Expr right) => new Comparison(left, Relation.Below, right);

    /// <summary>The constraint that the left is above the right.</summary>
    public static Constraint operator >(Expr left, Expr right) => new Comparison(left, Relation.Above, right);

    /// <summary>The constraint that the two are equal.</summary>
    public static Constraint operator ==(Expr left, Expr right) => new Comparison(left, Relation.Equal, right);

    /// <summary>The constraint that the two differ.</summary>
    public static Constraint operator !=(Expr left, Expr right) => new Comparison(left, Relation.Different, right);

    /// <summary>The sum of the terms; 0 if there are none.</summary>
    public static Expr Sum(params IEnumerable<Expr> terms)
    {
        Expr[] operands = [.. terms];
        var ones = new long[operands.Length];
        Array.Fill(ones, 1);
        return new SumExpr(operands, ones);
    }

    /// <summary>The sum of each term times its weight.</summary>
    public static Expr WeightedSum(IEnumerable<Expr> terms, IEnumerable<long> weights) => new SumExpr([.. terms], [.. weights]);

    /// <summary>The sum of each term times its weight.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr WeightedSum(IEnumerable<Expr> terms, IEnumerable<int> weights) =>
        WeightedSum(terms, weights.Select(weight => (long)weight));

    /// <summary>The largest of one or more expressions.</summary>
    public static Expr Max(params IEnumerable<Expr> operands) => new FunctionExpr(Function.Max, [.. operands]);

    /// <summary>The smallest of one or more expressions.</summary>
    public static Expr Min(params IEnumerable<Expr> operands) => new FunctionExpr(Function.Min, [.. operands]);

    /// <summary>The absolute value.</summary>
    public static Expr Abs(Expr operand) => new FunctionExpr(Function.Abs, [operand]);

    /// <summary>The option at <paramref name="index"/>, counted from 0.</summary>
    public static Expr Element(IEnumerable<Expr> options, Expr index) => new FunctionExpr(Function.Element, [index, .. options]);

    /// <summary>The constant at <paramref name="index"/>, counted from 0.</summary>
    public static Expr Element(IEnumerable<long> options, Expr index) => Element(options.Select(IntVar.Constant), index);

    /// <summary>The constant at <paramref name="index"/>, counted from 0.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr Element(IEnumerable<int> options, Expr index) => Element(options.Select(option => (long)option), index);

    /// <summary>Whether this is the same expression object, or the same variable with the same sign and offset.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    /// <summary>The expression in the names of its variables, shortened if it is long.</summary>
    public override string ToString() => NodeText.Of(this);

    NodeValue INode.Compute(Solution solution) => Compute(solution);

    internal abstract NodeValue Compute(Solution solution);

    /// <summary>The bounds of this expression, given those of its operands.</summary>
    internal abstract (long Min, long Max) Range(Func<Expr, (long Min, long Max)> rangeOf);

    private protected static (long Min, long Max) DeclaredRange(Expr expr) => (expr.LowerBound, expr.UpperBound);

    private protected static NodeFacts WithMagnitude(NodeFacts facts, double magnitude) =>
        magnitude > Limits.MaxValue ? facts with { MayOverflow = true } : facts;
}
