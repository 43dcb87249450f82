using CpEngine.Kernel;

namespace CpEngine.LocalSearch;

/// <summary>Makespans below which a network has no timetable, found in near-linear time.</summary>
internal static class LowerBounds
{
    /// <summary>The best of the bounds from precedences, single machines, pools of alternative machines, and resources.</summary>
    public static long Makespan(TaskNetwork network)
    {
        long[] heads = network.EarliestStarts(), tails = network.LongestTails(network.Tails);
        long bound = TaskNetwork.Never;
        var jobs = new List<Job>(network.TaskCount);
        for (int task = 0; task < network.TaskCount; task++)
        {
            // A task that no path joins to the makespan may run after it.
            if (tails[task] < TaskNetwork.Never / 2)
            {
                continue;
            }

            var job = new Job(task, heads[task], network.Loosest(task).Length, tails[task]);
            bound = Math.Max(bound, job.Head + job.Length + job.Tail);
            if (job.Length > 0)
            {
                jobs.Add(job);
            }
        }

        bound = Math.Max(bound, OnMachines(network, jobs));
        if (network.HasChoices)
        {
            bound = Math.Max(bound, OnPools(network, jobs));
        }

        return network.HasResources ? Math.Max(bound, OnResources(network, jobs)) : bound;
    }

    /// <summary>A quick guess at the makespan from the longest chain and the heaviest load, which is not a bound.</summary>
    public static long Estimate(TaskNetwork network, long[] heads) =>
        Math.Max(heads.Max(), heads.Min() + Loads(network).Max());

    /// <summary>The work of each machine if tasks spread evenly over their modes, and then a 0.</summary>
    public static long[] Loads(TaskNetwork network)
    {
        var loads = new long[network.MachineCount + 1];
        for (int task = 0; task < network.TaskCount; task++)
        {
            for (int mode = network.FirstMode[task]; mode < network.FirstMode[task + 1]; mode++)
            {
                foreach (var use in network.Uses[mode])
                {
                    loads[use.Machine] += network.Modes[mode].Length / network.ModeCount(task);
                }
            }
        }

        return loads;
    }

    static long OnMachines(TaskNetwork network, List<Job> jobs)
    {
        var entries = new List<(int, int)>(network.Uses.ItemCount);
        for (int i = 0; i < jobs.Count; i++)
        {
            foreach (var use in network.Uses[network.FirstMode[jobs[i].Task]])
            {
                if (AlwaysUses(network, jobs[i].Task, use.Machine))
                {
                    entries.Add((use.Machine, i));
                }
            }
        }

        var (onMachine, byHead) = (new Rows<int>(network.MachineCount, entries), new MinHeap());
        long bound = TaskNetwork.Never;
        for (int machine = 0; machine < network.MachineCount; machine++)
        {
            StopSignal.PollCurrent();
            foreach (int i in onMachine[machine])
            {
                byHead.Push(jobs[i].Head, i);
            }

            var listed = new Job[byHead.Count];
            for (int place = 0; place < listed.Length; place++)
            {
                listed[place] = jobs[byHead.Pop()];
            }

            bound = Math.Max(bound, Preemptive(listed));
        }

        return bound;
    }

    static bool AlwaysUses(TaskNetwork network, int task, int machine)
    {
        for (int mode = network.FirstMode[task] + 1; mode < network.FirstMode[task + 1]; mode++)
        {
            bool found = false;
            foreach (var use in network.Uses[mode])
            {
                found |= use.Machine == machine;
            }

            if (!found)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Jackson's preemptive schedule of jobs listed by head: the job with the longest tail always runs.</summary>
    static long Preemptive(ReadOnlySpan<Job> jobs)
    {
        var waiting = new MinHeap();
        var done = new long[jobs.Length];
        long now = TaskNetwork.Never, bound = TaskNetwork.Never;
        for (int next = 0; next < jobs.Length || waiting.Count > 0;)
        {
            if (waiting.Count == 0)
            {
                now = Math.Max(now, jobs[next].Head);
            }

            for (; next < jobs.Length && jobs[next].Head <= now; next++)
            {
                waiting.Push(-jobs[next].Tail, next);
            }

            int job = waiting.Pop();
            long run = Math.Min(jobs[job].Length - done[job], next < jobs.Length ? jobs[next].Head - now : long.MaxValue);
            now += run;
            done[job] += run;
            if (done[job] < jobs[job].Length)
            {
                waiting.Push(-jobs[job].Tail, job);
            }
            else
            {
                bound = Math.Max(bound, now + jobs[job].Tail);
            }
        }

        return bound;
    }

    /// <summary>Machines that are alternatives to each other, directly or not, form a pool, which must do all their jobs' work.</summary>
    static long OnPools(TaskNetwork network, List<Job> jobs)
    {
        int[] parent = [.. Enumerable.Range(0, network.MachineCount)];
        int Pool(int machine)
        {
            while (parent[machine] != machine)
            {
                machine = parent[machine] = parent[parent[machine]];
            }

            return machine;
        }

        int MachineOf(int mode) => network.Uses[mode].IsEmpty ? -1 : network.Uses[mode][0].Machine;
        var pooled = jobs.FindAll(job =>
            Enumerable.Range(network.FirstMode[job.Task], network.ModeCount(job.Task)).All(mode => MachineOf(mode) >= 0));
        foreach (var job in pooled)
        {
            for (int mode = network.FirstMode[job.Task] + 1; mode < network.FirstMode[job.Task + 1]; mode++)
            {
                int pool = Pool(MachineOf(mode - 1));
                parent[Pool(MachineOf(mode))] = pool;
            }
        }

        var sizes = new int[network.MachineCount];
        for (int machine = 0; machine < sizes.Length; machine++)
        {
            sizes[Pool(machine)]++;
        }

        var inPool = new Rows<Job>(sizes.Length, pooled.ConvertAll(job => (Pool(MachineOf(network.FirstMode[job.Task])), job)));
        long bound = TaskNetwork.Never;
        for (int pool = 0; pool < sizes.Length; pool++)
        {
            if (!inPool[pool].IsEmpty)
            {
                bound = Math.Max(bound, Shared(inPool[pool].ToArray(), sizes[pool]));
            }
        }

        return bound;
    }

    /// <summary>Each machine that is used waits for one head and is followed by one tail, and the work is shared at best evenly.</summary>
    static long Shared(Job[] jobs, int machines)
    {
        long[] heads = Array.ConvertAll(jobs, job => job.Head), tails = Array.ConvertAll(jobs, job => job.Tail);
        Array.Sort(heads);
        Array.Sort(tails);
        Int128 total = jobs.Sum(job => job.Length);
        long bound = long.MaxValue;
        for (int used = 1; used <= Math.Min(machines, jobs.Length); used++)
        {
            total += heads[used - 1] + tails[used - 1];
            bound = Math.Min(bound, (long)DivideUp(total, used));
        }

        return bound;
    }

    static long OnResources(TaskNetwork network, List<Job> jobs)
    {
        int count = network.Capacities.Length;
        var energy = new Int128[count];
        long[] head = [.. Enumerable.Repeat(TaskNetwork.Forever, count)], tail = [.. head];
        foreach (var job in jobs)
        {
            foreach (var (resource, _) in network.Demands[network.FirstMode[job.Task]])
            {
                energy[resource] += LeastEnergy(network, job.Task, resource);
                (head[resource], tail[resource]) = (Math.Min(head[resource], job.Head), Math.Min(tail[resource], job.Tail));
            }
        }

        long bound = TaskNetwork.Never;
        for (int resource = 0; resource < count; resource++)
        {
            long capacity = network.Capacities[resource].Max(step => step.Capacity);
            if (energy[resource] <= 0 || capacity <= 0)
            {
                continue;
            }

            long length = (long)Int128.Min(DivideUp(energy[resource], capacity), network.Horizon);
            bound = Math.Max(bound, head[resource] + length + tail[resource]);
        }

        return bound;
    }

    static Int128 LeastEnergy(TaskNetwork network, int task, int resource)
    {
        var least = Int128.MaxValue;
        for (int mode = network.FirstMode[task]; mode < network.FirstMode[task + 1]; mode++)
        {
            long amount = 0;
            foreach (var demand in network.Demands[mode])
            {
                amount += demand.Resource == resource ? demand.Amount : 0;
            }

            least = Int128.Min(least, (Int128)amount * network.Modes[mode].Length);
        }

        return least;
    }

    static Int128 DivideUp(Int128 total, long parts) => (total / parts) + (total % parts > 0 ? 1 : 0);

    readonly record struct Job(int Task, long Head, long Length, long Tail);
}
