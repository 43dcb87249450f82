using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine.FlatZinc.Constraints;

/// <summary>left × right = product, for factors so wide that only the product's own domain keeps it in range.</summary>
internal sealed class WideProduct(IntVar left, IntVar right, IntVar product) : Constraint(left, right, product)
{
    public static Codec Codec => Codec.Of<WideProduct>(
        "flatzinc.wide-product",
        (writer, rule) => Array.ForEach(rule.Variables, writer.Part),
        reader => new(reader.Part<IntVar>(), reader.Part<IntVar>(), reader.Part<IntVar>()));

    IntVar[] Variables => [left, right, product];

    public override bool IsSatisfiedBy(Solution solution) => Math.BigMul(solution[left], solution[right]) == solution[product];

    public override Constraint Restate(Excerpt excerpt) =>
        new WideProduct(excerpt.Of(left), excerpt.Of(right), excerpt.Of(product));

    public override void Post(Setup setup) => ProductPropagator.Post(setup, left, right, product);
}
