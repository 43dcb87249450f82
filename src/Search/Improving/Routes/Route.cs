namespace CpEngine.Improving;

/// <summary>A task of a job that is a chain, and the lags from its start to that of the next.</summary>
/// <param name="Task">The task.</param>
/// <param name="Use">Its machine.</param>
/// <param name="Length">Its least length.</param>
/// <param name="Release">Its earliest start.</param>
/// <param name="Least">The least lag.</param>
/// <param name="Most">The greatest lag, or <see cref="Activity.Never"/>.</param>
/// <param name="Holds">How long before the next one's start it leaves its machine at the earliest; or never.</param>
internal readonly record struct Stage(
    int Task, MachineUse Use, long Length, long Release, long Least, long Most, long Holds);

/// <summary>Reads jobs as chains of tasks, each on one machine.</summary>
internal static class Route
{
    /// <summary>The routes of a system that minimises a makespan and has no other rules; otherwise null.</summary>
    /// <remarks>Jobs that use no resource are left out, and deadlines are left to whoever places the result.</remarks>
    public static Stage[][]? AllOf(TaskSystem system, Goal goal)
    {
        if (goal.Makespan is null || goal.Limits.Length > 1
            || system is not { Pools: [], Stocks: [], Lines: [], Choices: [] }
            || !Array.TrueForAll(system.Tasks, task => task is { Bundle: null, HasModalLags: false }
                && task.Modes is [{ Machines.Length: <= 1, Pauses: null, Pace: null, Windows: [], Setups: [] } only]
                && only.LengthRule is null)
            || system.Terms.Any(term => term.Account == TaskSystem.Overrun))
        {
            return null;
        }

        var routes = system.Jobs.Where(job => job.Any(task => system.Tasks[task].Modes[0].Machines.Length > 0))
            .Select(job => Of(system, job)).ToArray();
        return routes.Length > 2 && !routes.Contains(null) ? [.. routes.OfType<Stage[]>()] : null;
    }

    static Stage[]? Of(TaskSystem system, int[] job)
    {
        var stages = new Stage[job.Length];
        foreach (var (i, task) in job.Select(id => system.Tasks[id]).Index())
        {
            var (mode, next) = (task.Modes[0], i + 1 < job.Length ? system.Tasks[job[i + 1]] : null);
            if (mode.Machines is not [var use] || (next is not null && task.After.Length == 0)
                || task.After.Any(lag => lag.To != next?.Start) || task.BackIn.Any(lag => lag.From != next?.Start)
                || task.BackOut.Any(lag => i == 0 || lag.Target != job[i - 1]))
            {
                return null;
            }

            var least =
                task.After.Select(lag => lag.Gap + (lag.From == task.End ? mode.Length : 0)).DefaultIfEmpty().Max();
            var (most, holds) = (Activity.Never, Activity.Never);
            foreach (var lag in task.BackIn)
            {
                var isHeld = lag.To == task.End && mode.MostLength > mode.Length;
                holds = isHeld ? Math.Min(holds, -lag.Gap) : holds;
                most = isHeld && mode.MostLength > Limits.MaxTime / 2 ? most
                    : Math.Min(most, (lag.To == task.End ? mode.MostLength : 0) - lag.Gap);
            }

            stages[i] = new(task.Id, use, mode.Length, mode.Release, least, most, holds);
        }

        return stages;
    }
}
