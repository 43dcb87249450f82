namespace CpEngine.LocalSearch;

/// <summary>Collects the parts of a <see cref="TaskNetwork"/>. Modes go to the latest task, and uses and demands to the latest mode.</summary>
internal sealed class TaskNetworkBuilder
{
    readonly List<int> firstMode = [];
    readonly List<Mode> modes = [];
    readonly List<(int, MachineUse)> uses = [];
    readonly List<(int, Demand)> demands = [];
    readonly List<(int From, Arc To)> arcs = [];
    readonly List<SetupTable?> setups = [];
    readonly List<CapacityStep[]> capacities = [];
    readonly List<long> tails = [];
    readonly List<Penalty> penalties = [];

    public int TaskCount => firstMode.Count;

    public int AddMachine(SetupTable? table = null)
    {
        setups.Add(table);
        return setups.Count - 1;
    }

    public int AddResource(params CapacityStep[] steps)
    {
        capacities.Add(steps);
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

    public void AddUse(MachineUse use) => uses.Add((modes.Count - 1, use));

    public void AddDemand(Demand demand) => demands.Add((modes.Count - 1, demand));

    public void AddPrecedence(int before, int after, long delay = 0) => arcs.Add((before, new(after, delay)));

    public void RaiseTail(int task, long tail) => tails[task] = Math.Max(tails[task], tail);

    /// <summary>Gives a task its penalty, unless it has one already.</summary>
    public bool TrySetPenalty(int task, Penalty penalty)
    {
        if (penalties[task].Weight != 0) return false;
        penalties[task] = penalty;
        return true;
    }

    /// <summary>The network, less any precedences that close cycles; or null if its times or costs could overflow.</summary>
    public TaskNetwork? Build(bool sumObjective = false)
    {
        double horizon = Horizon();
        double largestCost = penalties.Sum(penalty => penalty.Weight * (horizon + Math.Abs((double)penalty.Due)))
            + modes.Sum(mode => Math.Abs((double)mode.Cost));
        if (Math.Max(horizon, largestCost) > TaskNetwork.Forever / 4) return null;

        int[] order = CycleBreaker.Order(TaskCount, arcs, task => modes[firstMode[task]].Length);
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

    double Horizon()
    {
        double latestDate = 0, total = 0;
        foreach (var mode in modes)
        {
            latestDate = Math.Max(latestDate, Math.Abs((double)mode.Release));
            total += mode.Length;
        }

        foreach (var steps in capacities) latestDate = Math.Max(latestDate, steps[^1].Time);
        foreach (var (_, arc) in arcs) total += Math.Abs((double)arc.Delay);
        foreach (var (_, use) in uses) total += setups[use.Machine]?.Longest ?? 0;
        double longestTail = 0;
        foreach (long tail in tails) longestTail = Math.Max(longestTail, tail == TaskNetwork.Never ? 0 : Math.Abs((double)tail));
        return latestDate + total + longestTail;
    }
}
