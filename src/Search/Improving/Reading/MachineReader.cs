using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Reads the machines, with their setups, the costs of those, and the orders that they share.</summary>
internal sealed class MachineReader
{
    readonly ActivityReader activities;
    readonly EventTable events;
    readonly LinearFacts facts;

    /// <summary>The tasks whose setups have a cost.</summary>
    readonly HashSet<IntervalVar> priced;

    /// <summary>By machine: the modes that use it.</summary>
    readonly List<HashSet<Mode>> users = [];

    public MachineReader(ModelStructure structure, ActivityReader activities, EventTable events)
    {
        (this.activities, this.events, facts) = (activities, events, structure.Linear);
        priced = [.. structure.SetupCosts.SelectMany(fact => fact.Tasks)];
        foreach (var resource in structure.StatedResources.Where(fact => IsMachine(fact, activities))
            .OrderBy(fact => fact.Setups is null).Concat(structure.Pairwise.Machines))
        {
            var index = Machines.Count;
            Add(resource);
            if (index < Machines.Count && structure.SetupWorks.FirstOrDefault(
                fact => fact.Setups == resource.Setups && fact.Tasks.SequenceEqual(resource.Tasks)) is { } work)
            {
                AddSetupWork(index, work);
            }
        }
    }

    public List<Machine> Machines { get; } = [];

    /// <summary>Whether a resource is a machine whatever the search chooses. A crew for setups is a pool.</summary>
    public static bool IsMachine(ResourceFact resource, ActivityReader activities) =>
        (resource.IsSequence || (resource.IsMachine && resource.Level.Info is null
            && Array.TrueForAll(resource.Demands!, demand => demand.Info is null)))
        && (activities.Setups.Count == 0 || !Array.Exists(resource.Tasks, activities.Setups.ContainsKey));

    /// <summary>Marks the machines on which one task must precede another as keeping the jobs' common order.</summary>
    public void ShareOrder(Activity one, Activity other)
    {
        foreach (var use in one.Modes.SelectMany(mode => mode.Machines))
        {
            Machines[use.Machine].SharesOrder |= Array.Exists(other.Modes, users[use.Machine].Contains);
        }
    }

    /// <summary>The machine that a tour runs on, which is added if need be. Node i has cost family i + 1.</summary>
    public Machine Along(Tour tour)
    {
        var nodes = Enumerable.Range(0, tour.Tasks.Length).Where(node => node != tour.Depot).ToList();
        foreach (var node in nodes)
        {
            tour.Modes[node] = tour.Options[node] is { } option
                ? Array.ConvertAll(activities.Tasks[tour.Tasks[node]].Modes, mode => mode.Flags.Contains(option))
                : null;
        }

        List<(Mode Mode, int Family)> visits = [.. nodes.SelectMany(node => activities.Tasks[tour.Tasks[node]].Modes
            .Where((_, i) => tour.Modes[node]?[i] != false).Select(mode => (mode, node + 1)))];
        var gaps = GapsOf(tour);
        return Priced(visits, Covers, () =>
            new() { ReadyAt = tour.Lags[tour.Depot].Count > 0 ? 0 : -Limits.MaxValue, Setups = gaps });

        bool Covers(int index)
        {
            var (machine, own) = (Machines[index], visits.ConvertAll(
                visit => Array.Find(visit.Mode.Machines, use => use.Machine == index).Family));
            return visits.Index().All(to =>
                (tour.Lags[tour.Depot].Count == 0
                    || gaps[0, to.Item.Family] <= Math.Max(
                        to.Item.Mode.Release, machine.ReadyAt + machine.Setup(0, own[to.Index])))
                && visits.Index().All(
                    from => gaps[from.Item.Family, to.Item.Family] <= machine.Setup(own[from.Index], own[to.Index])));
        }
    }

    /// <summary>
    /// Marks the machine of some intervals, which is added if need be, as keeping the jobs' common order.
    /// </summary>
    public void ShareOrder(IntervalVar[] intervals)
    {
        var visits = Visits(intervals, _ => 1);
        var index = visits.Count == 0 ? -1 : visits[0].Mode.Machines.Select(use => use.Machine)
            .FirstOrDefault(machine => visits.TrueForAll(visit => users[machine].Contains(visit.Mode)), -1);
        (index < 0 ? Install(new(), visits) : Machines[index]).SharesOrder = true;
    }

    /// <summary>The machine whose setups have some costs, which is added if need be.</summary>
    public Machine Pricing(SetupCostFact fact)
    {
        var families = new Dictionary<(int Family, long First), int>();
        var machine = Priced(Visits(fact.Tasks, FamilyOf), _ => true, () => new());
        (int Family, long First)[] original = [default, .. families.Keys];
        machine.Costs = new(original.Length, (from, to) => to == 0 ? 0
            : from == 0 ? original[to].First
            : fact.Costs.BetweenFamilies(original[from].Family, original[to].Family));
        return machine;

        int FamilyOf(int task)
        {
            var key = (fact.Costs.FamilyOf(task), fact.FirstCosts?[task] ?? 0);
            families.TryAdd(key, families.Count + 1);
            return families[key];
        }
    }

    /// <summary>The machine of some intervals, which is added if need be. Interval i has cost family i + 1.</summary>
    public Machine WithCostPerTask(IntervalVar[] intervals) =>
        Priced(Visits(intervals, task => task + 1), _ => true, () => new());

    List<(Mode Mode, int Family)> Visits(IntervalVar[] intervals, Func<int, int> familyOf) =>
        [.. intervals.SelectMany(
            (task, i) => activities.ModesWith(task).Where(Occupies).Select(mode => (mode, familyOf(i))))];

    static Mode? ModeWith(Mode[] modes, BoolVar option) => Array.Find(modes, mode => mode.Flags.Contains(option));

    static bool Occupies(Mode mode) => mode.MostLength > 0;

    Machine Priced(List<(Mode Mode, int Family)> visits, Func<int, bool> suits, Func<Machine> create)
    {
        var index = Enumerable.Range(0, visits.Count > 0 ? Machines.Count : 0).FirstOrDefault(
            i => Machines[i].Costs is null && users[i].Count == visits.Count
                && visits.TrueForAll(visit => users[i].Contains(visit.Mode)) && suits(i),
            -1);
        if (index < 0)
        {
            return Install(create(), visits);
        }

        foreach (var (mode, family) in visits)
        {
            var at = Array.FindIndex(mode.Machines, use => use.Machine == index);
            mode.Machines[at] = mode.Machines[at] with { CostFamily = family };
        }

        return Machines[index];
    }

    /// <summary>
    /// The setups that a tour's lags ask for beyond the end of each task, by the families of its nodes.
    /// </summary>
    Transitions GapsOf(Tour tour)
    {
        var rows = new long[]?[tour.Tasks.Length + 1];
        foreach (var (node, lags) in tour.Lags.Index().Where(entry => entry.Item.Count > 0))
        {
            StopSignal.PollCurrent();
            var row = rows[node == tour.Depot ? 0 : node + 1] = new long[rows.Length];
            foreach (var lag in lags.Where(lag => lag.Value < tour.Tasks.Length))
            {
                var from = events[lag.From];
                var gap = lag.Gap + (from?.Offset ?? 0) - events[lag.To]!.Offset;
                var modes = from is null ? [] : activities.Tasks[from.Task].Modes;
                var mode = from?.Option is { } option ? ModeWith(modes, option) : modes.FirstOrDefault();
                var length = from?.Event % 2 == 0 ? mode?.Length ?? 0 : 0;
                row[lag.Value + 1] = node == tour.Depot
                    ? gap + (mode is null ? 0 : mode.Release + mode.Length - length)
                    : Math.Max(0, gap - length);
            }
        }

        return new(rows.Length, (from, to) => rows[from]?[to] ?? 0);
    }

    void Add(ResourceFact resource)
    {
        var (setups, opening) = (resource.Setups, OpeningOf(resource));
        var families = new Dictionary<int, int>();
        var visits = new List<(Mode Mode, int Family)>(resource.Tasks.Length);
        foreach (var (i, task) in resource.Tasks.Index())
        {
            StopSignal.PollCurrent();
            if (i != opening && resource.DemandOf(i).LowerBound > 0)
            {
                var family = setups?.FamilyOf(i) ?? 0;
                families.TryAdd(family, families.Count + 1);
                visits.AddRange(activities.ModesWith(task).Where(mode => resource.IsStrict || Occupies(mode))
                    .Select(mode => (mode, families[family])));
            }
        }

        var isImplied = setups is null && visits is [var (first, _), ..]
            && first.Machines.Any(use => visits.TrueForAll(visit => users[use.Machine].Contains(visit.Mode)));
        if (visits.Count == 0 || (isImplied && opening < 0))
        {
            return;
        }

        var hasFirsts = opening < 0 && setups?.FirstSetupOf(families.Keys.First()) is not null;
        int[] original = [opening < 0 ? -1 : setups!.FamilyOf(opening), .. families.Keys];
        Install(
            new()
            {
                ReadyAt =
                    hasFirsts ? 0 : opening < 0 ? -Limits.MaxValue : facts.BoundsOf(resource.Tasks[opening].End).Max,
                Setups = setups is null ? null : new(original.Length, (from, to) =>
                    to == 0 ? 0
                    : original[from] < 0 ? setups.FirstSetupOf(original[to]) ?? 0
                    : setups.BetweenFamilies(original[from], original[to])),
            },
            visits);
    }

    void AddSetupWork(int machine, SetupWorkFact fact)
    {
        Machines[machine].WorksOnSetups = true;
        foreach (var (task, setup) in fact.Tasks.Zip(fact.Intervals))
        {
            foreach (var mode in activities.ModesWith(task).Where(users[machine].Contains))
            {
                mode.Setups = [.. mode.Setups, new(machine, mode.Machines[^1].Family, activities.Setups[setup])];
            }
        }
    }

    /// <summary>
    /// The position of a fixed task that ends before all others begin, and so only sets the machine's state.
    /// </summary>
    int OpeningOf(ResourceFact resource)
    {
        if (resource.Setups is null || resource.Tasks.Length < 2)
        {
            return -1;
        }

        var first = resource.Tasks.Index().MinBy(entry => facts.BoundsOf(entry.Item.Start).Min);
        var end = facts.BoundsOf(first.Item.End);
        return !first.Item.IsOptional && !priced.Contains(first.Item) && end.Min == end.Max
            && first.Item.Length.LowerBound > 0
            && resource.Tasks.All(task => task == first.Item || facts.BoundsOf(task.Start).Min >= end.Max)
            ? first.Index
            : -1;
    }

    Machine Install(Machine machine, List<(Mode Mode, int Family)> visits)
    {
        users.Add([]);
        foreach (var (mode, family) in visits.Where(visit => users[^1].Add(visit.Mode)))
        {
            mode.Machines = [.. mode.Machines, new(Machines.Count, family, family)];
            machine.Shortest = Math.Min(machine.Shortest, mode.Length);
        }

        Machines.Add(machine);
        return machine;
    }
}
