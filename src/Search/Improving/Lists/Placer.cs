using System.Runtime.CompilerServices;
using CpEngine.Kernel;

namespace CpEngine.Improving;

/// <summary>Serial scheduling: puts the next task of a plan's order on the board, as early as it fits.</summary>
/// <remarks>
/// A task that ends up too far from one that is already placed pushes that one later, and all from there on are placed
/// again (the unscheduling step of Franck, Neumann and Schwindt, 2001). That serves maximum lags, no-wait links and
/// tasks that hold their machine alike. Where it does not help, the lag is broken at a price.
/// </remarks>
internal sealed class Placer
{
    /// <summary>
    /// How often a task may be pushed, and how many of those a push counts for once nothing is in its way.
    /// </summary>
    const int MostPushes = 400, PushInTheOpen = 50;

    /// <summary>After so many pushes a task skips ahead, and after twice as many it is past all others.</summary>
    const int PatientPushes = 30;

    /// <summary>A task that gains from waiting looks at so many starts.</summary>
    const int MostTrials = 300;

    readonly TaskSystem system;
    readonly Goal goal;
    readonly Plan plan;

    /// <summary>By event: the time to which it has been pushed.</summary>
    readonly long[] floors;
    readonly int[] pushes;

    /// <summary>By position: the last end of the tasks before it.</summary>
    readonly long[] horizons;

    /// <summary>What a unit of time is worth, when a mode or a start is chosen by its cost.</summary>
    readonly double timePrice;

    public Placer(TaskSystem system, Goal goal, Plan plan)
    {
        (this.system, this.goal, this.plan, Board) = (system, goal, plan, new(system, plan));
        var count = system.Tasks.Length;
        (floors, pushes, horizons) = (new long[2 * count], new int[count], new long[count + 1]);
        (Overruns, Freedoms, horizons[0]) = (new long[count], new Freedom[count], -Limits.MaxValue);
        Array.Fill(floors, -Limits.MaxValue);
        timePrice = Math.Max(1e-3, system.Tasks.Sum(task => task.Urgency) / Math.Sqrt(system.Jobs.Length));
    }

    public Board Board { get; }

    /// <summary>By task: what its placement breaks, other than its window.</summary>
    public long[] Overruns { get; }

    /// <summary>By task: what is decided as it is placed, and not by the plan.</summary>
    public Freedom[] Freedoms { get; }

    /// <summary>How much a mode's use of its machines counts beside its end, when it is chosen.</summary>
    public double Thrift { get; set; }

    /// <summary>Forgets the pushes that a task has had.</summary>
    public void Forget(int task) =>
        (floors[2 * task], floors[(2 * task) + 1], pushes[task]) = (-Limits.MaxValue, -Limits.MaxValue, 0);

    /// <summary>Places the whole plan afresh, and gives it its totals.</summary>
    /// <param name="afterEach">Called after each step, with the position at which that began.</param>
    public void PlaceAll(Action<int>? afterEach = null)
    {
        Board.Reset();
        Array.ForEach(system.Tasks, task => Forget(task.Id));
        for (var position = 0; position < system.Tasks.Length; position = Board.Count)
        {
            StopSignal.PollCurrent();
            PlaceNext();
            afterEach?.Invoke(position);
        }

        Board.Totals.CopyTo(plan.Totals, 0);
    }

    /// <summary>Places the next task at the times that the plan has for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replay() => Commit(system.Tasks[plan.Order[Board.Count]]);

    /// <summary>Places the next task, or else takes some off the board.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PlaceNext()
    {
        var task = system.Tasks[plan.Order[Board.Count]];
        var overrun = 0L;
        if (plan.Modes[task.Id] >= 0)
        {
            var freedom = Freedoms[task.Id];
            overrun = (freedom & Freedom.Mode) != 0 && task.Modes.Length > 1 ? ChooseMode(task) : Fit(task);
            if ((freedom & Freedom.Start) != 0 && task.GainsFromWaiting)
            {
                overrun = ChooseStart(task);
            }

            if (task.Cycle >= 0 && !KeepsBackLags(task, ref overrun))
            {
                return;
            }
        }

        Overruns[task.Id] = overrun;
        Commit(task);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Commit(Activity task)
    {
        horizons[Board.Count + 1] = Math.Max(horizons[Board.Count], plan.Times[task.End]);
        Board.Place(task, Overruns[task.Id]);
    }

    /// <summary>The least start and end that the placed tasks allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    (long Start, long End) Bounds(Activity task)
    {
        var (start, end) = (Math.Max(plan.Waits[task.Id], floors[task.Start]), floors[task.End]);
        foreach (ref readonly var lag in task.Before.AsSpan())
        {
            var bound = plan.Modes[lag.Source] < 0 ? start : lag.Bound(plan);
            (start, end) = lag.To == task.Start ? (Math.Max(start, bound), end) : (start, Math.Max(end, bound));
        }

        foreach (ref readonly var lag in task.BackIn.AsSpan())
        {
            var bound = Board.Positions[lag.Source] == int.MaxValue
                || plan.Modes[lag.Source] < 0 ? start : lag.Bound(plan);
            (start, end) = lag.To == task.Start ? (Math.Max(start, bound), end) : (start, Math.Max(end, bound));
        }

        return (start, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long Fit(Activity task)
    {
        var (start, end) = Bounds(task);
        var fit = Board.Fit(task, task.Modes[plan.Modes[task.Id]], ref start, ref end);
        (plan.Times[task.Start], plan.Times[task.End]) = (start, end);
        return fit.Overrun;
    }

    /// <summary>Takes the mode that ends first, with its costs and its use of machines counted as time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    long ChooseMode(Activity task)
    {
        var (best, bestScore, bestOverrun, origin) = (0, double.PositiveInfinity, 0L, task.Head);
        var (bounds, bestTimes) = (Bounds(task), (0L, 0L));
        for (var index = 0; index < task.Modes.Length; index++)
        {
            var mode = task.Modes[plan.Modes[task.Id] = index];
            var (start, end) = task.HasModalLags ? Bounds(task) : bounds;
            var score = Thrift * mode.Length;
            foreach (var (account, amount) in mode.Charges)
            {
                score += account == goal.Account ? amount / timePrice
                    : account == TaskSystem.Overrun ? 1e9 * amount : 0;
            }

            var giveUpAt = bestScore - score < 1e15 ? origin + (long)(bestScore - score) + 1 : Activity.Never;
            var fit = Board.Fit(task, mode, ref start, ref end, giveUpAt);
            score += end - origin + (Thrift * fit.SetupTime) + (fit.SetupCost / timePrice)
                + (1e3 * mode.Overrun(start, end)) + (1e9 * fit.Overrun);
            if (end < giveUpAt && score < bestScore)
            {
                (best, bestScore, bestOverrun, bestTimes) = (index, score, fit.Overrun, (start, end));
            }
        }

        plan.Modes[task.Id] = best;
        (plan.Times[task.Start], plan.Times[task.End]) = bestTimes;
        return bestOverrun;
    }

    /// <summary>
    /// Takes the start at which the task's own terms are least, of a sample, and makes it the task's wait.
    /// </summary>
    long ChooseStart(Activity task)
    {
        var mode = task.Modes[plan.Modes[task.Id]];
        plan.Waits[task.Id] = -Limits.MaxValue;
        Fit(task);
        var first = plan.Times[task.Start];
        var last = Math.Min(Math.Min(mode.LatestStart, mode.Deadline - mode.Length), task.Latest - mode.Length);
        var stride = last >= Limits.MaxValue ? Math.Max(1, mode.Length / 16) : Math.Max(1, (last - first) / MostTrials);
        var (best, bestCost) = (first, OwnCost(task));
        for (var trial = task.IsConvex ? MostTrials : 0; trial <= MostTrials; trial++)
        {
            plan.Waits[task.Id] = trial == MostTrials
                ? Math.Min(last, task.Ideal - mode.Length)
                : NextTrial(task, mode, best, Math.Min(last, Limits.MaxTime)) ?? plan.Times[task.Start] + stride;
            if (plan.Waits[task.Id] >= Limits.MaxValue / 2 || Fit(task) > 0 || plan.Times[task.Start] > last)
            {
                trial = Math.Max(trial, MostTrials - 1);
            }
            else if (OwnCost(task) is var cost && cost < bestCost)
            {
                (best, bestCost) = (plan.Times[task.Start], cost);
            }
        }

        plan.Waits[task.Id] = best == first ? -Limits.MaxValue : best;
        return Fit(task);
    }

    long? NextTrial(Activity task, Mode mode, long best, long last)
    {
        var (start, end, work) = (plan.Times[task.Start], plan.Times[task.End], 0L);
        var next = Tariff.NextTrial(mode.Tariffs, goal.Account, start, end - start, best, last, ref work);
        Board.AddWork(work);
        return next;
    }

    double OwnCost(Activity task)
    {
        var (start, end) = (plan.Times[task.Start], plan.Times[task.End]);
        var cost = (timePrice * (end - task.Head)) + (1e12 * task.Modes[plan.Modes[task.Id]].Overrun(start, end));
        cost *= task.IsConvex ? 0 : 1;
        foreach (var index in task.Terms)
        {
            var (account, weight, value) = system.Terms[index];
            cost += account == goal.Account && value.Reads.Length == 1 ? (double)weight * value.Of(plan) : 0;
        }

        return cost;
    }

    /// <returns>False if it has pushed a placed task, and taken that one off the board with all after it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool KeepsBackLags(Activity task, ref long overrun)
    {
        var back = int.MaxValue;
        foreach (ref readonly var lag in task.BackOut.AsSpan())
        {
            var (target, position) = (lag.Target, Board.Positions[lag.Target]);
            var bound = position == int.MaxValue || plan.Modes[target] < 0 ? long.MinValue : lag.Bound(plan);
            if (bound <= plan.Times[lag.To])
            {
                continue;
            }

            pushes[target] += plan.Times[2 * target] >= horizons[position] ? PushInTheOpen : 1;
            if (pushes[target] > MostPushes)
            {
                overrun += bound - plan.Times[lag.To];
                continue;
            }

            (floors[lag.To], back) = (Math.Max(floors[lag.To], bound), Math.Min(back, position));
            if (pushes[target] > PatientPushes && plan.Times[2 * target] is var start && start < horizons[position])
            {
                // It would try every gap of a long backlog, so it skips a growing part of what is left.
                var skipped = (horizons[position] - start) / Math.Max(1, (2 * PatientPushes) - pushes[target]);
                floors[2 * target] = Math.Max(floors[2 * target], start + skipped);
            }
        }

        if (back < int.MaxValue)
        {
            Board.Truncate(back);
        }

        return back == int.MaxValue;
    }
}

[Flags]
internal enum Freedom : byte
{
    None = 0,
    Mode = 1,
    Start = 2,
}
