using System.Numerics;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Matches each item to a column, within the columns' limits, and removes the choices that no such matching makes
/// (Régin, 1996). A reason is a cut of the residual graph (Downing, Feydy and Stuckey, 2012).
/// </summary>
/// <remarks>
/// The graph has only the columns for nodes, with an arc where an item could move from one to another, so a set of
/// nodes is one word. A further node, the pool, takes from the columns with room and gives to those with a surplus.
/// </remarks>
internal sealed class CardinalityFlow : Propagator
{
    public const int MaxColumns = 63;

    const int None = -1;

    readonly Literal[][] takes;
    readonly IntView[] least, most;
    readonly int pool;

    /// <summary>By item, the columns that it may take.</summary>
    readonly TrailedArray choices;

    // The matching stays when the search backtracks, which only gives it more freedom.
    readonly int[] columnOf, load;

    readonly ulong[] arcs;
    readonly int[] parent;

    /// <param name="setup">The worker's state.</param>
    /// <param name="takes">By item and column, the literal that it is there. One of each item's is true.</param>
    /// <param name="least">By column, the fewest items.</param>
    /// <param name="most">By column, the most items.</param>
    public CardinalityFlow(Setup setup, Literal[][] takes, IntView[] least, IntView[] most)
    {
        (this.takes, this.least, this.most, pool) = (takes, least, most, least.Length);
        choices = setup.NewTrailedArray(takes.Length, (long)(Bit(pool) - 1));
        (columnOf, load, arcs, parent) = (new int[takes.Length], new int[pool], new ulong[pool + 1], new int[pool]);
        Array.Fill(columnOf, None);
    }

    public override Priority Priority => Priority.Lowest;

    public override string Name => "Cardinality flow";

    public override void Attach(Watcher watcher)
    {
        for (var column = 0; column < pool; column++)
        {
            watcher.Watch(least[column], Change.Min);
            watcher.Watch(most[column], Change.Max);
            for (var item = 0; item < takes.Length; item++)
            {
                watcher.WatchLiteral(!takes[item][column], item);
            }
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        context.AddWork(takes.Length + (pool * (pool + context.ChangedTags.Length) / 4));
        foreach (var item in context.ChangedTags)
        {
            var left = 0UL;
            for (var column = 0; column < pool; column++)
            {
                left |= context.IsFalse(takes[item][column]) ? 0 : Bit(column);
            }

            choices[item] = (long)left;
        }

        for (var item = 0; item < takes.Length; item++)
        {
            if (columnOf[item] is not None and var column
                && (!Has(ChoicesOf(item), column) || load[column] > context.Max(most[column])))
            {
                Move(item, None);
            }
        }

        return PlaceAll(context) && FillAll(context) && Prune(context);
    }

    static ulong Bit(int node) => 1UL << node;

    static bool Has(ulong nodes, int node) => (nodes & Bit(node)) != 0;

    static int First(ulong nodes) => BitOperations.TrailingZeroCount(nodes);

    ulong ChoicesOf(int item) => (ulong)choices[item];

    /// <summary>The columns that have room for another item, and those that could spare one.</summary>
    (ulong Room, ulong Surplus) Slack(PropagationContext context)
    {
        var (room, surplus) = (0UL, 0UL);
        for (var column = 0; column < pool; column++)
        {
            room |= load[column] < context.Max(most[column]) ? Bit(column) : 0;
            surplus |= load[column] > Math.Max(0, context.Min(least[column])) ? Bit(column) : 0;
        }

        return (room, surplus);
    }

    bool PlaceAll(PropagationContext context)
    {
        for (var item = 0; (item = Array.IndexOf(columnOf, None, item)) >= 0;)
        {
            var room = Slack(context).Room;
            if ((ChoicesOf(item) & room) != 0)
            {
                Move(item, First(ChoicesOf(item) & room));
                continue;
            }

            var reached = Reach(context, ChoicesOf(item));
            if ((reached & room) == 0)
            {
                ExplainCut(context, reached);
                ExplainConfined(context, item, reached);
                return context.Fail(context.Reason);
            }

            Move(item, ShiftTo(First(reached & room)));
        }

        return true;
    }

    bool FillAll(PropagationContext context)
    {
        for (var column = 0; column < pool; column++)
        {
            while (load[column] < context.Min(least[column]))
            {
                var reached = Reach(context, Slack(context).Surplus);
                if (!Has(reached, column))
                {
                    ExplainCut(context, reached | Bit(pool));
                    return context.Fail(context.Reason);
                }

                ShiftTo(column);
            }
        }

        return true;
    }

    /// <summary>An item can move to a column only if a chain of moves leads from there back to its own.</summary>
    bool Prune(PropagationContext context)
    {
        FindArcs();
        (var room, arcs[pool]) = Slack(context);
        for (var node = 0; node <= pool; node++)
        {
            arcs[node] |= Bit(node) | (Has(room, node) ? Bit(pool) : 0);
        }

        for (var via = 0; via <= pool; via++)
        {
            for (var node = 0; node <= pool; node++)
            {
                arcs[node] |= Has(arcs[node], via) ? arcs[via] : 0;
            }
        }

        var explained = 0UL;
        for (var item = 0; item < takes.Length; item++)
        {
            for (var others = ChoicesOf(item) & ~Bit(columnOf[item]); others != 0; others &= others - 1)
            {
                var reached = arcs[First(others)];
                if (Has(reached, columnOf[item]))
                {
                    continue;
                }

                if (reached != explained)
                {
                    ExplainCut(context, explained = reached);
                }

                if (!context.Infer(!takes[item][First(others)], context.Reason))
                {
                    return false;
                }
            }
        }

        return true;
    }

    void FindArcs()
    {
        Array.Clear(arcs);
        for (var item = 0; item < takes.Length; item++)
        {
            if (columnOf[item] != None)
            {
                arcs[columnOf[item]] |= ChoicesOf(item);
            }
        }
    }

    /// <summary>The columns to which moves lead from the given ones. Each gets its parent on the way.</summary>
    ulong Reach(PropagationContext context, ulong origins)
    {
        context.ThrowIfStopping();
        context.AddWork(takes.Length / 2);
        FindArcs();
        Array.Fill(parent, None);
        var reached = origins;
        for (var open = origins; open != 0;)
        {
            var column = First(open);
            var found = arcs[column] & ~reached;
            (reached, open) = (reached | found, (open & ~Bit(column)) | found);
            for (; found != 0; found &= found - 1)
            {
                parent[First(found)] = column;
            }
        }

        return reached;
    }

    /// <summary>
    /// Moves an item along each arc on the way to a column, and returns the origin, which has lost one.
    /// </summary>
    int ShiftTo(int column)
    {
        for (; parent[column] != None; column = parent[column])
        {
            var item = 0;
            while (columnOf[item] != parent[column] || !Has(ChoicesOf(item), column))
            {
                item++;
            }

            Move(item, column);
        }

        return column;
    }

    void Move(int item, int column)
    {
        if (columnOf[item] != None)
        {
            load[columnOf[item]]--;
        }

        if ((columnOf[item] = column) != None)
        {
            load[column]++;
        }
    }

    /// <summary>
    /// Why nothing more can enter a set of nodes that no arc leaves: its items cannot get out, and either its columns
    /// are full or, if it holds the pool, the other columns need all other items.
    /// </summary>
    void ExplainCut(PropagationContext context, ulong inside)
    {
        context.Reason.Clear();
        for (var column = 0; column < pool; column++)
        {
            if (Has(inside, column) != Has(inside, pool))
            {
                context.Reason.Add(Has(inside, column)
                    ? most[column].AtMost(context.Max(most[column]))
                    : least[column].AtLeast(context.Min(least[column])));
            }
        }

        for (var item = 0; item < takes.Length; item++)
        {
            if (columnOf[item] != None && Has(inside, columnOf[item]))
            {
                ExplainConfined(context, item, inside);
            }
        }

        context.AddWork(context.Reason.Count);
    }

    void ExplainConfined(PropagationContext context, int item, ulong inside)
    {
        if (columnOf[item] != None && context.IsTrue(takes[item][columnOf[item]]))
        {
            context.Reason.Add(takes[item][columnOf[item]]);
            return;
        }

        for (var outside = ~inside & (Bit(pool) - 1); outside != 0; outside &= outside - 1)
        {
            context.Reason.Add(!takes[item][First(outside)]);
        }
    }
}
