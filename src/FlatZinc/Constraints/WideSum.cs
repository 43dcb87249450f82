using CpEngine.Extending;

namespace CpEngine.FlatZinc.Constraints;

/// <summary>Σ weight × term ≤ bound, for a sum that could outgrow an expression, as one over unbounded integers soon does.</summary>
internal sealed class WideSum : Constraint
{
    readonly long[] weights;
    readonly IntVar[] terms;
    readonly long bound;

    public WideSum(long[] weights, IntVar[] terms, long bound)
        : base(terms)
    {
        (this.weights, this.terms, this.bound) = (weights, terms, bound);
        if (weights.Sum(weight => Math.Abs((double)weight)) > 2.0 * Limits.MaxValue)
        {
            throw new OverflowException($"the coefficients add up to more than {2 * Limits.MaxValue}");
        }
    }

    public static Codec Codec => Codec.Of<WideSum>(
        "flatzinc.wide-sum",
        (writer, sum) =>
        {
            writer.List(sum.weights, writer.Number);
            writer.List(sum.terms, writer.Part);
            writer.Number(sum.bound);
        },
        reader =>
        {
            var (weights, terms) = (reader.List(reader.Number), reader.List(reader.Part<IntVar>));
            return weights.Length == terms.Length
                ? new(weights, terms, reader.Number())
                : throw new InvalidDataException($"There are {terms.Length} terms but {weights.Length} weights.");
        });

    /// <summary>The same sum, at least the bound.</summary>
    public WideSum Reversed() => new(Array.ConvertAll(weights, weight => -weight), terms, -bound);

    public override Constraint Negate() => new WideSum(Array.ConvertAll(weights, weight => -weight), terms, -bound - 1);

    public override bool IsSatisfiedBy(Solution solution) =>
        terms.Select((term, i) => Math.BigMul(weights[i], solution[term])).Aggregate(Int128.Zero, (sum, part) => sum + part) <= bound;

    public override Constraint Restate(Excerpt excerpt) => new WideSum(weights, [.. terms.Select(excerpt.Of)], bound);

    public override void Post(Setup setup) => setup.AddSumAtMost([.. terms.Select(setup.View).Zip(weights)], bound);
}
