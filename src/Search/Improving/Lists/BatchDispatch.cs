using CpEngine.Kernel;

namespace CpEngine.Improving;

/// <summary>
/// A priority rule that forms batches. Whenever an oven is free, it takes the family that gives the most urgency for
/// its time, of the tasks that can have arrived. The longest task of each batch comes first, so that the others can
/// join it.
/// </summary>
internal sealed class BatchDispatch
{
    /// <summary>A batch is chosen among so many waiting tasks.</summary>
    const int MostCandidates = 256;

    readonly TaskSystem system;
    readonly double[] keys;
    readonly bool[] isLoaded;
    readonly int[] lastFamilies;

    /// <summary>By oven: its tasks that are not known to be loaded, in order of arrival, and when it is free.</summary>
    readonly LinkedList<Part>[] waiting;
    readonly PriorityQueue<int, (long Time, int Oven)> free = new();

    BatchDispatch(TaskSystem system, double[] keys)
    {
        (this.system, this.keys, isLoaded) = (system, keys, new bool[keys.Length]);
        lastFamilies = Array.ConvertAll(system.Ovens, _ => -1);
        waiting = Array.ConvertAll(system.Ovens, _ => new LinkedList<Part>());
        foreach (var task in system.Tasks.OrderBy(task => (task.Head, task.Due)))
        {
            keys[task.Id] = task.Head - system.Origin;
            foreach (var (mode, use) in task.Modes.SelectMany(mode => mode.Lines, (mode, use) => (mode, use)))
            {
                if (use.Line < waiting.Length && system.Ovens[use.Line] is var oven
                    && oven.Sizes[use.Member] <= oven.Room)
                {
                    waiting[use.Line].AddLast(
                        new Part(task, oven.Families[use.Member], oven.Sizes[use.Member], mode.Length));
                }
            }
        }

        free.EnqueueRange(Enumerable.Range(0, waiting.Length).Select(oven => (oven, (system.Origin, oven))));
    }

    public static PriorityRule[] For(TaskSystem system) =>
        system.Ovens.Length == 0 ? [] : [new(IsByJob: false, keys => new BatchDispatch(system, keys).Run())];

    void Run()
    {
        while (free.TryDequeue(out var oven, out var next))
        {
            StopSignal.PollCurrent();
            var candidates = Candidates(waiting[oven]);
            if (candidates.Count == 0)
            {
                continue;
            }

            var (time, last) = (Math.Max(next.Time, candidates[0].Task.Head), lastFamilies[oven]);
            var batch = candidates.Where(part => part.Task.Head <= time).GroupBy(part => part.Family)
                .Select(family => Fill(family, system.Ovens[oven].Room))
                .MaxBy(parts => parts.Sum(part => 1e-9 + part.Task.Urgency) / (1.0 + Duration(parts)))!;
            var leader = batch.MaxBy(part => part.Length);
            foreach (var part in batch)
            {
                (isLoaded[part.Task.Id], keys[part.Task.Id]) =
                    (true, time - system.Origin + (part == leader ? 0 : 0.5));
            }

            free.Enqueue(oven, (time + Duration(batch), oven));
            lastFamilies[oven] = leader.Family;

            long Duration(List<Part> parts) =>
                parts.Max(part => part.Length) + (last < 0 ? 0 : system.Ovens[oven].Changeover(last, parts[0].Family));
        }
    }

    List<Part> Candidates(LinkedList<Part> parts)
    {
        var candidates = new List<Part>();
        for (var node = parts.First; node is not null && candidates.Count < MostCandidates;)
        {
            (var part, node) = (node, node.Next);
            if (isLoaded[part.Value.Task.Id])
            {
                parts.Remove(part);
            }
            else if (candidates.Count == 0 || candidates[^1].Task != part.Value.Task)
            {
                candidates.Add(part.Value);
            }
        }

        return candidates;
    }

    static List<Part> Fill(IEnumerable<Part> family, long room)
    {
        var batch = new List<Part>();
        foreach (var part in family)
        {
            if (part.Size <= room)
            {
                batch.Add(part);
                room -= part.Size;
            }
        }

        return batch;
    }

    readonly record struct Part(Activity Task, int Family, long Size, long Length);
}
