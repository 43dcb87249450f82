using CpEngine.LocalSearch;

namespace CpEngine.Tests.Search.LocalSearch;

/// <summary>Checks and solves task networks in the plainest way, sharing no code with the searches.</summary>
static class NetworkOracle
{
    public static void AssertValid(TaskNetwork network, Timetable timetable)
    {
        int[] all = [.. Enumerable.Range(0, network.TaskCount)];
        foreach (int task in all)
        {
            Assert.InRange(timetable.Mode[task], network.FirstMode[task], network.FirstMode[task + 1] - 1);
            Assert.True(timetable.Start(network, task) >= Ready(network, timetable, task), $"Task {task} starts too early.");
        }

        Assert.True(FitsMachines(network, timetable, all), "Tasks overlap on a machine.");
        Assert.True(FitsResources(network, timetable, all), "A resource is overloaded.");
        Assert.Equal(ScoreOf(network, timetable), timetable.Score);
    }

    /// <summary>The best score over all orders and modes, each task at the first time that fits. Setups are not supported.</summary>
    public static Score Optimum(TaskNetwork network)
    {
        var timetable = new Timetable(network.TaskCount);
        var placed = new List<int>();
        var best = Score.Worst;
        Extend();
        return best;

        void Extend()
        {
            if (placed.Count == network.TaskCount && ScoreOf(network, timetable) is var score && score.Beats(best))
            {
                best = score;
            }

            foreach (int task in Enumerable.Range(0, network.TaskCount).Except(placed).ToArray())
            {
                if (network.Predecessors[task].ToArray().Any(arc => !placed.Contains(arc.Task)))
                {
                    continue;
                }

                placed.Add(task);
                for (int mode = network.FirstMode[task]; mode < network.FirstMode[task + 1]; mode++)
                {
                    timetable.Mode[task] = mode;
                    timetable.End[task] = Ready(network, timetable, task) + network.Modes[mode].Length;
                    while (!FitsMachines(network, timetable, placed) || !FitsResources(network, timetable, placed))
                    {
                        timetable.End[task]++;
                    }

                    Extend();
                }

                placed.Remove(task);
            }
        }
    }

    static long Ready(TaskNetwork network, Timetable timetable, int task) => network.Predecessors[task].ToArray()
        .Select(arc => timetable.End[arc.Task] + arc.Delay).Append(network.Modes[timetable.Mode[task]].Release).Max();

    static bool FitsMachines(TaskNetwork network, Timetable timetable, IReadOnlyList<int> tasks)
    {
        var last = new (int Task, int Family)?[network.MachineCount];
        foreach (int task in tasks.OrderBy(task => timetable.End[task]))
        {
            foreach (var (machine, family) in network.Uses[timetable.Mode[task]])
            {
                if (last[machine] is { } before
                    && timetable.End[before.Task] + network.Setup(machine, before.Family, family) > timetable.Start(network, task))
                {
                    return false;
                }

                last[machine] = (task, family);
            }
        }

        return true;
    }

    static bool FitsResources(TaskNetwork network, Timetable timetable, IReadOnlyList<int> tasks)
    {
        if (!network.HasResources)
        {
            return true;
        }

        var times = tasks.Select(task => timetable.Start(network, task)).Concat(network.Capacities[0].Select(step => step.Time));
        foreach (long time in times)
        {
            long[] free = [.. network.Capacities.Select(steps => steps.LastOrDefault(step => step.Time <= time, steps[0]).Capacity)];
            foreach (int task in tasks.Where(task => timetable.Start(network, task) <= time && time < timetable.End[task]))
            {
                foreach (var (resource, amount) in network.Demands[timetable.Mode[task]])
                {
                    free[resource] -= amount;
                }
            }

            if (free.Min() < 0)
            {
                return false;
            }
        }

        return true;
    }

    static Score ScoreOf(TaskNetwork network, Timetable timetable)
    {
        var tasks = timetable.End.Select((end, task) => (End: end, Task: task, Mode: network.Modes[timetable.Mode[task]])).ToArray();
        return new(
            tasks.Sum(t => Math.Max(0, t.End - t.Mode.Deadline)),
            network.Penalties is { } penalties
                ? tasks.Sum(t => (penalties[t.Task].Weight * Math.Max(0, t.End - penalties[t.Task].Due)) + t.Mode.Cost)
                : tasks.Max(t => t.End + network.Tails[t.Task]));
    }
}
