namespace CpEngine.LocalSearch;

/// <summary>
/// Folds milestones that nothing follows, such as a makespan or a tardiness, into the tasks before them. So a network is the same however
/// its model names its objective, and holds only what needs scheduling.
/// </summary>
internal sealed class MilestoneFolder
{
    public MilestoneFolder(List<DraftTask> tasks, List<(int From, Arc To)> arcs)
    {
        var followers = new int[tasks.Count];
        var (milestones, isMilestone) = (tasks.FindAll(task => task.IsMilestone), new bool[tasks.Count]);
        milestones.ForEach(milestone => isMilestone[milestone.Index] = true);
        var reversed = new List<(int, Arc)>();
        foreach (var (from, (to, delay)) in arcs)
        {
            followers[from]++;
            if (isMilestone[to])
            {
                reversed.Add((to, new(from, delay)));
            }
        }

        Predecessors = new(tasks.Count, reversed);
        var ready = new Stack<DraftTask>(milestones.FindAll(milestone => followers[milestone.Index] == 0));
        while (ready.TryPop(out var milestone))
        {
            // A penalty on the latest of several tasks is no sum of penalties on each.
            var before = Predecessors[milestone.Index];
            if (milestone.Penalties is not null && before.Length > 1)
            {
                continue;
            }

            Folded.Add(milestone);
            foreach (var (index, delay) in before)
            {
                Fold(milestone, tasks[index], delay);
                if (--followers[index] == 0 && isMilestone[index])
                {
                    ready.Push(tasks[index]);
                }
            }
        }

        Folded.Reverse();
        Numbers = new int[tasks.Count];
        for (int position = 0; position < Folded.Count; position++)
        {
            Numbers[Folded[position].Index] = ~position;
        }

        for (int index = 0, count = 0; index < Numbers.Length; index++)
        {
            Numbers[index] = Numbers[index] < 0 ? Numbers[index] : count++;
        }
    }

    /// <summary>Those of the milestones.</summary>
    public Rows<Arc> Predecessors { get; }

    /// <summary>
    /// For each draft, its number among those that remain, or the complement of its position in <see cref="Folded"/>.
    /// </summary>
    public int[] Numbers { get; }

    /// <summary>The folded milestones, each after those that it follows.</summary>
    public List<DraftTask> Folded { get; } = [];

    static void Fold(DraftTask milestone, DraftTask task, long delay)
    {
        if (milestone.Deadline < TaskNetwork.Forever)
        {
            task.Deadline = Math.Min(task.Deadline, milestone.Deadline - delay);
        }

        if (milestone.Tail > TaskNetwork.Never)
        {
            task.Tail = Math.Max(task.Tail, milestone.Tail + delay);
        }

        foreach (var (weight, due) in milestone.Penalties ?? [])
        {
            (task.Penalties ??= []).Add(new(weight, Math.Max(due, milestone.Release) - delay));
        }
    }
}
