using CpEngine.Extending;
using CpEngine.Relaxing;

namespace CpEngine.Propagators;

/// <summary>
/// For each two nodes of a small machine, a literal that the second comes directly after the first. The nodes are the
/// tasks and a depot, and one that takes no part follows itself. Time runs forward along an arc, so they form one
/// round.
/// </summary>
internal sealed class Arcs : IRowSource
{
    /// <summary>
    /// A machine with more tasks gets no arcs: the bound on a cost scans all of them after each change.
    /// </summary>
    const int MostTasks = 64;

    readonly Lineup lineup;
    readonly Literal[] literals;
    readonly Literal condition;
    (Solution? Solution, int[] Predecessors) guide = (null, []);

    Arcs(Setup setup, Lineup lineup)
    {
        var (tasks, depot) = (lineup.Views(), lineup.Depot);
        (this.lineup, NodeCount, condition) = (lineup, depot + 1, setup.Condition);
        setup.RowSources?.Add(this);
        literals = new Literal[NodeCount * NodeCount];
        var takesPart = lineup.TakesPart(setup);
        var orders = lineup.Orders(setup);
        for (var from = 0; from <= depot; from++)
        {
            setup.ThrowIfStopping();
            for (var to = 0; to <= depot; to++)
            {
                literals[(from * NodeCount) + to] = from == to && from < depot ? !takesPart[from] : NewArc(from, to);
            }
        }

        for (var node = 0; node <= depot; node++)
        {
            ExactlyOne(setup, [.. Enumerable.Range(0, NodeCount).Select(to => this[node, to])]);
            ExactlyOne(setup, [.. Enumerable.Range(0, NodeCount).Select(from => this[from, node])]);
            setup.AddClause(!this[depot, depot], this[node, node]);
        }

        Literal NewArc(int from, int to)
        {
            var isInner = from < depot && to < depot;
            var gap = isInner ? lineup.Setups?.Between(from, to) ?? 0 : 0;
            if ((isInner && setup.Min(tasks[from].End) + gap > setup.Max(tasks[to].Start)) || IsSkipping(from, to))
            {
                return Literal.False;
            }

            var arc = setup.Booleans.NewImplying(PresenceOf(from), PresenceOf(to));
            Guide(setup, setup.Booleans.AsNumber(arc), predecessors => predecessors[to] == from ? 1 : 0);
            setup.State.AddClause([!arc, setup.Condition]);
            if (isInner)
            {
                setup.AddClause(!arc, orders?.Invoke(from, to) ?? Literal.True);
                using var scope = setup.Under(arc);
                setup.AddPrecedence(tasks[from].End + gap, tasks[to].Start);
            }

            return arc;
        }

        Literal PresenceOf(int node) => node == depot ? Literal.True : tasks[node].Presence;

        // In an excerpt most tasks are pinned, and so most arcs would pass over one.
        bool IsSkipping(int from, int to)
        {
            var start = from == depot ? long.MinValue : setup.Max(tasks[from].Start);
            var end = to == depot ? long.MaxValue : setup.Min(tasks[to].End);
            for (var other = 0; other < depot && start < end; other++)
            {
                if (other != from && other != to && setup.IsTrue(takesPart[other])
                    && setup.Min(tasks[other].End) > start && setup.Max(tasks[other].Start) < end)
                {
                    return true;
                }
            }

            return false;
        }
    }

    public int NodeCount { get; }

    public Literal this[int from, int to] => literals[(from * NodeCount) + to];

    /// <summary>
    /// The arcs that all rules on a machine share; null if they cost too much. Each implies the condition.
    /// </summary>
    public static Arcs? Of(Setup setup, Lineup lineup)
    {
        var key = (lineup, setup.Condition);
        if (!setup.Shared.ContainsKey(key) && lineup is { MayUsePairs: true, Depot: <= MostTasks }
            && Disjunctive.AffordsPairs(setup, lineup.Depot))
        {
            setup.Shared[key] = new Arcs(setup, lineup);
        }

        return (Arcs?)setup.Shared.GetValueOrDefault(key);
    }

    /// <summary>
    /// Makes a value for each task a function of the node before it, which is itself if it takes no part.
    /// </summary>
    public void Define(Setup setup, IntView[] values, Func<int, int, long> valueOf)
    {
        foreach (var (to, value) in values.Index())
        {
            Guide(setup, value, predecessors => valueOf(predecessors[to], to));
            setup.RowSources?.Add(new SelectionRows(
                [condition],
                [.. Enumerable.Range(0, NodeCount).Select(from => this[from, to])],
                [.. Enumerable.Range(0, NodeCount).Select(from => IntView.Constant(valueOf(from, to)))],
                value));
            for (var from = 0; from < NodeCount; from++)
            {
                setup.AddClause(!this[from, to], value.AtLeast(valueOf(from, to)));
                setup.AddClause(!this[from, to], value.AtMost(valueOf(from, to)));
            }
        }
    }

    public void AddRows(RowWriter rows)
    {
        if (rows.IsTrue(condition))
        {
            rows.AddTour([.. literals.Chunk(NodeCount)]);
        }
    }

    static void ExactlyOne(Setup setup, Literal[] arcs)
    {
        var open = Array.FindAll(arcs, arc => !setup.IsFalse(arc));
        setup.AddClause(open);
        setup.AddSumAtMost(Array.ConvertAll(open, arc => (setup.Booleans.AsNumber(arc), 1L)), 1);
    }

    /// <summary>Tells the search which value a helper has in a solution that it follows.</summary>
    void Guide(Setup setup, IntView helper, Func<int[], long> valueOf) =>
        setup.Translator.Definitions.Add((helper, new Reading(this, valueOf)));

    int[] PredecessorsIn(Solution solution) => (guide.Solution == solution
        ? guide
        : guide = (solution, lineup.Predecessors(variable => solution[variable]))).Predecessors;

    sealed class Reading(Arcs arcs, Func<int[], long> valueOf) : INode
    {
        public NodeFacts Facts => default;

        public Few<INode> Children => default;

        public NodeValue Compute(Solution solution) => new(valueOf(arcs.PredecessorsIn(solution)));
    }
}
