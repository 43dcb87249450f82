using CpEngine.Kernel;

namespace CpEngine.Structure;

/// <summary>
/// The machines that are written pair by pair, as "a ends before b starts, or b before a", directly or through Boolean
/// variables.
/// </summary>
internal sealed class PairwiseMachines
{
    /// <summary>The order that holds when a Boolean variable, or its opposite, is true.</summary>
    readonly Dictionary<BoolVar, Difference> implied = [];
    readonly HashSet<(int From, int To)> ordered = [];

    public PairwiseMachines(ModelStructure structure, StopSignal stop)
    {
        if (structure.Clauses.Count == 0)
        {
            return;
        }

        // A task whose gap depends on its partner is taken at its shortest, which is all that is certain.
        var (lengths, partners) = (new Dictionary<int, long>(), new Dictionary<int, HashSet<int>>());
        foreach (var (from, to, gap) in Pairs(structure, stop).SelectMany(pair => new[] { pair.One, pair.Other }))
        {
            stop.Poll();
            lengths[from] = Math.Min(gap, lengths.GetValueOrDefault(from, gap));
            partners.TryAdd(from, []);
            partners[from].Add(to);
            ordered.Add((from, to));
        }

        var tasks = TasksOf(structure.Model, lengths);
        Machines =
            [.. Cliques(partners, stop).Select(clique => new ResourceFact(null, [.. clique.Select(i => tasks[i])]))];
    }

    /// <summary>
    /// Their tasks are intervals of the model where it has such, and otherwise made up for the purpose.
    /// </summary>
    public IReadOnlyList<ResourceFact> Machines { get; } = [];

    /// <summary>Whether some Boolean variable decides the order of several pairs at once.</summary>
    public bool SharesOrders { get; private set; }

    /// <summary>Whether a constraint, or the Boolean variable that it is, orders two tasks of one of them.</summary>
    public bool Orders(Constraint constraint) =>
        Meaning(SideOf(constraint)) is var (from, to, _) && ordered.Contains((from, to));

    static Side SideOf(Constraint constraint)
    {
        if (Formula.FlagOf(constraint) is { } flag)
        {
            return new(flag, null);
        }

        if (constraint is Negation { Inner: Comparison { Relation: Relation.Equal or Relation.Different } })
        {
            return default;
        }

        // A constraint over an absent interval holds, and so says nothing certain.
        if (Formula.ComparisonOf(constraint) is not { Left.IsOptional: false, Right.IsOptional: false } comparison
            || comparison.Relation is Relation.Equal or Relation.Different)
        {
            return default;
        }

        var (form, slack) = comparison.Normalize();
        return form.AsDifference()
            is (IntVar { Info: { IsBoolean: false } from }, IntVar { Info: { IsBoolean: false } to })
            ? new(null, new(from.Index, to.Index, form.Constant + slack))
            : default;
    }

    static Dictionary<int, IntervalVar> TasksOf(ModelSnapshot model, Dictionary<int, long> lengths)
    {
        var tasks = new Dictionary<int, IntervalVar>();
        foreach (var task in lengths.Count == 0 ? [] : model.Intervals)
        {
            if (task is { IsOptional: false, Length.Info: null }
                && task.Start is { Info: { } start, IsNegated: false, Offset: 0 }
                && lengths.GetValueOrDefault(start.Index, -1) == task.Length.Offset)
            {
                tasks.TryAdd(start.Index, task);
            }
        }

        foreach (var (index, length) in lengths.Where(entry => !tasks.ContainsKey(entry.Key)))
        {
            var start = model.Variables[index - 1];
            tasks[index] = new(model.Model, start.Name, start.Variable, length, start.Variable + length, BoolVar.True);
        }

        return tasks;
    }

    /// <summary>Covers the pairs with cliques, greedily.</summary>
    static IEnumerable<List<int>> Cliques(Dictionary<int, HashSet<int>> partners, StopSignal stop)
    {
        foreach (var (task, uncovered) in partners)
        {
            while (uncovered.Count > 0)
            {
                stop.Poll();
                List<int> clique = [task];
                foreach (var other in uncovered)
                {
                    if (clique.TrueForAll(partners[other].Contains))
                    {
                        clique.Add(other);
                    }
                }

                clique.ForEach(member => partners[member].ExceptWith(clique));
                yield return clique;
            }
        }
    }

    /// <summary>
    /// The opposite orders of which one holds: by a clause, or by the two values of a Boolean variable.
    /// </summary>
    List<(Difference One, Difference Other)> Pairs(ModelStructure structure, StopSignal stop)
    {
        foreach (var (flag, meaning) in structure.Reifications)
        {
            stop.Poll();
            NoteImplication(flag, SideOf(meaning));
        }

        var clauses = new List<(Side One, Side Other)>();
        foreach (var clause in structure.Clauses.Where(clause => clause.Count == 2))
        {
            stop.Poll();
            var one = SideOf(clause[0]);
            var other = one == default ? default : SideOf(clause[1]);
            NoteImplication(one.Flag is null ? null : !one.Flag, other);
            NoteImplication(other.Flag is null ? null : !other.Flag, one);
            if (other != default)
            {
                clauses.Add((one, other));
            }
        }

        clauses.AddRange(implied.Keys.Select(flag => (new Side(flag, null), new Side(!flag, null))));
        return [.. clauses.Select(clause => (One: Meaning(clause.One), Other: Meaning(clause.Other)))
            .Where(pair => pair.One.From == pair.Other.To && pair.One.To == pair.Other.From)
            .Where(pair => IsLength(pair.One.Gap) && IsLength(pair.Other.Gap))];

        static bool IsLength(long gap) => gap > 0 && gap <= Limits.MaxTime;
    }

    void NoteImplication(BoolVar? flag, Side consequence)
    {
        if (flag is not null && consequence.Order is { } order)
        {
            SharesOrders |= implied.TryGetValue(flag, out var other) && other != order;
            implied[flag] = order;
        }
    }

    Difference Meaning(Side side) => side.Order ?? (side.Flag is null ? default : implied.GetValueOrDefault(side.Flag));

    /// <summary>One of two alternatives: a Boolean variable, an order of two variables, or neither.</summary>
    readonly record struct Side(BoolVar? Flag, Difference? Order);
}
