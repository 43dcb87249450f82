namespace CpEngine.LocalSearch;

/// <summary>Collects the parts of a <see cref="TaskNetwork"/>. Modes go to the latest task, and holds to the latest mode.</summary>
internal sealed class TaskNetworkBuilder(int expectedTasks = 0)
{
    readonly List<int> firstMode = new(expectedTasks);
    readonly List<Mode> modes = new(expectedTasks);
    readonly List<(int, MachineUse)> uses = new(expectedTasks);
    readonly List<(int Mode, Demand Demand)> demands = [];
    readonly List<(int From, Arc To)> arcs = new(expectedTasks);
    readonly List<SetupTable?> setups = [];
    readonly List<CapacityStep[]> capacities = [];
    readonly List<long> tails = new(expectedTasks);
    readonly List<Penalty> penalties = new(expectedTasks);

    /// <summary>The latest mode to hold each machine, and each resource.</summary>
    readonly List<int> lastUser = [], lastTaker = [];

    /// <summary>Whether <see cref="Build"/> had to leave precedences out.</summary>
    public bool HasCycles { get; private set; }

    int TaskCount => firstMode.Count;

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
        firstMode.Add(modes.Count);
        tails.Add(tail);
        penalties.Add(default);
        return firstMode.Count - 1;
    }

    public void AddMode(Mode mode) => modes.Add(mode);

    /// <summary>Lets the mode hold a machine, unless it does already.</summary>
    public void AddUse(MachineUse use)
    {
        if (Claim(lastUser, use.Machine))
        {
            uses.Add((modes.Count - 1, use));
        }
    }

    /// <summary>Adds to what the mode takes of a resource.</summary>
    public void AddDemand(Demand demand)
    {
        int index = Claim(lastTaker, demand.Resource) ? -1 : demands.FindLastIndex(entry => entry.Demand.Resource == demand.Resource);
        if (index < 0)
        {
            demands.Add((modes.Count - 1, demand));
        }
        else
        {
            demands[index] = (modes.Count - 1, demand with { Amount = Limits.Clamp(demand.Amount + demands[index].Demand.Amount) });
        }
    }

    public void AddPrecedence(int before, int after, long delay = 0) => arcs.Add((before, new(after, delay)));

    /// <summary>Gives a task its penalty, unless it has one already.</summary>
    public bool TrySetPenalty(int task, Penalty penalty)
    {
        if (penalties[task].Weight != 0)
        {
            return false;
        }

        penalties[task] = penalty;
        return true;
    }

    /// <summary>The network, less any precedences that close cycles; or null if its times or costs could overflow.</summary>
    public TaskNetwork? Build(bool sumObjective = false)
    {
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
        return new()
        {
            FirstMode = [.. firstMode, modes.Count],
            Modes = [.. modes],
            Uses = new(modes.Count, uses),
            Demands = new(modes.Count, demands),
            Successors = new(TaskCount, arcs),
            Predecessors = new(TaskCount, arcs.ConvertAll(arc => (arc.To.Task, new Arc(arc.From, arc.To.Delay)))),
            Order = order,
            Setups = [.. setups],
            Capacities = [.. capacities],
            Tails = [.. tails],
            Penalties = sumObjective ? [.. penalties] : null,
            Horizon = (long)horizon,
        };
    }

    bool Claim(List<int> lastMode, int index)
    {
        bool isNew = lastMode[index] != modes.Count - 1;
        lastMode[index] = modes.Count - 1;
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
