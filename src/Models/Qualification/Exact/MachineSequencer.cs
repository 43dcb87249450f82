namespace CpEngine.Models.Qualification;

/// <summary>
/// Finds the least flow of a load on one machine, thresholds included, by depth-first search without idle time.
/// A state is the remaining load, the previous family, and each family's slack: how long its next job may still wait.
/// Every failure is remembered with the greatest slacks for which it holds, and serves all loads and all machines.
/// A search that runs out of budget starts again from the top, and what it has learnt takes it straight back to where it was.
/// </summary>
internal sealed class MachineSequencer
{
    /// <summary>The flow of a load that cannot meet its thresholds; also a slack that does not matter.</summary>
    public const long Infinite = 1L << 56;

    readonly Plant plant;
    readonly LoadTable table;
    readonly WorkBudget budget;
    readonly LearntBounds learnt;
    readonly long[] lowerBounds;
    readonly Dictionary<int, long> upperBounds = [];

    // By depth, then family: the slacks, the greatest slacks for which the state's failure holds, and the bound of each branch.
    readonly long[][] slacks;
    readonly long[][] validUpTo;
    readonly long[][] branches;

    /// <summary>The table must be filled.</summary>
    public MachineSequencer(Plant plant, LoadTable table, WorkBudget budget)
    {
        this.plant = plant;
        this.table = table;
        this.budget = budget;
        learnt = new LearntBounds(table.Size * plant.Families, plant.Families);
        lowerBounds = new long[table.Size];
        for (int load = 0; load < table.Size; load++)
        {
            lowerBounds[load] = table.RelaxedFlow(load, Plant.NoFamily);
        }

        long[][] ByDepth() => [.. Enumerable.Range(0, plant.Jobs + 1).Select(_ => new long[plant.Families])];
        (slacks, validUpTo, branches) = (ByDepth(), ByDepth(), ByDepth());
    }

    enum Outcome { Fits, Exceeds, OutOfBudget }

    /// <summary>The best bound so far on a load's flow.</summary>
    public long LowerBound(int load) => lowerBounds[load];

    /// <summary>Makes a load's lower bound exact, or raises it above <paramref name="limit"/>. False if the budget ran out first.</summary>
    public bool TryResolve(int load, long limit)
    {
        while (true)
        {
            long target = Math.Min(limit, upperBounds.GetValueOrDefault(load, Infinite) - 1);
            if (lowerBounds[load] > target)
            {
                return true;
            }

            plant.Thresholds.CopyTo(slacks[0], 0);
            switch (Search(0, load, table.Jobs(load), Plant.NoFamily, target, out long flow))
            {
                case Outcome.Fits:
                    upperBounds[load] = flow;
                    break;
                case Outcome.Exceeds:
                    lowerBounds[load] = flow;
                    break;
                default:
                    return false;
            }
        }
    }

    /// <summary>Whether the rest of a sequence can have a flow within <paramref name="limit"/>; null if the budget ran out.</summary>
    public bool? CanFinish(int load, int previous, ReadOnlySpan<long> slack, long limit)
    {
        slack.CopyTo(slacks[0]);
        var outcome = Search(0, load, table.Jobs(load), previous, limit, out _);
        return outcome == Outcome.OutOfBudget ? null : outcome == Outcome.Fits;
    }

    /// <summary>Gives the flow of a sequence within the limit, or else a bound above the limit.</summary>
    Outcome Search(int depth, int load, int jobs, int previous, long limit, out long flow)
    {
        long[] slack = slacks[depth], valid = validUpTo[depth];
        valid.AsSpan().Fill(Infinite);
        budget.Spend(3 * plant.Families);
        flow = table.RelaxedFlow(load, previous);
        if (flow > limit)
        {
            return Outcome.Exceeds;
        }

        if (jobs == 0)
        {
            return Outcome.Fits;
        }

        for (int family = 0; family < slack.Length; family++)
        {
            long setup = plant.SetupBetween(previous, family);
            if (slack[family] < setup && table.Count(load, family) > 0)
            {
                valid[family] = setup - 1;
                flow = Infinite;
                return Outcome.Exceeds;
            }
        }

        if (previous == Plant.NoFamily)
        {
            return Branch(depth, load, jobs, previous, limit, out flow);
        }

        int key = (load * plant.Families) + previous;
        if (learnt.TryExceed(key, slack, limit, valid, out flow, budget))
        {
            return Outcome.Exceeds;
        }

        var outcome = Branch(depth, load, jobs, previous, limit, out flow);
        if (outcome != Outcome.Exceeds)
        {
            return outcome;
        }

        // Stopping only after something is learnt ensures progress, however small the slices are.
        learnt.Add(key, valid, flow);
        return budget.IsSpent ? Outcome.OutOfBudget : outcome;
    }

    /// <summary>Tries each family next, the most promising first.</summary>
    Outcome Branch(int depth, int load, int jobs, int previous, long limit, out long flow)
    {
        long[] slack = slacks[depth], valid = validUpTo[depth], branch = branches[depth];
        for (int family = 0; family < branch.Length; family++)
        {
            branch[family] = table.Count(load, family) == 0
                ? Infinite
                : (jobs * Duration(previous, family)) + table.RelaxedFlow(table.Without(load, family), family);
        }

        flow = Infinite;
        int next = IndexOfLeast(branch);
        for (; branch[next] <= limit; next = IndexOfLeast(branch))
        {
            branch[next] = Infinite;
            long duration = Duration(previous, next), own = jobs * duration;
            long[] nextSlack = slacks[depth + 1], nextValid = validUpTo[depth + 1];
            for (int family = 0; family < slack.Length; family++)
            {
                nextSlack[family] = slack[family] - duration;
            }

            nextSlack[next] = plant.Thresholds[next] - plant.Lengths[next];
            var outcome = Search(depth + 1, table.Without(load, next), jobs - 1, next, limit - own, out long rest);
            if (outcome != Outcome.Exceeds)
            {
                flow = own + rest;
                return outcome;
            }

            // The job resets its own family's slack, so the branch fails whatever that slack was before.
            flow = Math.Min(flow, own + rest);
            nextValid[next] = Infinite;
            for (int family = 0; family < valid.Length; family++)
            {
                valid[family] = Math.Min(valid[family], nextValid[family] + duration);
            }
        }

        flow = Math.Min(flow, branch[next]);
        return Outcome.Exceeds;
    }

    long Duration(int previous, int family) => plant.SetupBetween(previous, family) + plant.Lengths[family];

    static int IndexOfLeast(long[] values)
    {
        int least = 0;
        for (int i = 1; i < values.Length; i++)
        {
            least = values[i] < values[least] ? i : least;
        }

        return least;
    }
}
