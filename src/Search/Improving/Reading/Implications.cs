using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// Point <paramref name="To"/> is at least a gap after <paramref name="From"/> if a variable has a value.
/// </summary>
internal readonly record struct Succession(int Value, int From, int To, long Gap);

/// <summary>Sorts a model's clauses by what they make of orders that a user has spelt out by hand.</summary>
internal sealed class Implications
{
    /// <summary>A successor variable has at most this many values.</summary>
    const int MostNodes = 1 << 16;

    public Implications(ModelStructure structure, EventTable events, Func<BoolVar, bool> isPresence)
    {
        foreach (var clause in structure.Clauses)
        {
            StopSignal.PollCurrent();
            if (clause is not [var one, var other] || !(Note(one, other) || Note(other, one)))
            {
                Others.Add(clause);
            }
        }

        bool Note(Constraint condition, Constraint consequence)
        {
            if (Formula.FlagOf(condition) is { Info: not null } flag)
            {
                return !isPresence(flag) && Formula.FlagOf(consequence) is null
                    && Listed(Consequences, !flag, consequence);
            }

            return Formula.ComparisonOf(condition) is { Relation: Relation.Different } test
                && test is { Left: IntVar { Info: { Min: >= 0, Max: < MostNodes } next, IsNegated: false, Offset: 0 } }
                && test.Right is IntVar { Info: null, Offset: >= 0 and < MostNodes and var value }
                && OrderOf(consequence) is var (from, to, gap) && events[to] is not null
                && (from == 0 || events[from] is not null)
                && Listed(Successions, next, new((int)value, from, to, gap));
        }
    }

    /// <summary>For a Boolean variable that is no presence, or its opposite, what holds when it is true.</summary>
    public Dictionary<BoolVar, List<Constraint>> Consequences { get; } = [];

    /// <summary>For a variable that may name a task's successor, the lag that each of its values asks for.</summary>
    public Dictionary<VariableInfo, List<Succession>> Successions { get; } = [];

    /// <summary>The clauses of neither kind.</summary>
    public List<IReadOnlyList<Constraint>> Others { get; } = [];

    /// <summary>The difference that a constraint is, if any. A release is one from point 0.</summary>
    public static Difference? OrderOf(Constraint constraint)
    {
        if (Formula.ComparisonOf(constraint) is not { Relation: not (Relation.Equal or Relation.Different) } comparison)
        {
            return null;
        }

        // Two plain variables are by far the commonest form, and need no flattening.
        if (comparison is { Relation: Relation.AtMost, Left: IntVar { IsNegated: false } early }
            && comparison.Right is IntVar { IsNegated: false, Info: { } late } shifted)
        {
            return new(early.View.Variable, late.Index, early.Offset - shifted.Offset);
        }

        var (form, slack) = comparison.Normalize();
        return form.Terms is [(IntVar only, -1)] ? new(0, only.View.Variable, form.Constant + slack)
            : form.AsDifference() is (IntVar from, IntVar to)
                ? new(from.View.Variable, to.View.Variable, form.Constant + slack)
                : null;
    }

    static bool Listed<TKey, TItem>(Dictionary<TKey, List<TItem>> lists, TKey key, TItem item)
        where TKey : notnull
    {
        (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(lists, key, out _) ??= []).Add(item);
        return true;
    }
}
