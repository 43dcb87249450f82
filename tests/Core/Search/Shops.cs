namespace CpEngine.Tests.Searching;

/// <summary>Seeded job shops, written as a user would.</summary>
static class Shops
{
    public static (Model Model, IntervalVar[] Tasks, Expr Makespan) Random(int jobs, int machines, int seed)
    {
        var (model, random) = (new Model(), new Random(seed));
        var onMachine = Enumerable.Range(0, machines).Select(_ => new List<IntervalVar>()).ToArray();
        for (var job = 0; job < jobs; job++)
        {
            IntervalVar previous = null;
            foreach (var machine in Enumerable.Range(0, machines).OrderBy(_ => random.Next()).ToArray())
            {
                var task = model.NewInterval($"{job}.{machine}", random.Next(1, 100));
                onMachine[machine].Add(task);
                if (previous is not null)
                {
                    model.Add(previous.End <= task.Start);
                }

                previous = task;
            }
        }

        Array.ForEach(onMachine, tasks => model.AddNoOverlap(tasks));
        var makespan = Expr.Max(model.Intervals.Select(task => task.End));
        model.Minimize(makespan);
        return (model, [.. model.Intervals], makespan);
    }
}

sealed class Listener(Action<SolveProgress> onReport) : IProgress<SolveProgress>
{
    public void Report(SolveProgress value) => onReport(value);
}
