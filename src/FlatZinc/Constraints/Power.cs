using System.Numerics;
using CpEngine.Extending;
using CpEngine.Propagators;

namespace CpEngine.FlatZinc.Constraints;

/// <summary>root ^ exponent = power. As in MiniZinc, a negative exponent gives 1 div root ^ −exponent.</summary>
internal sealed class Power(IntVar root, IntVar exponent, IntVar power) : FilteringConstraint(root, exponent, power)
{
    /// <summary>Beyond this exponent, only its parity matters: 0 and ±1 keep their size, and every other root overflows.</summary>
    const int MaxExponent = 64;

    public static Codec Codec => Codec.Of<Power>(
        "flatzinc.power",
        (writer, rule) => Array.ForEach(rule.Variables, writer.Part),
        reader => new(reader.Part<IntVar>(), reader.Part<IntVar>(), reader.Part<IntVar>()));

    IntVar[] Variables => [root, exponent, power];

    public override bool IsSatisfiedBy(Solution solution)
    {
        var size = Math.Abs(solution[exponent]);
        var exact = BigInteger.Pow(solution[root], (int)(size <= MaxExponent ? size : MaxExponent + (size % 2)));
        return solution[exponent] >= 0 ? exact == solution[power] : !exact.IsZero && 1 / exact == solution[power];
    }

    public override Constraint Restate(Excerpt excerpt) =>
        new Power(excerpt.Of(root), excerpt.Of(exponent), excerpt.Of(power));

    protected override bool Filter(PropagationContext context)
    {
        var (x, y) = (context.Min(root), context.Min(exponent));
        if (context.IsFixed(root) && context.IsFixed(exponent))
        {
            var value = y >= 0 ? Raise(x, y) : Math.Abs(x) == 1 ? Raise(x, -y) : 0;
            return (x != 0 || y >= 0) && context.SetMin(power, value) && context.SetMax(power, value);
        }

        return LimitSizes(context) && (x < 0 || y < 0 || (x == 0 && y == 0) || FilterRising(context));
    }

    /// <summary>The power, saturated, for an exponent that is not negative.</summary>
    static long Raise(long x, long y)
    {
        var result = 1L;
        for (var steps = y <= MaxExponent ? y : MaxExponent + (y % 2); steps > 0; steps--)
        {
            result = ProductPropagator.Times(result, x);
        }

        return result;
    }

    /// <summary>The largest number from 0 whose power by <paramref name="y"/> ≥ 1 is at most the limit; −1 if there is none.</summary>
    static long FloorRoot(long limit, long y)
    {
        var (low, high) = (-1L, limit);
        while (low < high)
        {
            var middle = low + ((high - low + 1) / 2);
            (low, high) = Raise(middle, y) <= limit ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>Whatever the signs, the size of the power limits the root's and the exponent's.</summary>
    bool LimitSizes(PropagationContext context)
    {
        var (size, y) = (AbsoluteValue.Largest(context, power), context.Min(exponent));
        var largestRoot = y >= 1 ? FloorRoot(size, y) : Limits.MaxValue;
        var smallestRoot = Math.Max(context.Min(root), -context.Max(root));
        var largestExponent = smallestRoot >= 2 ? -1 : Limits.MaxValue;
        while (smallestRoot >= 2 && Raise(smallestRoot, largestExponent + 1) <= size)
        {
            largestExponent++;
        }

        return context.SetMin(root, -largestRoot) && context.SetMax(root, largestRoot) && context.SetMax(exponent, largestExponent)
            && (context.Min(power) <= 1 || context.SetMin(exponent, 1));
    }

    /// <summary>Where neither is negative and 0 ^ 0 is ruled out, the power rises with both.</summary>
    bool FilterRising(PropagationContext context)
    {
        var highest = context.Max(exponent);
        return context.SetMin(power, Raise(context.Min(root), context.Min(exponent)))
            && context.SetMax(power, Raise(context.Max(root), highest))
            && (highest < 1 || context.SetMin(root, FloorRoot(context.Min(power) - 1, highest) + 1));
    }
}
