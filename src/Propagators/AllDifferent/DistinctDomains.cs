using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Removes every value that no complete matching uses (Régin, 1994). The reason is a Hall set: variables that have only as many values
/// as they are, and so use those up.
/// </summary>
internal sealed class DistinctDomains : Propagator
{
    readonly ValueLiterals[] variables;

    // All values are numbered in ascending order. For each variable, the numbers of its own.
    readonly long[] values;
    readonly int[][] valueNumbers;

    // From variables to their values; and from each variable to those whose value it could take, with a last node for the free values.
    readonly Digraph domains;
    readonly Digraph rivals;
    readonly Matching matching;
    readonly StrongComponents components;
    readonly int[] lastMatch;
    readonly int[] hallSet;
    readonly bool[] isInHallSet;
    readonly bool[] isUsedUp;

    public DistinctDomains(Setup setup, ValueLiterals[] variables)
    {
        var count = variables.Length;
        this.variables = variables;
        var all = new HashSet<long>();
        foreach (var variable in variables)
        {
            setup.ThrowIfStopping();
            all.UnionWith(variable.Values);
        }

        values = [.. all.Order()];
        valueNumbers = Array.ConvertAll(variables, variable =>
        {
            setup.ThrowIfStopping();
            return Array.ConvertAll(variable.Values, value => Array.BinarySearch(values, value));
        });
        (domains, rivals, matching, components) = (new(count), new(count + 1), new(count), new(count + 1));
        (lastMatch, hallSet, isInHallSet, isUsedUp) = (new int[count], new int[count], new bool[count], new bool[values.Length]);
    }

    public override Priority Priority => Priority.Lowest;

    public override string Name => "All-different domains";

    public override void Attach(Watcher watcher) => Array.ForEach(variables, variable => watcher.Watch(variable.Variable, Change.Domain));

    public override bool Propagate(PropagationContext context)
    {
        ReadDomains(context);
        for (var i = 0; i < variables.Length; i++)
        {
            if (matching.ValueOf(i) == Matching.None && !Match(context, i))
            {
                return context.Fail(Explain(context, matching.Reached));
            }
        }

        FindComponents();
        return components.Count == 1 || Prune(context);
    }

    /// <summary>Also keeps what is still valid of the last matching.</summary>
    void ReadDomains(PropagationContext context)
    {
        domains.Clear();
        matching.Clear(values.Length);
        for (var i = 0; i < variables.Length; i++)
        {
            var (literals, numbers) = (variables[i].Literals, valueNumbers[i]);
            context.AddWork(numbers.Length);
            domains.AddNode();
            for (var k = 0; k < numbers.Length; k++)
            {
                if (!context.IsFalse(literals[k]))
                {
                    domains.AddArc(numbers[k]);
                    if (numbers[k] == lastMatch[i] && matching.NodeOf(numbers[k]) == Matching.None)
                    {
                        matching.Pair(i, numbers[k]);
                    }
                }
            }
        }
    }

    bool Match(PropagationContext context, int variable)
    {
        context.ThrowIfStopping();
        return matching.TryMatch(domains, variable);
    }

    void FindComponents()
    {
        var free = variables.Length;
        rivals.Clear();
        for (var i = 0; i < variables.Length; i++)
        {
            lastMatch[i] = matching.ValueOf(i);
            rivals.AddNode();
            foreach (var value in domains.Successors(i))
            {
                rivals.AddArc(matching.NodeOf(value) is var holder and not Matching.None ? holder : free);
            }
        }

        rivals.AddNode();
        for (var i = 0; i < variables.Length; i++)
        {
            rivals.AddArc(i);
        }

        components.Find(rivals);
    }

    bool Prune(PropagationContext context)
    {
        var explained = -1;
        for (var holder = 0; holder < variables.Length; holder++)
        {
            var (component, value) = (components[holder], values[lastMatch[holder]]);
            for (var i = 0; i < variables.Length && component != components[variables.Length]; i++)
            {
                if (components[i] == component || context.IsFalse(variables[i][value]))
                {
                    continue;
                }

                if (explained != component)
                {
                    Explain(context, ReachedFrom(holder));
                    explained = component;
                }

                if (!context.Infer(!variables[i][value], context.Reason))
                {
                    return false;
                }
            }
        }

        return true;
    }

    ReadOnlySpan<int> ReachedFrom(int start)
    {
        Array.Clear(isInHallSet);
        (hallSet[0], isInHallSet[start]) = (start, true);
        var count = 1;
        for (var next = 0; next < count; next++)
        {
            foreach (var rival in rivals.Successors(hallSet[next]))
            {
                if (!isInHallSet[rival])
                {
                    (hallSet[count++], isInHallSet[rival]) = (rival, true);
                }
            }
        }

        return hallSet.AsSpan(0, count);
    }

    /// <summary>Says that the members have no values but those that they have between them now.</summary>
    ReasonBuffer Explain(PropagationContext context, ReadOnlySpan<int> members)
    {
        context.ThrowIfStopping();
        Array.Clear(isUsedUp);
        var (lowest, highest) = (int.MaxValue, -1);
        foreach (var member in members)
        {
            foreach (var value in domains.Successors(member))
            {
                (isUsedUp[value], lowest, highest) = (true, Math.Min(lowest, value), Math.Max(highest, value));
            }
        }

        context.Reason.Clear();
        foreach (var member in members)
        {
            var (variable, numbers) = (variables[member], valueNumbers[member]);
            context.Reason.Add(variable.Variable.AtLeast(values[lowest]));
            context.Reason.Add(variable.Variable.AtMost(values[highest]));
            for (var k = 0; k < numbers.Length; k++)
            {
                if (numbers[k] > lowest && numbers[k] < highest && !isUsedUp[numbers[k]])
                {
                    context.Reason.Add(!variable.Literals[k]);
                }
            }
        }

        return context.Reason;
    }
}
