using System.Runtime.InteropServices;

namespace CpEngine.LocalSearch;

/// <summary>Collects the parts of a <see cref="TaskNetwork"/>. Modes go to the latest task, and holds to the latest mode.</summary>
internal sealed class TaskNetworkBuilder
{
    readonly List<int> firstMode = [];
    readonly List<(int, MachineUse)> uses = [];
    readonly List<(int Mode, Demand Demand)> demands = [];
    readonly List<(int From, Arc To)> arcs = [];
    readonly List<SetupTable?> setups = [];
    readonly List<CapacityStep[]> capacities = [];
    readonly List<long> tails = [];

    /// <summary>Up to the last task that has one.</summary>
    readonly List<Penalty> penalties = [];

    /// <summary>The latest mode to hold each machine, and each resource.</summary>
    readonly List<int> lastUser = [], lastTaker = [];

    /// <summary>The largest array of a network, which takes it over.</summary>
    Mode[] modes = [];
    int modeCount;

    /// <summary>Whether <see cref="Build"/> had to leave precedences out.</summary>
    public bool HasCycles { get; private set; }

    int TaskCount => firstMode.Count;

    /// <summary>Makes room beforehand, which spares a large network the copies of growing lists.</summary>
    public void Reserve(int tasks, int modesOfAll, int holds, int precedences)
    {
        (firstMode.Capacity, tails.Capacity, uses.Capacity, arcs.Capacity) = (tasks, tasks, holds, precedences);
        Array.Resize(ref modes, modesOfAll);
    }

    public int AddMachine(SetupTable? table = null)
    {
        setups.Add(table);
        lastUser.Add(-1);
        return setups.Count - 1;
    }

    public int AddResource(params CapacityStep[] steps)
    {
        capacities.Add(steps);
        lastTaker.Add(-1);
        return capacities.Count - 1;
    }

    /// <summary>Adds a task, which needs at least one mode.</summary>
    public int AddTask(long tail = 0)
    {
        firstMode.Add(modeCount);
        tails.Add(tail);
        return firstMode.Count - 1;
    }

    public void AddMode(Mode mode)
    {
        if (modeCount == modes.Length)
        {
            Array.Resize(ref modes, (2 * modeCount) + 1);
        }

        modes[modeCount++] = mode;
    }

    /// <summary>Lets the mode hold a machine, unless it does already.</summary>
    public void AddUse(MachineUse use)
    {
        if (Claim(lastUser, use.Machine))
        {
            uses.Add((modeCount - 1, use));
        }
    }

    /// <summary>Adds to what the mode takes of a resource.</summary>
    public void AddDemand(Demand demand)
    {
        int index = Claim(lastTaker, demand.Resource) ? -1 : demands.FindLastIndex(entry => entry.Demand.Resource == demand.Resource);
        if (index < 0)
        {
            demands.Add((modeCount - 1, demand));
        }
        else
        {
            demands[index] = (modeCount - 1, demand with { Amount = Limits.Clamp(demand.Amount + demands[index].Demand.Amount) });
        }
    }

    public void AddPrecedence(int before, int after, long delay = 0) => arcs.Add((before, new(after, delay)));

    /// <summary>Gives a task its penalty, unless it has one already.</summary>
    public bool TrySetPenalty(int task, Penalty penalty)
    {
        PadPenalties(task + 1);
        if (penalties[task].Weight != 0)
        {
            return false;
        }

        penalties[task] = penalty;
        return true;
    }

    /// <summary>The network, less any precedences that close cycles; or null if its times or costs could overflow.</summary>
    /// <remarks>Call it once.</remarks>
    public TaskNetwork? Build(bool sumObjective = false)
    {
        Array.Resize(ref modes, modeCount);
        PadPenalties(sumObjective ? TaskCount : 0);
        double horizon = Horizon();
        double largestCost = penalties.Sum(penalty => penalty.Weight * (horizon + Math.Abs((double)penalty.Due)))
            + modes.Sum(mode => Math.Abs((double)mode.Cost));
        if (Math.Max(horizon, largestCost) > TaskNetwork.Forever / 4)
        {
            return null;
        }

        int arcCount = arcs.Count;
        int[] order = CycleBreaker.Order(TaskCount, arcs, task => modes[firstMode[task]].Length);
        HasCycles = arcs.Count < arcCount;
        var successors = new Rows<Arc>(TaskCount, arcs);
        foreach (ref var arc in CollectionsMarshal.AsSpan(arcs))
        {
            arc = (arc.To.Task, new(arc.From, arc.To.Delay));
        }

        return new()
        {
            FirstMode = [.. firstMode, modeCount],
            Modes = modes,
            Uses = new(modeCount, uses),
            Demands = new(modeCount, demands),
            Successors = successors,
            Predecessors = new(TaskCount, arcs),
            Order = order,
            Setups = [.. setups],
            Capacities = [.. capacities],
            Tails = [.. tails],
            Penalties = sumObjective ? [.. penalties] : null,
            Horizon = (long)horizon,
        };
    }

    void PadPenalties(int count)
    {
        while (penalties.Count < count)
        {
            penalties.Add(default);
        }
    }

    bool Claim(List<int> lastMode, int index)
    {
        bool isNew = lastMode[index] != modeCount - 1;
        lastMode[index] = modeCount - 1;
        return isNew;
    }

    double Horizon()
    {
        double latestDate = 0, total = 0;
        foreach (var mode in modes)
        {
            latestDate = Math.Max(latestDate, Math.Abs((double)mode.Release));
            total += mode.Length;
        }

        foreach (var steps in capacities)
        {
            latestDate = Math.Max(latestDate, steps[^1].Time);
        }

        foreach (var (_, arc) in arcs)
        {
            total += Math.Abs((double)arc.Delay);
        }

        foreach (var (_, use) in uses)
        {
            total += setups[use.Machine]?.Longest ?? 0;
        }

        double longestTail = 0;
        foreach (long tail in tails)
        {
            longestTail = Math.Max(longestTail, tail == TaskNetwork.Never ? 0 : Math.Abs((double)tail));
        }

        return latestDate + total + longestTail;
    }
}
