using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpEngine.LocalSearch;

/// <summary>
/// The longest paths of a disjunctive graph in one direction: from time 0 to each task's end, or from each task's start to the makespan.
/// A task's first links are to its neighbours on its machines, and the rest are its precedences.
/// </summary>
internal sealed class PathLengths
{
    readonly Node[] nodes;
    readonly Arc[] moreLinks;

    public PathLengths(Rows<Arc> arcs, int[] firstSeat)
    {
        int taskCount = firstSeat.Length - 1, more = 0;
        NoLink = new(taskCount, 0);
        nodes = new Node[taskCount];
        for (int task = 0; task < taskCount; task++)
        {
            int links = firstSeat[task + 1] - firstSeat[task] + arcs[task].Length;
            nodes[task] = new() { First = NoLink, Second = NoLink, MoreFrom = more, MoreTo = more += Math.Max(0, links - 2) };
        }

        moreLinks = new Arc[more];
        Array.Fill(moreLinks, NoLink);
        for (int task = 0; task < taskCount; task++)
        {
            int index = firstSeat[task + 1] - firstSeat[task];
            foreach (var arc in arcs[task])
            {
                LinkAt(task, index++) = new(arc.Task, arc.Delay);
            }
        }

        Reach = new long[taskCount + 1];
        Reach[taskCount] = TaskNetwork.Never;
    }

    /// <summary>Leads to a dummy task that delays nothing, so that the sweep needs no test for a missing neighbour.</summary>
    public Arc NoLink { get; }

    /// <summary>For each task, the longest path up to it and through it.</summary>
    public long[] Reach { get; }

    public long Length(int task) => nodes[task].Length;

    /// <summary>The length of the path that begins at the task: its release, or its tail.</summary>
    public long Floor(int task) => nodes[task].Floor;

    public void Set(int task, long length, long floor) => (nodes[task].Length, nodes[task].Floor) = (length, floor);

    public int LinkCount(int task) => 2 + nodes[task].MoreTo - nodes[task].MoreFrom;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Arc LinkAt(int task, int index)
    {
        ref var node = ref nodes[task];
        return ref index == 0 ? ref node.First : ref index == 1 ? ref node.Second : ref moreLinks[node.MoreFrom + index - 2];
    }

    /// <summary>The longest path up to a task that does not come by one of its links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Without(int task, int index) => Math.Max(nodes[task].Floor, ByOtherLinks(task, index));

    /// <summary>The longest path up to a task by any link but one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ByOtherLinks(int task, int index)
    {
        ref var node = ref nodes[task];
        long longest = index == 1 ? TaskNetwork.Never : Reach[node.Second.Task] + node.Second.Delay;
        if (index != 0)
        {
            longest = Max(longest, Reach[node.First.Task] + node.First.Delay);
        }

        for (int i = node.MoreFrom; i < node.MoreTo; i++)
        {
            if (i - node.MoreFrom + 2 != index)
            {
                longest = Max(longest, Reach[moreLinks[i].Task] + moreLinks[i].Delay);
            }
        }

        return longest;
    }

    /// <summary>Whether any link of the task leads to a task that has the given mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LinksTo(int task, bool[] marked)
    {
        ref var node = ref nodes[task];
        bool found = marked[node.First.Task] | marked[node.Second.Task];
        for (int i = node.MoreFrom; i < node.MoreTo; i++)
        {
            found |= marked[moreLinks[i].Task];
        }

        return found;
    }

    /// <summary>Recomputes the paths from one place in a topological order to its end (step 1) or its beginning (-1).</summary>
    /// <remarks>This is the tabu search's innermost loop, so it skips bounds checks: links and orders hold only tasks.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(int[] order, int from, int step)
    {
        ref var firstNode = ref MemoryMarshal.GetArrayDataReference(nodes);
        ref long reach = ref MemoryMarshal.GetArrayDataReference(Reach);
        for (int i = from; (uint)i < (uint)order.Length; i += step)
        {
            int task = order[i];
            ref var node = ref Unsafe.Add(ref firstNode, task);
            long longest = Max(node.Floor, Unsafe.Add(ref reach, node.Second.Task) + node.Second.Delay);
            longest = Max(longest, Unsafe.Add(ref reach, node.First.Task) + node.First.Delay);
            for (int k = node.MoreFrom; k < node.MoreTo; k++)
            {
                longest = Max(longest, Unsafe.Add(ref reach, moreLinks[k].Task) + moreLinks[k].Delay);
            }

            Unsafe.Add(ref reach, task) = longest + node.Length;
        }
    }

    /// <summary>The larger of two times. In a loop, Math.Max can become a branch, which is hard to predict here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b)
    {
        long difference = a - b;
        return a - (difference & (difference >> 63));
    }

    /// <summary>The smaller of two times, likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b) => b + ((a - b) & ((a - b) >> 63));

    /// <summary>A task with its first two links inline, which are all that a job shop or an open shop has.</summary>
    struct Node
    {
        public long Length, Floor;
        public Arc First, Second;
        public int MoreFrom, MoreTo;
    }
}
