using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>The absolute value is the greater of a number and its negative, and is not negative itself.</summary>
internal static class AbsoluteValue
{
    public static void Post(Setup setup, IntView operand, IntView result)
    {
        setup.AddClause(result.AtLeast(0));
        IntView[] candidates = setup.Min(operand) >= 0 ? [operand] : setup.Max(operand) <= 0 ? [-operand] : [operand, -operand];
        MaximumPropagator.Post(setup, candidates, result);
    }

    /// <summary>A variable that equals the absolute value, under the setup's condition.</summary>
    public static IntView Of(Setup setup, IntView operand)
    {
        if (setup.Min(operand) >= 0 || setup.Max(operand) <= 0)
        {
            return setup.Min(operand) >= 0 ? operand : -operand;
        }

        var result = setup.NewVariable(0, Largest(setup, operand));
        Post(setup, operand, result);
        return result;
    }

    /// <summary>The largest absolute value left.</summary>
    public static long Largest(Domains domains, IntView variable) => Math.Max(-domains.Min(variable), domains.Max(variable));
}
