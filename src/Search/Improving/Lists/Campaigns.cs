using CpEngine.Kernel;

namespace CpEngine.Improving;

/// <summary>Orders jobs so that their setups are cheap: after each family comes the nearest that is left.</summary>
internal static class Campaigns
{
    /// <summary>The next family is the nearest of at most so many.</summary>
    const int MostCandidates = 500;

    /// <summary>By job: the rank of its family, on the first machine with setups that it uses.</summary>
    public static int[] RanksOf(TaskSystem system)
    {
        var ranks = new int[system.Jobs.Length];
        var uses = system.Jobs.Select(job => job.SelectMany(task => system.Tasks[task].Modes[0].Machines)
            .FirstOrDefault(use => system.Machines[use.Machine].HasTransitions, new(-1, 0, 0)));
        foreach (var onMachine in uses.Index().Where(entry => entry.Item.Machine >= 0)
            .GroupBy(entry => entry.Item.Machine))
        {
            var machine = system.Machines[onMachine.Key];
            var left = onMachine.GroupBy(entry => entry.Item, entry => entry.Index).ToList();
            for (var (rank, last) = (0, default(MachineUse)); left.Count > 0;)
            {
                StopSignal.PollCurrent();
                var nearest = Enumerable.Range(0, Math.Min(left.Count, MostCandidates)).MinBy(i => (
                    machine.Costs?[last.CostFamily, left[i].Key.CostFamily], machine.Setup(
                        last.Family, left[i].Key.Family)));
                last = left[nearest].Key;
                foreach (var job in left[nearest])
                {
                    ranks[job] = rank;
                }

                rank += left[nearest].Count();
                left.RemoveAt(nearest);
            }
        }

        return ranks;
    }
}
