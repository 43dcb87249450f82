using System.Collections;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Testing.Checks;

/// <summary>
/// Solutions with a value for every variable of the engine, helpers included, against which literals can be tested quickly.
/// </summary>
internal sealed class Witnesses(List<long[]> solutions, Trail trail)
{
    readonly Dictionary<Literal, BitArray> satisfying = [];
    readonly BitArray scratch = new(solutions.Count);

    /// <summary>A solution that satisfies all the premises but not the conclusion, if there is one.</summary>
    public long[]? Counterexample(ReadOnlySpan<Literal> premises, Literal conclusion)
    {
        scratch.SetAll(true);
        scratch.Xor(Satisfying(conclusion));
        foreach (var premise in premises)
        {
            scratch.And(Satisfying(premise));
        }

        return scratch.HasAnySet() ? solutions.Where((_, index) => scratch[index]).First() : null;
    }

    static bool IsMet(Literal literal, long[] values) => literal.HoldsAt(values[literal.Variable]);

    /// <summary>A variable of an absent interval satisfies every literal.</summary>
    BitArray Satisfying(Literal literal)
    {
        if (!satisfying.TryGetValue(literal, out var set))
        {
            var presence = trail.PresenceOf(literal.Variable);
            satisfying[literal] = set = new(solutions.Count);
            for (var index = 0; index < solutions.Count; index++)
            {
                set[index] = IsMet(literal, solutions[index]) || !IsMet(presence, solutions[index]);
            }
        }

        return set;
    }
}
