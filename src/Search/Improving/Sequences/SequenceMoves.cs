using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Draws moves on the sequences of machines: mostly short ones, and often of a task that holds up a cost.</summary>
internal sealed class SequenceMoves(TaskSystem system, Goal goal, SequenceGraph graph, SequenceEditor editor, Dice dice)
{
    static readonly int Critical = (int)Tune.Get("CRIT", 50), Keep = (int)Tune.Get("KEEP", 50), Far = (int)Tune.Get("FAR", 8), Swaps = (int)Tune.Get("SWAPS", 20), Jobs = (int)Tune.Get("JOBS", 5), Cheap = (int)Tune.Get("CHEAP", 25), Blocks = (int)Tune.Get("BLOCKS", 25);

    /// <summary>A task that is free of lags looks so far each way for its cheapest place.</summary>
    const int MostPlaces = 32;

    readonly Plan plan = graph.Plan;
    readonly Activity[] tasks = system.Tasks;
    readonly int[] positions = graph.Positions;
    readonly int[] costs = [.. Enumerable.Range(0, system.Terms.Length)
        .Where(term => system.Terms[term].Account == goal.Account && system.Terms[term].Value.ReadsTimes)];
    readonly bool hasSetups = Array.Exists(system.Machines, machine => machine.HasTransitions);
    
    /// <summary>Whether lags tie many tasks into chains, so that few can move far. Those into a sink do not.</summary>
    readonly bool hasLags = 4 * system.Tasks.Count(task => task.Before.Length > 0) > system.Tasks.Length;

    /// <summary>The positions of the list within which another machine is likely to have a task.</summary>
    readonly int round = system.Machines.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Make()
    {
        var critical = costs.Length > 0 && dice.Next(100) < Critical ? CriticalTask() : -1;
        var task = critical >= 0 ? tasks[critical] : dice.Of(tasks);
        if (task.Bundle is not null && (plan.Modes[task.Id] < 0 || dice.OneIn(12)))
        {
            Toggle(task);
        }
        else if (task.GainsFromWaiting && dice.OneIn(task.IsConvex ? 10 : 2))
        {
            Wait(task);
        }
        else if (dice.Next(100) < Swaps && TrySwap(task))
        {
            return;
        }
        else if (task.Modes.Length > 1 && dice.OneIn(2))
        {
            Reassign(task);
        }
        else if (hasLags && dice.Next(100) < Jobs)
        {
            ShiftJob(task);
        }
        else if (hasSetups && dice.Next(100) < Cheap && plan.Modes[task.Id] is >= 0 and var mode)
        {
            if (round == 1 && dice.OneIn(3))
            {
                Reverse(task);
            }
            else
            {
                MoveTo(task.Id, CheapestPosition(task, task.Modes[mode]));
            }
        }
        else
        {
            Shift(task, isCritical: critical >= 0 && hasLags);
        }
    }

    MachineUse[] UsesOf(Activity task) => plan.Modes[task.Id] < 0 ? [] : task.Modes[plan.Modes[task.Id]].Machines;

    /// <summary>A task on a longest path to a cost, which waits for its machine if there is such a one; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int CriticalTask()
    {
        var term = dice.Of(costs);
        for (var tries = 0; tries < 3 && graph.Values[term] == 0; tries++)
        {
            term = dice.Of(costs);
        }

        var task = system.Terms[term].Value is Quantity.Latest latest ? LastOf(latest) : dice.Of(system.Terms[term].Value.Reads);
        var (picked, seen) = (-1, 0);
        for (var steps = goal.Makespan is null ? dice.Stride(64) : int.MaxValue; task >= 0 && plan.Modes[task] >= 0 && steps > 0; graph.Work++)
        {
            var (cause, time, isMachine) = (-1, long.MinValue, false);
            foreach (ref readonly var lag in tasks[task].Before.AsSpan())
            {
                var bound = plan.Modes[lag.Source] < 0 ? long.MinValue : plan.Times[lag.From] + lag.Gap;
                (cause, time) = bound > time ? (lag.Source, bound) : (cause, time);
            }

            var mode = tasks[task].Modes[plan.Modes[task]];
            for (var node = graph.NodeOf(task, 0); node < graph.NodeOf(task, mode.Machines.Length); node++)
            {
                var ready = graph.ReadyAt(node);
                (cause, time, isMachine) = ready >= time ? (graph.TaskOf(graph[node].Previous), ready, true) : (cause, time, isMachine);
            }

            if ((isMachine && cause >= 0 && time > mode.Release) || tasks[task].Modes.Length > 1)
            {
                (picked, steps) = (dice.OneIn(++seen) ? task : picked, steps - 1);
            }

            task = time > mode.Release ? cause : -1;
        }

        return picked;
    }

    int LastOf(Quantity.Latest latest)
    {
        var (last, time, ties) = (-1, long.MinValue, 0);
        foreach (var (@event, offset, _) in latest.Members)
        {
            var at = plan.Modes[@event >> 1] < 0 ? long.MinValue : plan.Times[@event] + offset;
            if (at >= time)
            {
                ties = at > time ? 1 : ties + 1;
                (last, time) = (ties == 1 || dice.OneIn(ties) ? @event >> 1 : last, at);
            }
        }

        graph.Work += latest.Members.Length / 4;
        return last;
    }

    /// <summary>Moves a task, alone or with some that follow it, past neighbours on one of its machines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Shift(Activity task, bool isCritical)
    {
        if (UsesOf(task).Length is not (> 0 and var uses))
        {
            return;
        }

        var (first, isEarlier) = (graph.NodeOf(task.Id, dice.Next(uses)), dice.OneIn(2));
        if (isCritical && !isEarlier && graph.TaskOf(graph[first].Previous) >= 0)
        {
            first = graph[first].Previous;
        }

        var (last, isBlock) = (first, hasSetups && dice.Next(100) < Blocks);
        var isCampaign = isBlock && dice.OneIn(2);
        if (isCampaign)
        {
            (first, last) = (EndOfCampaign(first, !isEarlier), EndOfCampaign(first, isEarlier));
        }

        for (var more = isBlock && first == last ? dice.Stride(8) : 0; more > 0; more--)
        {
            last = Neighbour(last, isEarlier);
        }

        var target = last;
        for (var steps = dice.Stride(dice.OneIn(8) || !hasLags ? tasks.Length / round : Far); steps > 0; steps--)
        {
            target = Neighbour(target, isEarlier);
        }

        target = hasSetups && target != last && (isCampaign || dice.OneIn(2)) ? EndOfCampaign(target, isEarlier) : target;
        if (target != last)
        {
            for (var node = first; node != Neighbour(last, isEarlier); node = Neighbour(node, isEarlier))
            {
                editor.Pick(graph.TaskOf(node));
            }

            var machine = first == last && hasLags && dice.Next(100) < Keep ? graph[first].Machine : -1;
            editor.Carry(positions[graph.TaskOf(first)], positions[graph.TaskOf(target)], machine);
        }
    }

    /// <summary>The first or the last of the tasks around one that follow each other without a setup.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int EndOfCampaign(int node, bool isEarlier)
    {
        var machine = system.Machines[graph[node].Machine];
        for (var next = Neighbour(node, isEarlier); next != node && machine.HasTransitions; next = Neighbour(node, isEarlier))
        {
            var (from, to) = isEarlier ? (graph[next], graph[node]) : (graph[node], graph[next]);
            if (machine.Setup(from.Family, to.Family) != 0 || machine.Costs?[from.CostFamily, to.CostFamily] is not (0 or null))
            {
                break;
            }

            node = next;
            graph.Work++;
        }

        return node;
    }

    /// <summary>The node before or after on the machine, or the same at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int Neighbour(int node, bool isEarlier) =>
        (isEarlier ? graph[node].Previous : graph[node].Next) is var next && graph.TaskOf(next) >= 0 ? next : node;

    /// <summary>Moves each task of a job by one distance along the list.</summary>
    void ShiftJob(Activity task)
    {
        var (job, distance) = (system.Jobs[task.Job], (int)dice.Stride(8 * round) * (dice.OneIn(2) ? -1 : 1));
        for (var i = 0; i < job.Length && job.Length <= 64; i++)
        {
            var member = job[distance < 0 ? i : job.Length - 1 - i];
            var (low, high) = Window(tasks[member]);
            MoveTo(member, Math.Clamp(positions[member] + distance, low, high));
        }
    }

    /// <summary>Gives a task another mode, and a place near its own.</summary>
    void Reassign(Activity task)
    {
        var (old, count) = (plan.Modes[task.Id], task.Modes.Length);
        var (mode, rival) = ((old + 1 + dice.Next(count - 1)) % count, (old + 1 + dice.Next(count - 1)) % count);
        mode = task.Modes[rival].Length < task.Modes[mode].Length ? rival : mode;
        editor.SetMode(task.Id, Plan.Absent);
        Settle(task, mode, isCheapest: hasSetups && !dice.OneIn(hasLags ? 2 : 8));
    }

    /// <summary>Gives a task that has no mode one, and a place.</summary>
    void Settle(Activity task, int mode, bool isCheapest)
    {
        if (isCheapest)
        {
            MoveTo(task.Id, CheapestPosition(task, task.Modes[mode]));
        }
        else
        {
            Scatter(task, hasLags ? 3 * round : tasks.Length);
        }

        editor.SetMode(task.Id, mode);
    }

    /// <summary>Another position, near its own and within its window, at which a task adds the least setups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int CheapestPosition(Activity task, Mode mode)
    {
        var (own, (low, high)) = (positions[task.Id], Window(task));
        if (mode.Machines is not [var use, ..] || system.Machines[use.Machine] is not { HasTransitions: true } machine)
        {
            return own;
        }

        var (best, least, ties) = (own, double.PositiveInfinity, 0);
        var (reach, start) = (hasLags ? (int)dice.Stride(Far) : MostPlaces, graph.Before(own, use.Machine));
        var node = start;
        for (var steps = reach; steps > 0 && graph.TaskOf(node) >= 0; steps--)
        {
            node = graph[node].Previous;
        }

        for (var steps = 2 * reach; steps >= 0; steps--, graph.Work++)
        {
            ref readonly var before = ref graph[node];
            ref readonly var after = ref graph[before.Next];
            var first = before.Task < 0 ? 0 : positions[before.Task] + (positions[before.Task] < own ? 1 : 0);
            var last = after.Task < 0 ? tasks.Length - 1 : positions[after.Task] - (positions[after.Task] > own ? 1 : 0);
            var isOpen = before.Task != task.Id && after.Task != task.Id && first <= high && last >= low
                && (before.Task < 0 || plan.Times[2 * before.Task] < task.Latest) && (after.Task < 0 || tasks[after.Task].Latest > task.Head);
            var detour = machine.Costs is not null ? machine.Detour(before.CostFamily, use.CostFamily, after.CostFamily)
                : machine.Setup(before.Family, use.Family) + machine.Setup(use.Family, after.Family) - machine.Setup(before.Family, after.Family);
            if (isOpen && detour <= least && !dice.OneIn(8))
            {
                ties = detour < least ? 1 : ties + 1;
                (best, least) = dice.OneIn(ties) ? (Math.Clamp(own, Math.Max(first, low), Math.Min(last, high)), detour) : (best, least);
            }

            (node, steps) = (before.Next, after.Task < 0 ? 0 : steps);
        }

        return best;
    }

    /// <summary>Reverses a stretch of a single machine that begins or ends with a task.</summary>
    void Reverse(Activity task)
    {
        var (own, distance) = (positions[task.Id], (int)dice.Stride(tasks.Length / 2) + 1);
        var other = Math.Clamp(own + (dice.OneIn(2) ? distance : -distance), 0, tasks.Length - 1);
        editor.Reverse(Math.Min(own, other), Math.Max(own, other));
    }

    /// <summary>Moves a task to a random position that its lags allow, within some reach.</summary>
    void Scatter(Activity task, int reach)
    {
        var (low, high) = Window(task);
        (low, high) = (Math.Max(low, positions[task.Id] - reach), Math.Min(high, positions[task.Id] + reach));
        MoveTo(task.Id, low + dice.Next(high - low + 1));
    }

    void MoveTo(int task, int position)
    {
        if (position != positions[task])
        {
            editor.Pick(task);
            editor.Carry(positions[task], position);
        }
    }

    /// <summary>Lets a task trade its place, and if it can its machine, with one nearby.</summary>
    bool TrySwap(Activity task)
    {
        var (low, high) = Window(task);
        var distance = (int)(hasLags ? dice.Stride(4 * round) : dice.Stride(tasks.Length));
        var position = positions[task.Id] + (dice.OneIn(2) ? distance : -distance);
        if (position < low || position > high || UsesOf(task) is not [var own, ..])
        {
            return false;
        }

        var other = tasks[plan.Order[position]];
        (low, high) = Window(other);
        if (positions[task.Id] < low || positions[task.Id] > high || UsesOf(other) is not [var theirs, ..]
            || ModeOn(task, theirs.Machine) is not (>= 0 and var mode) || ModeOn(other, own.Machine) is not (>= 0 and var back))
        {
            return false;
        }

        editor.Swap(task.Id, mode, other.Id, back);
        return true;
    }

    int ModeOn(Activity task, int machine)
    {
        var (modes, first) = (task.Modes, plan.Modes[task.Id]);
        for (var i = 0; i < modes.Length; i++)
        {
            var mode = first + i < modes.Length ? first + i : first + i - modes.Length;
            if (modes[mode].Machines is [var use, ..] && use.Machine == machine)
            {
                return mode;
            }
        }

        return -1;
    }

    /// <summary>Leaves a job out, or takes it in near its release, often in exchange for a neighbour.</summary>
    void Toggle(Activity task)
    {
        if (plan.Modes[task.Id] >= 0)
        {
            LeaveOut(task);
            return;
        }

        var first = tasks[task.Bundle![0]];
        var last = first.Latest < Limits.MaxValue ? first.Latest : Math.Max(first.Head, plan.Times[2 * plan.Order[^1]]);
        var shift = PositionAt(first.Head + (long)(dice.Fraction() * (last - first.Head))) - positions[first.Id];
        for (var i = 0; i < task.Bundle.Length; i++)
        {
            var member = tasks[task.Bundle[shift < 0 ? i : task.Bundle.Length - 1 - i]];
            var (low, high) = Window(member);
            MoveTo(member.Id, Math.Clamp(positions[member.Id] + shift, low, high));
            var mode = dice.Next(member.Modes.Length);
            MoveTo(member.Id, hasSetups && dice.OneIn(2) ? CheapestPosition(member, member.Modes[mode]) : positions[member.Id]);
            editor.SetMode(member.Id, mode);
        }

        var near = positions[first.Id] + ((int)dice.Stride(tasks.Length / 4) * (dice.OneIn(2) ? 1 : -1));
        if (!dice.OneIn(4) && near >= 0 && near < tasks.Length && tasks[plan.Order[near]] is { Bundle: { } bundle } rival
            && bundle != task.Bundle && plan.Modes[rival.Id] >= 0)
        {
            LeaveOut(rival);
        }
    }

    void LeaveOut(Activity task)
    {
        foreach (var member in task.Bundle!)
        {
            editor.SetMode(member, Plan.Absent);
        }
    }

    /// <summary>About where the list reaches a time.</summary>
    int PositionAt(long time)
    {
        var (low, high) = (0, tasks.Length - 1);
        while (low < high)
        {
            var present = (low + high) / 2;
            while (present < high && plan.Modes[plan.Order[present]] < 0)
            {
                present++;
            }

            (low, high) = present < high && plan.Times[2 * plan.Order[present]] < time ? (present + 1, high) : (low, (low + high) / 2);
        }

        return low;
    }

    void Wait(Activity task)
    {
        var (start, length) = (plan.Times[task.Start], plan.Times[task.End] - plan.Times[task.Start]);
        var stride = dice.Stride(Math.Max(4, (task.IsConvex ? 1 : 50) * length));
        editor.SetWait(task.Id, dice.Next(4) switch
        {
            0 => -Limits.MaxValue,
            1 when task.IsConvex && task.Ideal < Limits.MaxValue => task.Ideal - length - (dice.OneIn(2) ? 0 : stride),
            _ => start + (dice.OneIn(2) ? stride : -stride),
        });
    }

    /// <summary>The first and the last position that a task's lags leave it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    (int Low, int High) Window(Activity task)
    {
        var (low, high) = (0, tasks.Length - 1);
        foreach (ref readonly var lag in task.Before.AsSpan())
        {
            low = Math.Max(low, positions[lag.Source] + 1);
        }

        foreach (ref readonly var lag in task.After.AsSpan())
        {
            high = Math.Min(high, positions[lag.Target] - 1);
        }

        return (low, high);
    }
}
