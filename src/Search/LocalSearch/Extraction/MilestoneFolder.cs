namespace CpEngine.LocalSearch;

/// <summary>
/// Folds milestones that nothing follows, such as a makespan or a tardiness, into the tasks before them. So a network is the same however
/// its model names its objective, and holds only what needs scheduling.
/// </summary>
internal sealed class MilestoneFolder
{
    public MilestoneFolder(List<DraftTask> tasks, List<(int From, Arc To)> arcs)
    {
        Predecessors = new(tasks.Count, arcs.ConvertAll(arc => (arc.To.Task, new Arc(arc.From, arc.To.Delay))));
        IsFolded = new bool[tasks.Count];
        var followers = new int[tasks.Count];
        foreach (var (from, _) in arcs)
        {
            followers[from]++;
        }

        var ready = new Stack<DraftTask>(tasks.FindAll(task => task.IsMilestone && followers[task.Index] == 0));
        while (ready.TryPop(out var milestone))
        {
            // A penalty on the latest of several tasks is no sum of penalties on each.
            var before = Predecessors[milestone.Index];
            if (milestone.Penalties is not null && before.Length > 1)
            {
                continue;
            }

            IsFolded[milestone.Index] = true;
            Folded.Add(milestone);
            foreach (var (index, delay) in before)
            {
                Fold(milestone, tasks[index], delay);
                if (--followers[index] == 0 && tasks[index].IsMilestone)
                {
                    ready.Push(tasks[index]);
                }
            }
        }

        Folded.Reverse();
    }

    public Rows<Arc> Predecessors { get; }

    public bool[] IsFolded { get; }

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
