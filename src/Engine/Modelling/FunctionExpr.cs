namespace CpEngine;

internal enum Function
{
    Max,
    Min,
    Abs,
    Product,
    Quotient,
    Remainder,

    /// <summary>The first operand is the index into the others.</summary>
    Element,

    /// <summary>A variable of an optional interval, and the constant that stands in for it when absent.</summary>
    OrDefault,
}

/// <summary>A non-linear function of expressions.</summary>
internal sealed class FunctionExpr : Expr
{
    public FunctionExpr(Function function, Expr[] operands)
    {
        if (operands.Length == (function == Function.Element ? 1 : 0))
        {
            throw new ArgumentException($"{function} needs at least one value, and was given none.");
        }

        var facts = NodeFacts.Of(operands);
        if (function != Function.OrDefault && Array.Find(operands, operand => operand.IsOptional) is { } optional)
        {
            throw new ArgumentException($"{function} has no value when '{optional}' is absent. Use StartOr, EndOr or LengthOr.");
        }

        for (var i = 0; i < operands.Length && facts.Owner?.Views is { } views; i++)
        {
            operands[i] = views.Of(operands[i]);
        }

        (Function, Operands) = (function, operands);
        foreach (var operand in operands.AsSpan(function == Function.Element ? 1 : 0))
        {
            Magnitude = function == Function.Product ? Math.Max(1, Magnitude) * operand.Magnitude : Math.Max(Magnitude, operand.Magnitude);
        }

        Facts = WithMagnitude(facts, Magnitude);
        (LowerBound, UpperBound) = Range(DeclaredRange);
        Guard = function switch
        {
            Function.Quotient or Function.Remainder when operands[1] is { LowerBound: <= 0, UpperBound: >= 0 } => operands[1] != 0,
            Function.Element when operands[0].LowerBound < 0 || operands[0].UpperBound > operands.Length - 2 =>
                (operands[0] >= 0) & (operands[0] <= operands.Length - 2),
            _ => null,
        };
        IsPartial = Guard is not null || Array.Exists(operands, operand => operand.IsPartial);
    }

    public Function Function { get; }

    public Expr[] Operands { get; }

    /// <summary>What must hold for the function to have a value; null if it always has one.</summary>
    public Constraint? Guard { get; }

    internal override double Magnitude { get; }

    internal override IReadOnlyList<INode> Children => Operands;

    /// <remarks>Each operand is evaluated once. A second time would double the cost with every level of nesting.</remarks>
    internal override NodeValue Compute(Solution solution)
    {
        var (min, max, first, last, picked) = (long.MaxValue, long.MinValue, 0L, 0L, 0L);
        for (var i = 0; i < Operands.Length; i++)
        {
            var value = solution.Evaluate(Operands[i]);
            if (!value.IsNumber)
            {
                return value.IsAbsent ? solution.Evaluate(Operands[1]) : value;
            }

            (min, max) = (Math.Min(min, value.Number), Math.Max(max, value.Number));
            (first, last) = (i == 0 ? value.Number : first, value.Number);
            picked = i - 1 == first ? last : picked;
        }

        return Function switch
        {
            Function.Max => new(max),
            Function.Min => new(min),
            Function.Abs => new(Math.Abs(first)),
            Function.Product => new(long.CreateSaturating(Math.BigMul(first, last))),
            Function.Quotient when last != 0 => new(first / last),
            Function.Remainder when last != 0 => new(first % last),
            Function.Element when first >= 0 && first < Operands.Length - 1 => new(picked),
            Function.OrDefault => new(first),
            _ => NodeValue.Undefined,
        };
    }

    internal override (long Min, long Max) Range(Func<Expr, (long Min, long Max)> rangeOf)
    {
        var (a, b) = rangeOf(Operands[0]);
        var (c, d) = rangeOf(Operands[^1]);
        var size = Math.Max(-a, b);
        switch (Function)
        {
            case Function.Abs:
                return (Math.Max(0, Math.Max(a, -b)), size);
            case Function.Product:
                long[] corners = [Times(a, c), Times(a, d), Times(b, c), Times(b, d)];
                return (corners.Min(), corners.Max());
            case Function.Quotient:
                return c > 0 ? (Math.Min(a / c, a / d), Math.Max(b / c, b / d)) : (-size, size);
            case Function.Remainder:
                var largest = Math.Max(0, Math.Max(-c, d) - 1);
                return (Math.Clamp(a, -largest, 0), Math.Clamp(b, 0, largest));
        }

        var (min, max) = (c, d);
        foreach (var operand in Operands.AsSpan(Function == Function.Element ? 1 : 0))
        {
            var range = rangeOf(operand);
            min = Function == Function.Max ? Math.Max(min, range.Min) : Math.Min(min, range.Min);
            max = Function == Function.Min ? Math.Min(max, range.Max) : Math.Max(max, range.Max);
        }

        return (min, max);
    }

    static long Times(long left, long right) => Limits.Clamp(Math.BigMul(left, right));
}
