using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>
/// Reads each cost and each rule that depends only on one task's next or previous task, as a cost of that machine's
/// arcs.
/// </summary>
internal sealed class NeighbourReader
{
    readonly ModelStructure structure;
    readonly Dictionary<VariableInfo, (NeighbourFact Fact, int Node)> nodes = [];

    /// <summary>For a machine and an account: by node, the charge for each neighbour that it can have.</summary>
    readonly Dictionary<(NeighbourFact Fact, int Account), long[]?[]> charges = [];

    public NeighbourReader(ModelStructure structure)
    {
        this.structure = structure;
        foreach (var fact in structure.Neighbours)
        {
            foreach (var (node, neighbour) in fact.Neighbours.Index().Where(entry => entry.Item.Info is not null))
            {
                nodes[neighbour.Info!] = (fact, node);
            }
        }
    }

    long[] Scratch => field ??= new long[structure.Model.Variables.Length + 1];

    /// <summary>Notes a term of an objective, if it reads one neighbour and nothing else.</summary>
    public void Add(int account, Expr atom, long weight)
    {
        if (OnlyNeighbourIn(atom) is not { } neighbour)
        {
            return;
        }

        // Evaluating a long element takes a pass over all of its options.
        Add(account, neighbour, other => weight * (
            atom is FunctionExpr { Function: Function.Element, Operands: [var index, .. var options] }
                ? ValueOf(index, neighbour, other) is var at && (ulong)at < (ulong)options.Length
                    ? ValueOf(options[at], neighbour, other)
                    : 0
                : ValueOf(atom, neighbour, other)));
    }

    /// <summary>Counts the broken rules in an account of their own, and gives all charges to machines.</summary>
    public void Apply(MachineReader machines, List<long> accounts)
    {
        var broken = accounts.Count;
        foreach (var (rule, _, _) in nodes.Count == 0 ? [] : structure.Rules)
        {
            if (rule.Facts.IsSmall && OnlyNeighbourIn(rule) is { } neighbour)
            {
                accounts.AddRange(accounts.Count == broken ? [0] : []);
                Add(broken, neighbour, other => 1 - ValueOf(rule, neighbour, other));
            }
        }

        foreach (var (((tasks, _, isNext), account), rows) in charges)
        {
            // What a node costs when it takes no part is charged at once, and paid back when it does.
            var machine = machines.WithCostPerTask(tasks);
            accounts[account] += rows.Select((row, node) => row?[node] ?? 0).Sum();
            machine.Charges = [(account, 1)];
            machine.Costs =
                new(rows.Length, (from, to) => isNext ? Charge(Node(from), Node(to)) : Charge(Node(to), Node(from)));

            int Node(int family) => family == 0 ? tasks.Length : family - 1;

            long Charge(int node, int other) => rows[node] is { } row ? row[other] - row[node] : 0;
        }
    }

    VariableInfo? OnlyNeighbourIn(INode node) =>
        nodes.Count > 0 && NodeWalk.Variables(node) is [var only] && nodes.ContainsKey(only) ? only : null;

    void Add(int account, VariableInfo neighbour, Func<int, long> chargeFor)
    {
        StopSignal.PollCurrent();
        var (fact, node) = nodes[neighbour];
        charges.TryAdd((fact, account), new long[]?[fact.Neighbours.Length]);
        var row = charges[(fact, account)][node] ??= new long[fact.Neighbours.Length];
        for (var other = 0; other < row.Length; other++)
        {
            row[other] += chargeFor(other);
        }
    }

    long ValueOf(INode node, VariableInfo neighbour, int other)
    {
        Scratch[neighbour.Index] = nodes[neighbour].Fact.Neighbours[nodes[neighbour].Node].Underlying(other);
        return node is IntVar { Info: null } number
            ? number.Offset
            : new Solution(structure.Model.Model, Scratch).Evaluate(node).Number;
    }
}
