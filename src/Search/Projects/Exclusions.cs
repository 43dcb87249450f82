using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Structure;

namespace CpEngine.Projects;

/// <summary>The no-overlaps that a model's cumulatives imply together, which none of them can see alone.</summary>
/// <remarks>
/// Two tasks that overload some resource get one order Boolean, however many resources they clash on. The longest sets of tasks that
/// exclude each other, by any resource or by precedence, get the rules of a machine.
/// </remarks>
internal sealed class Exclusions
{
    /// <summary>The pairs are quadratic, so in a larger model each cumulative only looks at itself.</summary>
    const int MaxTasks = 256, MaxItems = 40_000;

    /// <summary>The first set gives most of the gain, and each costs as much as a machine.</summary>
    const int MaxCliques = 3;

    const int MinCliqueSize = 3;

    /// <summary>The pairs of a set are ordered already.</summary>
    const DisjunctiveRules CliqueRules = DisjunctiveRules.Overload | DisjunctiveRules.DetectablePrecedences | DisjunctiveRules.EdgeFinding;

    readonly IntervalView[] tasks;
    readonly long[] lengths;
    readonly Bond[][] bonds;

    /// <summary>The tasks of each machine that has several of them.</summary>
    readonly List<List<int>> machines = [];

    Exclusions(Setup setup, ModelStructure structure, ResourceFact[] resources, IntervalVar[] intervals)
    {
        tasks = Array.ConvertAll(intervals, interval => (IntervalView)interval);
        lengths = Array.ConvertAll(tasks, task => setup.Min(task.Length));
        bonds = Array.ConvertAll(tasks, _ => new Bond[tasks.Length]);
        foreach (var resource in resources)
        {
            Mark(setup, resource, Bond.Clash);
        }

        if (Array.Exists(bonds, row => Array.Exists(row, bond => bond == Bond.Clash)))
        {
            foreach (var machine in structure.Resources.Where(resource => resource.IsSequence))
            {
                machines.AddRange(Mark(setup, machine, Bond.Ordered) is { Count: > 1 } listed ? [listed] : []);
            }

            MarkPrecedences(new(structure.Linear), intervals);
        }
    }

    enum Bond : byte
    {
        None,

        /// <summary>They cannot overlap, and nothing in the engine orders them yet.</summary>
        Clash,

        /// <summary>A precedence or a machine orders them already.</summary>
        Ordered,

        /// <summary>They overload a resource, and a machine orders them already.</summary>
        OrderedClash,
    }

    /// <summary>Call it once all of the model's constraints are posted.</summary>
    public static void Post(Setup setup)
    {
        var structure = ModelStructure.Of(setup);
        ResourceFact[] resources = [.. structure.StatedResources.Where(ImpliedNoOverlaps.IsLeftToSearch)];
        var intervals =
            resources.SelectMany(resource => resource.Tasks).DistinctBy(task => (IntervalView)task).ToArray();
        if (intervals.Length > MaxTasks || structure.Rules.Count + structure.Model.Variables.Length > MaxItems)
        {
            Array.ForEach(
                resources, each => ImpliedNoOverlaps.Post(setup, each.Tasks.Zip(each.Demands!), PeakOf(setup, each)));
            return;
        }

        var exclusions = new Exclusions(setup, structure, resources, intervals);
        if (exclusions.PostPairs(setup) || exclusions.machines.Count > 1)
        {
            exclusions.PostCliques(setup);
        }
    }

    static long PeakOf(Setup setup, ResourceFact resource) =>
        resource.Peak - resource.Level.UpperBound + setup.Max(resource.Level);

    /// <returns>The resource's tasks.</returns>
    List<int> Mark(Setup setup, ResourceFact resource, Bond bond)
    {
        var (capacity, demands, listed) = (PeakOf(setup, resource), new long[tasks.Length], new List<int>());
        foreach (var (position, interval) in resource.Tasks.Index())
        {
            var demand = resource.DemandOf(position);
            if (Array.IndexOf(tasks, interval) is >= 0 and var task)
            {
                foreach (var other in listed)
                {
                    if (other != task && setup.Min(demand) + demands[other] > capacity)
                    {
                        var isBoth = bond == Bond.Ordered && bonds[task][other] is Bond.Clash or Bond.OrderedClash;
                        bonds[task][other] = bonds[other][task] = isBoth ? Bond.OrderedClash : bond;
                    }
                }

                demands[task] = setup.Min(demand);
                listed.Add(task);
            }
        }

        return listed;
    }

    void MarkPrecedences(LongestPaths graph, IntervalVar[] intervals)
    {
        var starts = Array.ConvertAll(intervals, interval => graph.Locate(interval.Start));
        for (var task = 0; task < tasks.Length; task++)
        {
            if (graph.Locate(intervals[task].End) is not var (point, offset))
            {
                continue;
            }

            var lags = graph.LagsFrom(point);
            for (var other = 0; other < tasks.Length; other++)
            {
                if (other != task && starts[other] is { } start && lags[start.Point] + start.Offset >= offset)
                {
                    bonds[task][other] = bonds[other][task] = Bond.Ordered;
                }
            }
        }
    }

    bool PostPairs(Setup setup)
    {
        var any = false;
        for (var task = 0; task < tasks.Length; task++)
        {
            for (var other = 0; other < task; other++)
            {
                if (bonds[task][other] == Bond.Clash)
                {
                    OrderBooleans.PostPair(setup, tasks[other], tasks[task], isStrict: false);
                    any = true;
                }
            }
        }

        return any;
    }

    // Tasks count for less once they are in a set, so that the next set lies elsewhere.
    void PostCliques(Setup setup)
    {
        var (weights, posted) = (Array.ConvertAll(lengths, length => (double)length), new List<List<int>>());
        for (var round = 0; round < MaxCliques; round++)
        {
            var clique = HeaviestClique(weights);
            if (clique.Count >= MinCliqueSize && !posted.Exists(earlier => clique.TrueForAll(earlier.Contains)))
            {
                posted.Add(clique);
                Disjunctive.Post(setup, [.. clique.Select(task => tasks[task])], rules: CliqueRules);
            }

            clique.ForEach(task => weights[task] /= 2);
        }
    }

    /// <summary>Grows a clique from each task that clashes, trying first the tasks whose neighbourhoods weigh most.</summary>
    List<int> HeaviestClique(double[] weights)
    {
        var (order, keys) = (new int[tasks.Length], new double[tasks.Length]);
        for (var task = 0; task < tasks.Length; task++)
        {
            order[task] = task;
            for (var other = 0; other < tasks.Length; other++)
            {
                keys[task] -= bonds[task][other] == Bond.None ? 0 : weights[other] * Math.Sqrt(weights[task]);
            }
        }

        Array.Sort(keys, order);
        var (best, bestWeight) = (new List<int>(), 0.0);
        foreach (var seed in order)
        {
            var clique = Grow(seed, order, out var clashes);
            var weight = clique.Sum(task => weights[task]);
            clashes = clashes || SpansMachines(clique);
            (best, bestWeight) = clashes && weight > bestWeight ? (clique, weight) : (best, bestWeight);
        }

        return best;
    }

    /// <summary>Whether all of a set's pairs overload resources, and several machines have ordered them.</summary>
    bool SpansMachines(List<int> clique) =>
        clique.TrueForAll(task => clique.Count(other => bonds[task][other] == Bond.OrderedClash) == clique.Count - 1)
        && machines.Count > 1 && !machines.Exists(machine => clique.TrueForAll(machine.Contains));

    List<int> Grow(int seed, int[] order, out bool clashes)
    {
        List<int> clique = [seed];
        clashes = false;
        foreach (var task in order)
        {
            var (row, fits, clashesHere) = (bonds[task], true, false);
            for (var i = 0; fits && i < clique.Count; i++)
            {
                (fits, clashesHere) = (row[clique[i]] != Bond.None, clashesHere || row[clique[i]] == Bond.Clash);
            }

            if (fits)
            {
                clique.Add(task);
                clashes |= clashesHere;
            }
        }

        return clique;
    }
}
