using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Bounds a setup cost over the arcs that are left, and removes those that would cost too much. By dual ascent, it
/// prices entering each family that must be entered, then the arc into each node, then the arc out of it.
/// </summary>
/// <remarks>
/// Any round costs at least the sum of the prices, plus the reduced costs of its arcs. So the reason for the bound is
/// the arcs whose reduced cost is negative, all of them false, and one task for each family with a price.
/// </remarks>
internal sealed class CheapestArcs : Propagator
{
    const long NoArc = long.MaxValue;

    readonly Arcs arcs;
    readonly IntView total;
    readonly int depot;
    readonly long[] costs;

    /// <summary>By node: the first node of its family. The depot has a family of its own.</summary>
    readonly int[] familyOf;
    readonly List<(int From, int To)> open = [];
    readonly long[] least, leastFirst;

    /// <summary>The prices behind the inferences on the trail, and beyond those, spare ones.</summary>
    readonly List<Prices> history = [];
    readonly TrailedValue historyCount;

    public CheapestArcs(Setup setup, Arcs arcs, SetupTimes setups, IntView total)
    {
        (this.arcs, this.total, depot, historyCount) = (arcs, total, arcs.NodeCount - 1, setup.NewTrailedValue());
        var nodes = Enumerable.Range(0, arcs.NodeCount);
        costs = [.. nodes.SelectMany(from => nodes.Select(to => setups.OnArc(from, to)))];
        familyOf = [.. nodes.Select(
            node => node == depot ? depot : nodes.First(other => setups.FamilyOf(other) == setups.FamilyOf(node)))];
        (least, leastFirst) = (new long[arcs.NodeCount], new long[arcs.NodeCount]);
    }

    public override Priority Priority => Priority.Lowest;

    public override void Attach(Watcher watcher)
    {
        watcher.Watch(total, Change.Max);
        for (var from = 0; from <= depot; from++)
        {
            for (var to = 0; to <= depot; to++)
            {
                watcher.WatchLiteral(!arcs[from, to]);
            }
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        open.Clear();
        for (var from = 0; from <= depot; from++)
        {
            for (var to = 0; to <= depot; to++)
            {
                if (!context.IsFalse(arcs[from, to]))
                {
                    open.Add((from, to));
                }
            }
        }

        context.AddWork(open.Count);
        var index = (int)historyCount.Value;
        if (index == history.Count)
        {
            history.Add(new(arcs.NodeCount));
        }

        var prices = history[index];
        PriceFamilies(context, prices);
        PriceNodes(prices.In, prices, isIn: true);
        PriceNodes(prices.Out, prices, isIn: false);
        var bound = prices.In.Sum() + prices.Out.Sum() + prices.Entry.Sum();
        if (bound > context.Min(total) && !Infer(total.AtLeast(bound), isArc: false))
        {
            return false;
        }

        var slack = context.Max(total) - bound;
        foreach (var (from, to) in open)
        {
            if (Reduced(prices, from, to) > slack && !Infer(!arcs[from, to], isArc: true))
            {
                return false;
            }
        }

        return true;

        bool Infer(Literal literal, bool isArc)
        {
            historyCount.Value = index + 1;
            return context.InferLazily(literal, (2 * index) + (isArc ? 1 : 0));
        }
    }

    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var prices = history[note / 2];
        context.Add(note % 2 == 1 ? total.AtMost(context.Max(total)) : Literal.True);
        for (var from = 0; from <= depot; from++)
        {
            if (prices.Entry[from] > 0)
            {
                context.Add(!arcs[prices.Member[from], prices.Member[from]]);
            }

            for (var to = 0; to <= depot; to++)
            {
                if (Reduced(prices, from, to) < 0)
                {
                    context.Add(!arcs[from, to]);
                }
            }
        }
    }

    long Reduced(Prices prices, int from, int to) => costs[(from * arcs.NodeCount) + to]
        - prices.Out[from] - prices.In[to] - (familyOf[from] == familyOf[to] ? 0 : prices.Entry[familyOf[to]]);

    /// <summary>
    /// Only one family is entered from the depot, so leaving that has a negative price: the most it saves.
    /// </summary>
    void PriceFamilies(PropagationContext context, Prices prices)
    {
        prices.Clear();
        Array.Fill(least, NoArc);
        Array.Fill(leastFirst, NoArc);
        foreach (var (from, to) in open)
        {
            if (familyOf[from] != familyOf[to])
            {
                ref var cheapest = ref (from == depot ? leastFirst : least)[familyOf[to]];
                cheapest = Math.Min(cheapest, costs[(from * arcs.NodeCount) + to]);
            }
        }

        var saving = 0L;
        for (var task = 0; task < depot; task++)
        {
            if (familyOf[task] is var family && context.IsFalse(arcs[task, task]))
            {
                prices.Member[family] = task;
                saving = Math.Max(saving, least[family] == NoArc ? 0 : least[family] - leastFirst[family]);
            }
        }

        prices.Out[depot] = -saving;
        for (var family = 0; family < depot; family++)
        {
            var entry =
                least[family] != NoArc ? least[family] : leastFirst[family] != NoArc ? leastFirst[family] + saving : 0;
            prices.Entry[family] = prices.Member[family] < 0 ? 0 : entry;
        }
    }

    void PriceNodes(long[] raised, Prices prices, bool isIn)
    {
        Array.Fill(least, NoArc);
        foreach (var (from, to) in open)
        {
            ref var cheapest = ref least[isIn ? to : from];
            cheapest = Math.Min(cheapest, Reduced(prices, from, to));
        }

        for (var node = 0; node <= depot; node++)
        {
            raised[node] += least[node] == NoArc ? 0 : least[node];
        }
    }

    sealed class Prices(int nodes)
    {
        public long[] In { get; } = new long[nodes];

        public long[] Out { get; } = new long[nodes];

        /// <summary>By family; never negative.</summary>
        public long[] Entry { get; } = new long[nodes];

        /// <summary>By family: a task that surely takes part, or −1.</summary>
        public int[] Member { get; } = new int[nodes];

        public void Clear()
        {
            Array.Clear(In);
            Array.Clear(Out);
            Array.Clear(Entry);
            Array.Fill(Member, -1);
        }
    }
}
