namespace CpEngine.Models.Qualification;

/// <summary>
/// Finds all the ways of sharing the jobs among the machines that have the least flow, if that is within a limit.
/// It gives each machine in turn a load, and sequences a load only when the bounds of all the machines together leave it a chance.
/// </summary>
internal sealed class SplitSearch
{
    /// <summary>Past this many splits (about 100 MB), those that failed are no longer remembered.</summary>
    const int MostSplits = 1_000_000;

    readonly LoadTable table;
    readonly MachineSequencer sequencer;
    readonly LagrangianBound relaxation;
    readonly WorkBudget budget;

    // By level, which is a position in Order.
    readonly LagrangianBound.Candidate[][] candidates;
    readonly ulong[] unavailableAfter;
    readonly Dictionary<(int Level, int Load), Split> splits = [];

    public SplitSearch(Plant plant, LoadTable table, MachineSequencer sequencer, LagrangianBound relaxation, WorkBudget budget)
    {
        this.table = table;
        this.sequencer = sequencer;
        this.relaxation = relaxation;
        this.budget = budget;
        Order = [.. Enumerable.Range(0, plant.Machines).OrderBy(machine => plant.FamiliesOn[machine].Length)];
        candidates = new LagrangianBound.Candidate[plant.Machines][];
        unavailableAfter = [.. Order.Select((_, level) => ~table.FieldsOf(Order.Skip(level + 1).SelectMany(m => plant.FamiliesOn[m])))];
    }

    /// <summary>The machines, those with the least choice first. The last takes what is left.</summary>
    public int[] Order { get; }

    /// <summary>The split of all the jobs.</summary>
    public Split Root { get; } = new();

    /// <summary>Solves <see cref="Root"/>, or raises its bound above the limit.</summary>
    public IEnumerable<Pause> Solve(long limit)
    {
        for (int level = 0; level < Order.Length - 1; level++)
        {
            candidates[level] = relaxation.Candidates(Order[level], limit - relaxation.Value);
            yield return default;
        }

        foreach (var pause in Solve(Root, 0, table.Full, limit))
        {
            yield return pause;
        }
    }

    IEnumerable<Pause> Solve(Split split, int level, int load, long limit) =>
        split.Choices is not null || split.Flow > limit ? []
        : level == Order.Length - 1 ? SolveLast(split, load, limit)
        : Share(split, level, load, limit);

    IEnumerable<Pause> SolveLast(Split split, int load, long limit)
    {
        while (!sequencer.TryResolve(load, limit))
        {
            yield return default;
        }

        split.Flow = sequencer.LowerBound(load);
        split.Choices = split.Flow <= limit ? [(load, null)] : null;
    }

    IEnumerable<Pause> Share(Split split, int level, int load, long limit)
    {
        long relaxed = relaxation.Price(load);
        for (int later = level; later < Order.Length; later++)
        {
            relaxed += relaxation.Least(Order[later]);
        }

        List<(int, Split?)>? choices = null;
        for (int index = 0; TryAdvance(ref index, level, load, limit, limit - relaxed); index++)
        {
            int own = candidates[level][index].Load;
            var key = (level + 1, load - own);
            var rest = splits.GetValueOrDefault(key) ?? new Split();
            foreach (var pause in Solve(rest, level + 1, load - own, limit - sequencer.LowerBound(own)))
            {
                yield return pause;
            }

            if (rest.Choices is not null || splits.Count < MostSplits)
            {
                splits[key] = rest;
            }

            while (rest.Choices is not null && !sequencer.TryResolve(own, limit - rest.Flow))
            {
                yield return default;
            }

            long flow = sequencer.LowerBound(own) + rest.Flow;
            if (rest.Choices is not null && flow <= limit)
            {
                choices = flow < limit || choices is null ? [] : choices;
                choices.Add((own, rest));
                limit = flow;
            }

            budget.Spend(30);
            if (budget.IsSpent)
            {
                yield return default;
            }
        }

        (split.Flow, split.Choices) = (choices is null ? limit + 1 : limit, choices);
    }

    /// <summary>Moves on to the next candidate that is part of the load, leaves a rest that can run, and is within the bounds.</summary>
    bool TryAdvance(ref int index, int level, int load, long limit, long gap)
    {
        var list = candidates[level];
        ulong whole = table.Packed(load), unavailable = unavailableAfter[level];
        bool restIsOneMachine = level == Order.Length - 2;
        int from = index;
        for (; index < list.Length && list[index].Excess <= gap; index++)
        {
            var (own, packed, _) = list[index];
            if (table.IsPartOf(packed, whole) && ((whole - packed) & unavailable) == 0
                && sequencer.LowerBound(own) + (restIsOneMachine ? sequencer.LowerBound(load - own) : 0) <= limit)
            {
                budget.Spend(index - from);
                return true;
            }
        }

        budget.Spend(index - from);
        return false;
    }
}
