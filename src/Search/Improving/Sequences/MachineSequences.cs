using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>
/// Each machine's tasks as a ring of nodes, in the order of a plan's list. It keeps the charges of modes and setups in
/// the plan's totals, and knows nothing of times.
/// </summary>
internal sealed class MachineSequences
{
    readonly Plan plan;
    readonly Activity[] tasks;
    readonly Machine[] machines;

    /// <summary>
    /// The most machines of a mode. Node task × this + i is a task's i-th use; one for each machine follows.
    /// </summary>
    readonly int width;
    readonly int firstHead;
    readonly Node[] nodes;
    readonly Journal<Node> journal = new();

    public MachineSequences(TaskSystem system, Plan plan)
    {
        (this.plan, tasks, machines) = (plan, system.Tasks, system.Machines);
        width = Math.Max(1, tasks.Max(task => task.Modes.Max(mode => mode.Machines.Length)));
        (firstHead, Positions) = (width * tasks.Length, new int[tasks.Length]);
        nodes = new Node[firstHead + machines.Length];
    }

    /// <summary>By task: its position in the plan's list.</summary>
    public int[] Positions { get; }

    /// <summary>The nodes that were edited since the last commit, as they were before.</summary>
    public ReadOnlySpan<(int Index, Node Old)> Changes => journal.Entries;

    public long Work { get; set; }

    /// <summary>The node of a task's use of one of its mode's machines.</summary>
    public int NodeOf(int task, int use) => (task * width) + use;

    /// <summary>The task of a node, or -1 for that of a machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TaskOf(int node) => nodes[node].Task;

    public ref readonly Node this[int node] => ref nodes[node];

    /// <summary>The node that comes before a machine's first task, and after its last.</summary>
    public int HeadOf(int machine) => firstHead + machine;

    /// <summary>Takes over the list and the modes that the plan has, and adds their charges to its totals.</summary>
    public void Load()
    {
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes[node] = node < firstHead
                ? new(node / width, -1, 0, 0, node, node)
                : new(-1, node - firstHead, 0, 0, node, node);
        }

        for (var position = 0; position < Positions.Length; position++)
        {
            Positions[plan.Order[position]] = position;
            Link(plan.Order[position], isLast: true);
        }
    }

    public void Commit() => journal.Clear();

    /// <summary>Restores the nodes. The positions and the totals are the caller's to restore.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rollback() => journal.Restore(nodes);

    /// <summary>Takes a task off its machines. Call it before its mode or its place in the list changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unlink(int task)
    {
        if (plan.Modes[task] < 0)
        {
            return;
        }

        var mode = tasks[task].Modes[plan.Modes[task]];
        for (var node = task * width; node < (task * width) + mode.Machines.Length; node++)
        {
            var (previous, next) = (nodes[node].Previous, nodes[node].Next);
            ChargeDetour(node, -1);
            Edit(previous).Next = next;
            Edit(next).Previous = previous;
            Edit(node).Machine = -1;
        }

        Charge(mode.Charges, -1);
    }

    /// <summary>Puts a task on the machines of its mode, where the list has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Link(int task, bool isLast = false)
    {
        if (plan.Modes[task] < 0)
        {
            return;
        }

        var (mode, node) = (tasks[task].Modes[plan.Modes[task]], task * width);
        foreach (var (machine, family, costFamily) in mode.Machines)
        {
            var previous = isLast ? nodes[firstHead + machine].Previous : Before(Positions[task], machine);
            var next = nodes[previous].Next;
            Edit(node) = new(task, machine, family, costFamily, previous, next);
            Edit(previous).Next = Edit(next).Previous = node;
            ChargeDetour(node++, 1);
        }

        Charge(mode.Charges, 1);
    }

    /// <summary>The last node of a machine that is before a position of the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Before(int position, int machine)
    {
        var (order, from) = (plan.Order, position);
        while (--position >= 0)
        {
            for (var node = order[position] * width; node < (order[position] + 1) * width; node++)
            {
                if (nodes[node].Machine == machine)
                {
                    Work += 2 + ((from - position) * width / 6);
                    return node;
                }
            }
        }

        Work += from * width / 6;
        return firstHead + machine;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ref Node Edit(int node)
    {
        journal.Note(node, nodes[node]);
        return ref nodes[node];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void ChargeDetour(int node, int sign)
    {
        ref var use = ref nodes[node];
        if (machines[use.Machine] is { Costs: not null } machine)
        {
            Charge(machine.Charges, sign * machine.Detour(
                nodes[use.Previous].CostFamily, use.CostFamily, nodes[use.Next].CostFamily));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Charge((int Account, long Amount)[] charges, long factor)
    {
        foreach (var (account, amount) in charges)
        {
            plan.Totals[account] += factor * amount;
        }
    }

    /// <summary>A task's place on one machine. Its machine is -1 while it has none.</summary>
    public record struct Node(int Task, int Machine, int Family, int CostFamily, int Previous, int Next);
}
