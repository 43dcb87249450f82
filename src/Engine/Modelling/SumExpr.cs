namespace CpEngine;

/// <summary>A weighted sum. Sums nest, so that adding a term takes constant time; <see cref="LinearForm"/> flattens them.</summary>
internal sealed class SumExpr : Expr
{
    public SumExpr(Expr[] terms, long[] weights)
    {
        if (terms.Length != weights.Length)
        {
            throw new ArgumentException($"There are {terms.Length} terms but {weights.Length} weights.");
        }

        var facts = NodeFacts.Of(terms);
        (Terms, Weights) = (terms, weights);
        for (var i = 0; i < terms.Length; i++)
        {
            Magnitude += Math.Abs((double)weights[i]) * terms[i].Magnitude;
            IsOptional |= terms[i].IsOptional;
            IsPartial |= terms[i].IsPartial;
        }

        Facts = WithMagnitude(facts, Magnitude);
        (LowerBound, UpperBound) = Range(DeclaredRange);
    }

    public Expr[] Terms { get; }

    public long[] Weights { get; }

    internal override double Magnitude { get; }

    internal override IReadOnlyList<INode> Children => Terms;

    internal override NodeValue Compute(Solution solution)
    {
        var (sum, isUndefined) = (Int128.Zero, false);
        for (var i = 0; i < Terms.Length; i++)
        {
            var value = solution.Evaluate(Terms[i]);
            if (value.IsAbsent)
            {
                return value;
            }

            isUndefined |= value.IsUndefined;
            sum += Math.BigMul(value.Number, Weights[i]);
        }

        return isUndefined ? NodeValue.Undefined : new(long.CreateSaturating(sum));
    }

    internal override (long Min, long Max) Range(Func<Expr, (long Min, long Max)> rangeOf)
    {
        var (low, high) = (Int128.Zero, Int128.Zero);
        for (var i = 0; i < Terms.Length; i++)
        {
            var (min, max) = rangeOf(Terms[i]);
            if ((min <= -Limits.MaxValue || max >= Limits.MaxValue) && Terms[i] is SumExpr)
            {
                // The inner sum's range was cut, and flattening will let it go beyond that.
                (min, max) = (min <= -Limits.MaxValue ? -long.MaxValue : min, max >= Limits.MaxValue ? long.MaxValue : max);
            }

            low += Math.BigMul(Weights[i] > 0 ? min : max, Weights[i]);
            high += Math.BigMul(Weights[i] > 0 ? max : min, Weights[i]);
        }

        return (Limits.Clamp(low), Limits.Clamp(high));
    }
}
