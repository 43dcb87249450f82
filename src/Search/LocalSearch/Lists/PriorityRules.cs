namespace CpEngine.LocalSearch;

/// <summary>A way to rank tasks for list scheduling.</summary>
internal enum PriorityRule
{
    /// <summary>The latest end that the objective allows: most work after the task, or the earliest due date.</summary>
    LatestEnd,

    /// <summary>The latest start: most work remaining, or least slack.</summary>
    LatestStart,

    /// <summary>How far along its chain of precedences the task's middle lies, as if all chains were stretched to one length.</summary>
    Progress,

    /// <summary>The latest end that the deadlines allow, whatever the objective.</summary>
    Deadline,

    /// <summary>Least work remaining for the weight that waits on it (Smith's rule).</summary>
    WeightedWork,

    /// <summary>The earliest start: first come, first served.</summary>
    EarliestStart,

    /// <summary>Most work on the task's machines together.</summary>
    Bottleneck,
}

/// <summary>Computes the keys of the <see cref="PriorityRule"/>s. The least key is the most urgent.</summary>
/// <remarks>Workers share it. Two that race compute the same keys.</remarks>
internal sealed class PriorityRules(TaskNetwork network)
{
    /// <summary>Ratios become keys with about this many distinct values, which three digits of the sort cover.</summary>
    const double Resolution = (1 << 24) - 1;

    readonly long[]?[] known = new long[Enum.GetValues<PriorityRule>().Length][];
    readonly long[] heads = network.EarliestStarts();

    public long[] this[PriorityRule rule] => known[(int)rule] ??= Compute(rule);

    long[] Compute(PriorityRule rule)
    {
        if (rule == PriorityRule.EarliestStart)
        {
            return heads;
        }

        if (rule == PriorityRule.WeightedWork)
        {
            return WeightedWork();
        }

        if (rule == PriorityRule.Bottleneck)
        {
            return Bottleneck();
        }

        long[] keys = network.LongestTails(Exits(rule));
        long leastHead = heads.Min(), leastTail = keys.Min();
        for (int task = 0; task < keys.Length; task++)
        {
            long length = network.Loosest(task).Length, head = heads[task] - leastHead, tail = keys[task] - leastTail;
            keys[task] = rule switch
            {
                PriorityRule.LatestStart => -tail - length,
                PriorityRule.Progress => (long)(Resolution * (head + (length / 2.0)) / Math.Max(1, head + length + tail)),
                _ => -tail,
            };
        }

        return keys;
    }

    /// <summary>For each task, minus the time by which it should end.</summary>
    long[] Exits(PriorityRule rule)
    {
        // A makespan is a due date for all, and a guess at it weighs it against the deadlines.
        long makespan = network.MinimizesMakespan ? LowerBounds.Estimate(network, heads) : 0;
        var exits = new long[network.TaskCount];
        for (int task = 0; task < exits.Length; task++)
        {
            long due = network.Penalties is not { } penalties ? makespan - network.Tails[task]
                : penalties[task].Weight > 0 ? penalties[task].Due : TaskNetwork.Forever;
            if (rule == PriorityRule.Deadline)
            {
                due += network.Horizon;
            }

            exits[task] = -Math.Min(Math.Min(due, 2 * network.Horizon), network.Loosest(task).Deadline);
        }

        return exits;
    }

    long[] Bottleneck()
    {
        long[] loads = LowerBounds.Loads(network), keys = new long[network.TaskCount];
        for (int task = 0; task < keys.Length; task++)
        {
            foreach (var use in network.Uses[network.FirstMode[task]])
            {
                keys[task] -= loads[use.Machine];
            }
        }

        return keys;
    }

    long[] WeightedWork()
    {
        long[] after = network.LongestTails(new long[network.TaskCount]);
        var weights = new long[after.Length];
        var ratios = new double[after.Length];
        for (int i = after.Length - 1; i >= 0; i--)
        {
            int task = network.Order[i];
            foreach (var arc in network.Successors[task])
            {
                weights[task] = Math.Max(weights[task], weights[arc.Task]);
            }

            weights[task] += network.Penalties?[task].Weight ?? 0;
            ratios[task] = PortableMath.Log((after[task] + network.Loosest(task).Length + 0.001) / (weights[task] + 0.001));
        }

        double least = ratios.Min(), range = Math.Max(1, ratios.Max() - least);
        return Array.ConvertAll(ratios, ratio => (long)(Resolution * (ratio - least) / range));
    }
}
