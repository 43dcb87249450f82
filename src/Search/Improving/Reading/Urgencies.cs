using CpEngine.Kernel;

namespace CpEngine.Improving;

/// <summary>Estimates, for priority rules and early verdicts, when each task can start and how pressing it is.</summary>
internal static class Urgencies
{
    /// <summary>A term of more steps than this is about the whole plan, and not about one task's best time.</summary>
    const int LargeTerm = 64;

    public static void Estimate(TaskSystem system, int[] order)
    {
        var tasks = system.Tasks;
        var shortest = Array.ConvertAll(tasks, task => task.Shortest);
        foreach (var task in order.Select(id => tasks[id]))
        {
            task.Head = task.Modes.Min(mode => mode.Release);
            task.Latest = task.Due = task.Modes.Max(mode => Math.Min(mode.Deadline, mode.LatestStart + mode.Length));
            foreach (var lag in task.Before.Where(lag => lag.Extra is null))
            {
                task.Head = Math.Max(task.Head, tasks[lag.Source].Head + shortest[lag.Source] + Slack(lag));
            }

            foreach (var machine in task.Modes.SelectMany(mode => mode.Machines, (_, use) => system.Machines[use.Machine]))
            {
                machine.FirstRelease = Math.Min(machine.FirstRelease, task.Head);
            }
        }

        foreach (var term in system.Terms.Where(term => term is { Weight: > 0, Value: Quantity.Latest }))
        {
            var latest = (Quantity.Latest)term.Value;
            foreach (var (@event, offset, _) in latest.Members)
            {
                var task = tasks[@event >> 1];
                var due = latest.Floor - offset + (@event == task.Start ? shortest[task.Id] : 0);
                task.Due = due > task.Head || latest.Members.Length == 1 && !latest.IsTime ? Math.Min(task.Due, due) : task.Due;
                task.Urgency += term.Account == TaskSystem.AccountOf(0) ? (double)term.Weight / latest.Members.Length : 0;
            }
        }

        foreach (var task in order.Reverse().Select(id => tasks[id]))
        {
            foreach (var lag in task.After.Where(lag => lag.Extra is null))
            {
                var (next, distance) = (tasks[lag.Target], Slack(lag) + shortest[lag.Target]);
                task.Tail = Math.Max(task.Tail, distance + next.Tail);
                task.Due = next.Due >= Limits.MaxValue ? task.Due : Math.Min(task.Due, next.Due - distance);
                task.Latest = next.Latest >= Limits.MaxValue ? task.Latest : Math.Min(task.Latest, next.Latest - distance);
            }
        }

        system.Origin = tasks.Min(task => task.Head);
        FindIdeals(system, shortest);

        // The least time from the end of a lag's first task to the start of its second.
        long Slack(Lag lag) =>
            lag.Gap - (lag.From % 2 == 0 ? shortest[lag.Source] : 0) - (lag.To % 2 == 1 ? shortest[lag.Target] : 0);
    }

    /// <summary>Bisects each task's cost for its lowest point, with all other tasks at their heads.</summary>
    static void FindIdeals(TaskSystem system, long[] shortest)
    {
        if (!Array.Exists(system.Tasks, task => task.GainsFromWaiting))
        {
            return;
        }

        var plan = new Plan(system);
        Array.ForEach(system.Tasks, task => MoveTo(task, task.Head + shortest[task.Id]));
        foreach (var task in system.Tasks)
        {
            StopSignal.PollCurrent();
            var terms = task.Terms.Select(index => system.Terms[index]).Where(term => term.Value.ReadsTimes).ToList();
            task.IsConvex = terms.TrueForAll(term => term.Value.IsConvex)
                && !Array.Exists(task.Modes, mode => mode.LengthRule is { ReadsTimes: true });
            var (low, high) = (task.Head + shortest[task.Id], Limits.MaxTime);
            terms.RemoveAll(term => term.Value.Size > LargeTerm);
            for (var reach = 1L; task.GainsFromWaiting && task.IsConvex && low < high; reach = Math.Min(4 * reach, high))
            {
                var middle = low + Math.Min(reach, (high - low) / 2);
                (low, high) = Rise(task, terms, middle) > 0 ? (low, middle) : (middle + 1, high);
            }

            task.Ideal = task.Terms.Length == 0 || low == Limits.MaxTime ? Activity.Never : low;
            MoveTo(task, task.Head + shortest[task.Id]);
        }

        double Rise(Activity task, List<Term> terms, long end)
        {
            MoveTo(task, end);
            var before = terms.ConvertAll(term => term.Value.Of(plan));
            MoveTo(task, end + 1);
            return terms.Select((term, i) => (double)term.Weight * (term.Value.Of(plan) - before[i])).Sum();
        }

        void MoveTo(Activity task, long end) => (plan.Times[task.Start], plan.Times[task.End]) = (end - shortest[task.Id], end);
    }
}
