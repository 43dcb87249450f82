using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Translation;

/// <summary>The propagators behind the operators of <see cref="Expr"/>. They live with the other propagators, above this project.</summary>
internal interface IArithmetic
{
    /// <summary>Requires Σ weight × variable ≤ bound under the setup's condition, unless a variable is absent.</summary>
    void PostAtMost(Setup setup, ReadOnlySpan<(IntView Variable, long Weight)> terms, long bound);

    /// <summary>
    /// Requires Σ weight × variable = value under the setup's condition, unless a variable is absent.
    /// </summary>
    void PostEqual(Setup setup, ReadOnlySpan<(IntView Variable, long Weight)> terms, long value);

    /// <summary>Requires the result to be the value of the one literal that other constraints make true.</summary>
    void PostChoice(Setup setup, Literal[] isChosen, long[] values, IntView result);

    /// <summary>Requires Σ weight × variable ≠ value under the setup's condition, unless a variable is absent.</summary>
    void PostDifferent(Setup setup, ReadOnlySpan<(IntView Variable, long Weight)> terms, long value);

    /// <summary>
    /// Requires the result to be the function of the operands, under the setup's condition, which implies that it has a value.
    /// </summary>
    void PostFunction(Setup setup, Function kind, IntView[] operands, IntView result);

    /// <summary>Requires the result to be the sum of a step function.</summary>
    void PostStepSum(Setup setup, StepSumExpr sum, IntView result);

    /// <summary>The built-in constraint that means what a word of a description does.</summary>
    Constraint ConstraintFor(Fact fact);
}
