using CpEngine.Extending;
using CpEngine.Structure;
using CpEngine.Translation;

namespace CpEngine.Propagators;

/// <summary>Sends each operator of <see cref="Expr"/> to its family of propagators.</summary>
internal sealed class Arithmetic : IArithmetic
{
    public static Arithmetic Instance { get; } = new();

    public void PostAtMost(Setup setup, ReadOnlySpan<(IntView Variable, long Weight)> terms, long bound) =>
        LinearPoster.PostAtMost(setup, new(setup, terms, bound));

    public void PostDifferent(Setup setup, ReadOnlySpan<(IntView Variable, long Weight)> terms, long value) =>
        DisequalityPoster.Post(setup, new(setup, terms, value));

    public void PostEqual(Setup setup, ReadOnlySpan<(IntView Variable, long Weight)> terms, long value) =>
        LinearPoster.PostEqual(setup, new(setup, terms, value));

    public void PostChoice(Setup setup, Literal[] isChosen, long[] values, IntView result)
    {
        setup.RowSources?.Add(
            new SelectionRows([setup.Condition], isChosen, Array.ConvertAll(values, IntView.Constant), result));
        Supports.Choose(setup, isChosen, values, result);
    }

    public void PostStepSum(Setup setup, StepSumExpr sum, IntView result) => StepSumPropagator.Post(setup, sum, result);

    public Constraint ConstraintFor(Fact fact) => DescriptionExtensions.ConstraintFor(fact);

    public void PostFunction(Setup setup, Function kind, IntView[] operands, IntView result)
    {
        switch (kind)
        {
            case Function.Max:
                MaximumPropagator.Post(setup, operands, result);
                break;
            case Function.Min:
                MaximumPropagator.Post(setup, Array.ConvertAll(operands, operand => -operand), -result);
                break;
            case Function.OrDefault:
                DefaultPropagator.Post(setup, operands[0], setup.Min(operands[1]), result);
                break;
            case Function.Abs:
                AbsoluteValue.Post(setup, operands[0], result);
                break;
            case Function.Product:
                ProductPropagator.Post(setup, operands[0], operands[1], result);
                break;
            case Function.Quotient:
                QuotientPropagator.Post(setup, operands[0], operands[1], result);
                break;
            case Function.Remainder:
                Remainder.Post(setup, operands[0], operands[1], result);
                break;
            case Function.Element:
                ElementPoster.Post(setup, operands[0], operands[1..], result);
                break;
            default:
                throw new NotSupportedException($"{kind} has no propagator.");
        }
    }
}
