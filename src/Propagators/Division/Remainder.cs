using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>The remainder is what quotient × divisor leaves. It has the dividend's sign, and is smaller than the divisor.</summary>
internal static class Remainder
{
    public static void Post(Setup setup, IntView dividend, IntView divisor, IntView remainder)
    {
        var (min, max) = (Math.Min(0, setup.Min(dividend)), Math.Max(0, setup.Max(dividend)));
        var (size, quotient, multiple) = (AbsoluteValue.Of(setup, divisor), setup.NewVariable(min, max), setup.NewVariable(min, max));
        QuotientPropagator.Post(setup, dividend, size, quotient);
        ProductPropagator.Post(setup, quotient, size, multiple);
        foreach (var sign in (ReadOnlySpan<long>)[1, -1])
        {
            var (whole, rest) = sign > 0 ? (dividend, remainder) : (-dividend, -remainder);
            setup.AddSumAtMost([(multiple, sign), (rest, 1), (whole, -1)], 0);
            setup.AddClause(whole.AtLeast(1), rest.AtMost(0));
            setup.AddPrecedence(rest + 1, size);
        }
    }
}
