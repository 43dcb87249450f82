namespace CpEngine.Models.Batching;

/// <summary>A first sequence of batches, by list scheduling in O((n + precedences) log n).</summary>
internal static class UrgentFirst
{
    /// <summary>
    /// Again and again, gives a batch to the category of the most urgent ready job, long enough for all ready jobs of that category.
    /// Deadlines count first, then due dates, then the longest chain of successors.
    /// </summary>
    public static List<Batch> Sequence(BatchingJobs jobs)
    {
        var (urgency, successors) = Urgencies(jobs);
        var waitingFor = Array.ConvertAll(jobs.Predecessors, predecessors => predecessors.Length);
        var ready = new List<int>?[jobs.CategoryCount];
        var isDone = new bool[jobs.Count];
        var queue = new PriorityQueue<int, double>();
        for (var j = 0; j < jobs.Count; j++)
        {
            ReleaseIfReady(j);
        }

        List<Batch> sequence = [];
        while (queue.TryDequeue(out var first, out _))
        {
            if (isDone[first])
            {
                continue;
            }

            var (category, length) = (jobs.Categories[first], 0L);
            var members = ready[category]!;
            ready[category] = null;
            foreach (var job in members)
            {
                (isDone[job], length) = (true, Math.Max(length, jobs.Durations[job]));
                foreach (var successor in successors[job] ?? [])
                {
                    waitingFor[successor]--;
                    ReleaseIfReady(successor);
                }
            }

            sequence.Add(new Batch(category, length));
        }

        return sequence;

        void ReleaseIfReady(int job)
        {
            if (waitingFor[job] == 0)
            {
                (ready[jobs.Categories[job]] ??= []).Add(job);
                queue.Enqueue(job, urgency[job]);
            }
        }
    }

    /// <summary>Each job's latest start, with due dates set after all deadlines and the end of the schedule after both.</summary>
    static (double[] Urgency, List<int>?[] Successors) Urgencies(BatchingJobs jobs)
    {
        double total = jobs.Durations.Sum();
        var urgency = new double[jobs.Count];
        var successors = new List<int>?[jobs.Count];
        Array.Fill(urgency, 4 * total);
        for (var j = jobs.Count - 1; j >= 0; j--)
        {
            urgency[j] = Math.Min(urgency[j], jobs.Deadlines[j] < total ? jobs.Deadlines[j] : total + jobs.Dues[j]) - jobs.Durations[j];
            foreach (var predecessor in jobs.Predecessors[j])
            {
                urgency[predecessor] = Math.Min(urgency[predecessor], urgency[j]);
                (successors[predecessor] ??= []).Add(j);
            }
        }

        return (urgency, successors);
    }
}
