using System.Runtime.CompilerServices;

namespace CpEngine.LocalSearch;

/// <summary>
/// A topological order that is repaired after each new arc, within the stretch between its ends (Marchetti-Spaccamela, Nanni and Rohnert,
/// 1996). It is what keeps every move safe: one that would close a cycle is found here, whatever the lengths and delays.
/// </summary>
internal sealed class TopologicalOrder(int taskCount, PathLengths predecessors)
{
    readonly bool[] marked = new bool[taskCount + 1];
    readonly int[] displaced = new int[taskCount];

    public int[] Tasks { get; } = new int[taskCount];

    public int[] Position { get; } = new int[taskCount];

    /// <summary>Paths forward are out of date from this position on.</summary>
    public int FirstStale { get; private set; }

    /// <summary>Paths backward are out of date up to this position.</summary>
    public int LastStale { get; private set; }

    public void Load(int[] list)
    {
        list.CopyTo(Tasks, 0);
        for (int i = 0; i < list.Length; i++)
        {
            Position[list[i]] = i;
        }

        MarkAllStale();
    }

    public void MarkAllStale() => (FirstStale, LastStale) = (0, taskCount - 1);

    public void MarkAllFresh() => (FirstStale, LastStale) = (taskCount, -1);

    public void MarkStaleFrom(int task) => FirstStale = Math.Min(FirstStale, Position[task]);

    public void MarkStaleUpTo(int task) => LastStale = Math.Max(LastStale, Position[task]);

    /// <summary>Makes room for an arc that is in the graph already, unless it closes a cycle. All other arcs must be in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRespect(int before, int after)
    {
        int from = Position[after], to = Position[before];
        if (to < from)
        {
            return true;
        }

        int count = 0;
        marked[displaced[count++] = after] = true;
        for (int i = from + 1; i <= to; i++)
        {
            int task = Tasks[i];
            bool follows = marked[task] = predecessors.LinksTo(task, marked);
            displaced[count] = task;
            count += follows ? 1 : 0;
        }

        bool acyclic = !marked[before];
        if (acyclic)
        {
            int next = from;
            for (int i = from; i <= to; i++)
            {
                int task = Tasks[i];
                Position[Tasks[next] = task] = next;
                next += marked[task] ? 0 : 1;
            }

            for (int i = 0; i < count; i++)
            {
                Position[Tasks[next] = displaced[i]] = next++;
            }

            (FirstStale, LastStale) = (Math.Min(FirstStale, from), Math.Max(LastStale, to));
        }

        for (int i = 0; i < count; i++)
        {
            marked[displaced[i]] = false;
        }

        return acyclic;
    }
}
