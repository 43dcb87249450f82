using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// What the bounds of a machine's tasks say of their order, without a literal for each pair. The tasks that may take
/// part are ranked by earliest end. There is a <i>cut</i> before a rank if all lower ranks surely run before the rest.
/// </summary>
internal sealed class Ranking(IntervalView[] tasks)
{
    /// <summary>Up to this many nodes, two of them fit into the note of a lazy inference.</summary>
    const int MostNotedNodes = 1 << 16;

    readonly SortedTasks sorted = new(tasks.Length);
    readonly int[] order = new int[tasks.Length];
    readonly long[] keys = new long[tasks.Length];
    readonly bool[] hasCut = new bool[tasks.Length + 1];

    /// <summary>The number of tasks that may take part.</summary>
    public int Count { get; private set; }

    /// <summary>By task. One that takes no part has the greatest value.</summary>
    public long[] EarliestEnd { get; } = new long[tasks.Length];

    public long[] LatestStart { get; } = new long[tasks.Length];

    /// <summary>By task: whether it surely takes part.</summary>
    public bool[] IsSure { get; } = new bool[tasks.Length];

    /// <summary>The task at a rank. Just outside the ranks lies the depot, whose number is that of the tasks.</summary>
    public int this[int rank] => rank < 0 || rank == Count ? tasks.Length : order[rank];

    public static int CountBelow(ReadOnlySpan<long> ascending, long limit)
    {
        var (low, high) = (0, ascending.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ascending[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public static void ExplainPart(ExplanationContext context, IntervalView task)
    {
        context.Add(task.Presence);
        context.Add(task.Length.AtLeast(1));
    }

    /// <summary>Adds why a task takes no part, if that was known.</summary>
    public static bool ExplainNoPart(ExplanationContext context, IntervalView task)
    {
        var why = context.IsFalse(task.Presence) ? !task.Presence : task.Length.AtMost(0);
        var isKnown = context.IsTrue(why);
        context.Add(isKnown ? why : Literal.True);
        return isKnown;
    }

    public static (int Earlier, int Later) PairIn(int note) => (note >>> 16, note & 0xFFFF);

    /// <summary>Infers lazily with two nodes as the note, or with the default reason if they do not fit.</summary>
    public bool Infer(PropagationContext context, Literal literal, int earlier, int later) =>
        tasks.Length < MostNotedNodes ? context.InferLazily(literal, (earlier << 16) | later) : context.Infer(literal);

    public void Load(PropagationContext context)
    {
        Count = 0;
        for (var i = 0; i < tasks.Length; i++)
        {
            ref readonly var task = ref tasks[i];
            var mayTakePart = !context.IsFalse(task.Presence) && context.Max(task.Length) > 0;
            (EarliestEnd[i], LatestStart[i]) =
                (mayTakePart ? context.Min(task.End) : long.MaxValue, context.Max(task.Start));
            IsSure[i] = mayTakePart && context.IsTrue(task.Presence) && context.Min(task.Length) > 0;
            Count += mayTakePart ? 1 : 0;

            // Of tasks with equal ends, only one that must start before then can have a cut after it.
            keys[i] = mayTakePart ? (2 * EarliestEnd[i]) + (LatestStart[i] < EarliestEnd[i] ? 0 : 1) : long.MaxValue;
        }

        sorted.By(keys).CopyTo(order);
        OrderClashes();
        var latestStart = long.MinValue;
        for (var rank = 0; rank < Count; rank++)
        {
            hasCut[rank] = latestStart < EarliestEnd[order[rank]];
            latestStart = Math.Max(latestStart, LatestStart[order[rank]]);
        }

        hasCut[Count] = true;
    }

    public bool HasCutBefore(int rank) => hasCut[rank];

    /// <summary>
    /// Whether the node at a rank surely takes part, and is ordered against all others. The depot is.
    /// </summary>
    public bool IsPlaced(int rank) =>
        rank < 0 || rank == Count || (IsSure[order[rank]] && hasCut[rank] && hasCut[rank + 1]);

    /// <summary>
    /// Orders by index the tasks that would overlap just before one end, so that no earlier run matters.
    /// </summary>
    void OrderClashes()
    {
        for (var (first, rank) = (0, 1); rank <= Count; rank++)
        {
            if (rank == Count || keys[order[rank]] != keys[order[first]])
            {
                if (rank - first > 1 && keys[order[first]] % 2 == 0)
                {
                    Array.Sort(order, first, rank - first);
                }

                first = rank;
            }
        }
    }
}
