using System.Numerics;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Testing.Checks;

/// <summary>
/// Solutions with a value for every variable of the engine, helpers included, against which literals can be tested quickly.
/// </summary>
internal sealed class Witnesses(List<long[]> solutions, Trail trail)
{
    /// <summary>Sets of solutions have a bit for each.</summary>
    readonly Dictionary<Literal, ulong[]> violating = [];
    readonly ulong[] assumed = new ulong[(solutions.Count + 63) / 64];

    /// <summary>Sets the premises for the calls of <see cref="Counterexample"/> that follow.</summary>
    public void Assume(ReadOnlySpan<Literal> premises)
    {
        Array.Fill(assumed, ulong.MaxValue);
        foreach (var premise in premises)
        {
            var excluded = Violating(premise);
            for (var word = 0; word < assumed.Length; word++)
            {
                assumed[word] &= ~excluded[word];
            }
        }
    }

    /// <summary>A solution that satisfies all the premises but not the conclusion, if there is one.</summary>
    public long[]? Counterexample(Literal conclusion)
    {
        var against = Violating(conclusion);
        for (var word = 0; word < assumed.Length; word++)
        {
            if ((assumed[word] & against[word]) is not 0 and var both)
            {
                return solutions[(64 * word) + BitOperations.TrailingZeroCount(both)];
            }
        }

        return null;
    }

    static bool IsMet(Literal literal, long[] values) => literal.HoldsAt(values[literal.Variable]);

    /// <summary>A variable of an absent interval satisfies every literal.</summary>
    ulong[] Violating(Literal literal)
    {
        if (!violating.TryGetValue(literal, out var set))
        {
            var presence = trail.PresenceOf(literal.Variable);
            violating[literal] = set = new ulong[assumed.Length];
            for (var index = 0; index < solutions.Count; index++)
            {
                var values = solutions[index];
                set[index >> 6] |= (!IsMet(literal, values) & IsMet(presence, values) ? 1UL : 0) << index;
            }
        }

        return set;
    }
}
