namespace CpEngine.Models.Qualification;

/// <summary>What the paper's two starting heuristics share: they append one job to each machine in turn.</summary>
internal sealed class RoundRobin
{
    readonly Plant plant;
    readonly int[] remaining;
    readonly List<int>[] sequences;
    readonly long[] ends;
    readonly long[,] lastStarts;

    RoundRobin(Plant plant)
    {
        this.plant = plant;
        remaining = [.. plant.Counts];
        sequences = [.. plant.FamiliesOn.Select(_ => new List<int>())];
        ends = new long[plant.Machines];
        lastStarts = new long[plant.Machines, plant.Families];
    }

    /// <summary>Stays with a machine's family until it runs out, or one more job would lose the most urgent one.</summary>
    public static int[][]? SchedulingCentric(Plant plant) => new RoundRobin(plant).Build(staysWithFamily: true);

    /// <summary>Always takes the most urgent family.</summary>
    public static int[][]? MostUrgentFirst(Plant plant) => new RoundRobin(plant).Build(staysWithFamily: false);

    /// <summary>Returns null when jobs remain and no machine is still qualified for them.</summary>
    int[][]? Build(bool staysWithFamily)
    {
        for (int left = plant.Jobs; left > 0;)
        {
            int before = left;
            for (int machine = 0; machine < plant.Machines; machine++)
            {
                int urgent = MostUrgent(machine);
                if (urgent != Plant.NoFamily)
                {
                    Append(machine, staysWithFamily && CanStay(machine, urgent) ? Current(machine) : urgent);
                    left--;
                }
            }

            if (left == before)
            {
                return null;
            }
        }

        return [.. sequences.Select(sequence => sequence.ToArray())];
    }

    int Current(int machine) => sequences[machine].Count == 0 ? Plant.NoFamily : sequences[machine][^1];

    long Slack(int machine, int family) => lastStarts[machine, family] + plant.Thresholds[family] - ends[machine];

    bool CanRun(int machine, int family) =>
        remaining[family] > 0 && plant.SetupBetween(Current(machine), family) <= Slack(machine, family);

    bool CanStay(int machine, int urgent)
    {
        int current = Current(machine);
        return current != Plant.NoFamily && CanRun(machine, current)
            && plant.Lengths[current] + plant.Setups[urgent] <= Slack(machine, urgent);
    }

    int MostUrgent(int machine)
    {
        int urgent = Plant.NoFamily;
        var least = (long.MaxValue, long.MaxValue);
        foreach (int family in plant.FamiliesOn[machine])
        {
            var urgency = (Slack(machine, family), plant.Lengths[family]);
            if (CanRun(machine, family) && urgency.CompareTo(least) < 0)
            {
                (urgent, least) = (family, urgency);
            }
        }

        return urgent;
    }

    void Append(int machine, int family)
    {
        lastStarts[machine, family] = ends[machine] + plant.SetupBetween(Current(machine), family);
        ends[machine] = lastStarts[machine, family] + plant.Lengths[family];
        sequences[machine].Add(family);
        remaining[family]--;
    }
}
