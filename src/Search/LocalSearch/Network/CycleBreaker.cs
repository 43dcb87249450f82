namespace CpEngine.LocalSearch;

/// <summary>Orders tasks by their precedences. Where these form cycles, as maximum time lags do, it gives some up to the engine.</summary>
internal static class CycleBreaker
{
    /// <summary>Returns a topological order, and removes the arcs that go against it.</summary>
    public static int[] Order(int taskCount, List<(int From, Arc To)> arcs, Func<int, long> length)
    {
        if (arcs.TrueForAll(arc => arc.From < arc.To.Task))
        {
            return [.. Enumerable.Range(0, taskCount)];
        }

        if (Sort(taskCount, arcs, force: false) is { } acyclic)
        {
            return acyclic;
        }

        // In a model that has a solution, every cycle has an arc that leads back in time, or else all its arcs join equal starts.
        int[] order = Sort(taskCount, arcs.FindAll(arc => length(arc.From) + arc.To.Delay >= 0), force: true)!;
        var position = new int[taskCount];
        for (int i = 0; i < taskCount; i++)
        {
            position[order[i]] = i;
        }

        arcs.RemoveAll(arc => position[arc.From] >= position[arc.To.Task]);
        return order;
    }

    /// <summary>Kahn's algorithm. When only cycles remain it gives up, or with <paramref name="force"/> takes any task next.</summary>
    static int[]? Sort(int taskCount, List<(int From, Arc To)> arcs, bool force)
    {
        var successors = new Rows<Arc>(taskCount, arcs);
        var waiting = new int[taskCount];
        foreach (var (_, arc) in arcs)
        {
            waiting[arc.Task]++;
        }

        var order = new int[taskCount];
        int count = 0, candidate = 0;
        for (int task = 0; task < taskCount; task++)
        {
            if (waiting[task] == 0)
            {
                order[count++] = task;
            }
        }

        for (int next = 0; next < taskCount; next++)
        {
            if (next == count)
            {
                if (!force)
                {
                    return null;
                }

                while (waiting[candidate] <= 0)
                {
                    candidate++;
                }

                waiting[candidate] = 0;
                order[count++] = candidate;
            }

            foreach (var arc in successors[order[next]])
            {
                if (--waiting[arc.Task] == 0)
                {
                    order[count++] = arc.Task;
                }
            }
        }

        return order;
    }
}
