using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// Draws moves on the sequences of machines: mostly short ones, and often of a task that holds up a cost.
/// </summary>
internal sealed class SequenceMoves(TaskSystem system, Goal goal, SequenceGraph graph, SequenceEditor editor, Dice dice)
{
    /// <summary>Percentages of moves: of a critical task; swaps; of a job; to the cheapest place; of a block.</summary>
    const int Critical = 60, Swaps = 20, Jobs = 10, Cheap = 30, Blocks = 25;

    /// <summary>The percentage of shifts that keep the order on all other machines, and their usual reach.</summary>
    const int Keep = 35, Far = 8;

    /// <summary>A task that is free of lags looks so far each way for its cheapest place.</summary>
    const int MostPlaces = 32;

    readonly Plan plan = graph.Plan;
    readonly MachineSequences sequences = graph.Sequences;
    readonly Activity[] tasks = system.Tasks;
    readonly int[] positions = graph.Sequences.Positions;
    readonly CriticalTasks criticals = new(system, goal, graph, dice);
    readonly Places places = new(system, graph, dice);
    readonly bool hasSetups = Array.Exists(system.Machines, machine => machine.HasTransitions);

    /// <summary>Whether lags tie many tasks into chains, so that few can move far. Those into a sink do not.</summary>
    readonly bool hasLags = 4 * system.Tasks.Count(task => task.Before.Length > 0) > system.Tasks.Length;

    /// <summary>The positions of the list within which another machine is likely to have a task.</summary>
    readonly int round = system.Machines.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Make()
    {
        var critical = dice.Next(100) < Critical ? criticals.Draw() : -1;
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

    /// <summary>Moves a task, alone or with some that follow it, past neighbours on one of its machines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Shift(Activity task, bool isCritical)
    {
        if (UsesOf(task).Length is not (> 0 and var uses))
        {
            return;
        }

        var (first, isEarlier) = (sequences.NodeOf(task.Id, dice.Next(uses)), dice.OneIn(2));
        if (isCritical && !isEarlier && sequences.TaskOf(sequences[first].Previous) >= 0)
        {
            first = sequences[first].Previous;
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

        target = hasSetups && target != last
            && (isCampaign || dice.OneIn(2)) ? EndOfCampaign(target, isEarlier) : target;
        if (target != last)
        {
            for (var node = first; node != Neighbour(last, isEarlier); node = Neighbour(node, isEarlier))
            {
                editor.Pick(sequences.TaskOf(node));
            }

            var machine = first == last && hasLags && dice.Next(100) < Keep ? sequences[first].Machine : -1;
            editor.Carry(positions[sequences.TaskOf(first)], positions[sequences.TaskOf(target)], machine);
        }
    }

    /// <summary>The first or the last of the tasks around one that follow each other without a setup.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int EndOfCampaign(int node, bool isEarlier)
    {
        var machine = system.Machines[sequences[node].Machine];
        for (var next = Neighbour(node, isEarlier); next != node
            && machine.HasTransitions; next = Neighbour(node, isEarlier))
        {
            var (from, to) = isEarlier ? (sequences[next], sequences[node]) : (sequences[node], sequences[next]);
            if (machine.Setup(from.Family, to.Family) != 0
                || machine.Costs?[from.CostFamily, to.CostFamily] is not (0 or null))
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
        (isEarlier ? sequences[node].Previous : sequences[node].Next) is var next
            && sequences.TaskOf(next) >= 0 ? next : node;

    /// <summary>Moves each task of a job by one distance along the list.</summary>
    void ShiftJob(Activity task)
    {
        var (job, distance) = (system.Jobs[task.Job], (int)dice.Stride(8 * round) * (dice.OneIn(2) ? -1 : 1));
        for (var i = 0; i < job.Length && job.Length <= 64; i++)
        {
            var member = job[distance < 0 ? i : job.Length - 1 - i];
            var (low, high) = places.Window(tasks[member]);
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

    int CheapestPosition(Activity task, Mode mode) =>
        places.Cheapest(task, mode, reach: hasLags ? (int)dice.Stride(Far) : MostPlaces);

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
        var (low, high) = places.Window(task);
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
        var (low, high) = places.Window(task);
        var distance = (int)(hasLags ? dice.Stride(4 * round) : dice.Stride(tasks.Length));
        var position = positions[task.Id] + (dice.OneIn(2) ? distance : -distance);
        if (position < low || position > high || UsesOf(task) is not [var own, ..])
        {
            return false;
        }

        var other = tasks[plan.Order[position]];
        (low, high) = places.Window(other);
        if (positions[task.Id] < low || positions[task.Id] > high || UsesOf(other) is not [var theirs, ..]
            || ModeOn(task, theirs.Machine) is not (>= 0 and var mode)
            || ModeOn(other, own.Machine) is not (>= 0 and var back))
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
        var shift = places.At(first.Head + (long)(dice.Fraction() * (last - first.Head))) - positions[first.Id];
        for (var i = 0; i < task.Bundle.Length; i++)
        {
            var member = tasks[task.Bundle[shift < 0 ? i : task.Bundle.Length - 1 - i]];
            var (low, high) = places.Window(member);
            MoveTo(member.Id, Math.Clamp(positions[member.Id] + shift, low, high));
            var mode = dice.Next(member.Modes.Length);
            MoveTo(member.Id, hasSetups
                && dice.OneIn(2) ? CheapestPosition(member, member.Modes[mode]) : positions[member.Id]);
            editor.SetMode(member.Id, mode);
        }

        var near = positions[first.Id] + ((int)dice.Stride(tasks.Length / 4) * (dice.OneIn(2) ? 1 : -1));
        if (!dice.OneIn(4) && near >= 0 && near < tasks.Length
            && tasks[plan.Order[near]] is { Bundle: { } bundle } rival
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
}
