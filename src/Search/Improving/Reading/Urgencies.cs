using CpEngine.Kernel;

namespace CpEngine.Improving;

/// <summary>
/// Estimates, for priority rules and early verdicts, when each task can start and how pressing it is.
/// </summary>
internal sealed class Urgencies(TaskSystem system)
{
    /// <summary>A term of more steps than this is about the whole plan, and not about one task's best time.</summary>
    const int LargeTerm = 64;

    readonly Activity[] tasks = system.Tasks;
    readonly long[] shortest = Array.ConvertAll(system.Tasks, task => task.Shortest);

    /// <summary>A plan in which all tasks are at their heads, but for one that is being probed.</summary>
    Plan? probe;

    /// <param name="order">The tasks in an order that their forward lags allow.</param>
    public void Estimate(int[] order)
    {
        Array.ForEach(order, task => FindHead(tasks[task]));
        system.Origin = tasks.Min(task => task.Head);
        foreach (var term in system.Terms.Where(term => term is { Weight: > 0, Value: Quantity.Latest }))
        {
            ReadDues(term, (Quantity.Latest)term.Value);
        }

        Array.ForEach(tasks, Probe);
        for (var position = order.Length - 1; position >= 0; position--)
        {
            FindTail(tasks[order[position]]);
        }
    }

    static long Less(long time, long distance) => time >= Limits.MaxValue ? Activity.Never : time - distance;

    /// <summary>The least time from the end of a lag's first task to the start of its second.</summary>
    long Slack(Lag lag) =>
        lag.Gap - (lag.From % 2 == 0 ? shortest[lag.Source] : 0) - (lag.To % 2 == 1 ? shortest[lag.Target] : 0);

    void FindHead(Activity task)
    {
        StopSignal.PollCurrent();
        task.Head = task.Modes.Min(mode => mode.Release);
        task.Latest = task.Due = task.Modes.Max(mode => Math.Min(mode.Deadline, mode.LatestStart + mode.Length));
        foreach (var lag in task.Before)
        {
            var bound = tasks[lag.Source].Head + shortest[lag.Source] + Slack(lag);
            task.Head = Binds(lag, lag.Source) ? Math.Max(task.Head, bound) : task.Head;
        }

        foreach (var use in task.Modes.SelectMany(mode => mode.Machines))
        {
            var machine = system.Machines[use.Machine];
            machine.FirstRelease = Math.Min(machine.FirstRelease, task.Head);
        }
    }

    void FindTail(Activity task)
    {
        foreach (var lag in task.After.Where(lag => Binds(lag, lag.Target)))
        {
            var (next, distance) = (tasks[lag.Target], Slack(lag) + shortest[lag.Target]);
            task.Tail = Math.Max(task.Tail, distance + next.Tail);
            task.Due = Math.Min(task.Due, Less(next.Due, distance));
            task.Latest = Math.Min(task.Latest, Less(next.Latest, distance));
        }
    }

    /// <summary>Whether a lag is sure to bind, seen from the task at its other end than the given one.</summary>
    bool Binds(Lag lag, int far) => lag.Extra is null
        && (tasks[far].Bundle is null || tasks[lag.Source].Bundle == tasks[lag.Target].Bundle);

    void ReadDues(Term term, Quantity.Latest latest)
    {
        foreach (var (@event, offset, _) in latest.Members)
        {
            var task = tasks[@event >> 1];
            var due = latest.Floor - offset + (@event == task.Start ? shortest[task.Id] : 0);
            var isDate = due > task.Head || (latest.Members.Length == 1 && !latest.IsTime);
            task.Due = isDate ? Math.Min(task.Due, due) : task.Due;
            task.Urgency += term.Account == TaskSystem.AccountOf(0) ? (double)term.Weight / latest.Members.Length : 0;
        }
    }

    /// <summary>Finds by bisection where a task's own terms, of whatever form, are least and begin to rise.</summary>
    void Probe(Activity task)
    {
        StopSignal.PollCurrent();
        var terms = Array.FindAll(Array.ConvertAll(task.Terms, index => system.Terms[index]), t => t.Value.ReadsTimes);
        task.IsConvex = Array.TrueForAll(terms, term => term.Value.IsConvex)
            && !Array.Exists(task.Modes, mode => mode.LengthRule is { ReadsTimes: true });
        var first = task.Head + shortest[task.Id];
        task.Ideal = terms.Length == 0 ? Activity.Never : first;
        terms = Array.FindAll(terms, term => term.Value.Size <= LargeTerm);
        if (!task.IsConvex || Array.TrueForAll(terms, term => term is { Weight: > 0, Value: Quantity.Latest }))
        {
            return;
        }

        probe ??= AtHeads();
        var lowest = task.GainsFromWaiting ? FirstWhere(first, end => CostAt(end + 1) > CostAt(end)) : first;
        var least = CostAt(lowest);
        var due = FirstWhere(lowest, end => CostAt(end + 1) > least);
        task.Ideal = lowest == Limits.MaxTime ? Activity.Never : lowest;
        if (due < Limits.MaxTime)
        {
            var overdue = Math.Max(1, shortest[task.Id]);
            task.Due = Math.Min(task.Due, due);
            task.Urgency = Math.Max(task.Urgency, (CostAt(due + overdue) - least) / overdue);
        }

        MoveTo(probe, task, first);

        double CostAt(long end)
        {
            MoveTo(probe, task, end);
            return terms.Sum(term => (double)term.Weight * term.Value.Of(probe));
        }
    }

    /// <summary>The first time from which on a test holds, by strides that grow; or the end of time.</summary>
    static long FirstWhere(long low, Func<long, bool> holds)
    {
        for (var (high, reach) = (Limits.MaxTime, 1L); low < high; reach = Math.Min(4 * reach, Limits.MaxTime))
        {
            var middle = low + Math.Min(reach, (high - low) / 2);
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    Plan AtHeads()
    {
        var plan = new Plan(system);
        Array.ForEach(tasks, task => MoveTo(plan, task, task.Head + shortest[task.Id]));
        return plan;
    }

    void MoveTo(Plan plan, Activity task, long end) =>
        (plan.Times[task.Start], plan.Times[task.End]) = (end - shortest[task.Id], end);
}
