namespace CpEngine.Models.Qualification;

/// <summary>The two starting heuristics of Nattaf and Malapert. Either may fail, and then gives no plan.</summary>
internal static class StartingPlans
{
    /// <summary>Keeps setups few.</summary>
    public static Plan? SchedulingCentric(Plant plant) => Timed(plant, RoundRobin.SchedulingCentric(plant));

    /// <summary>
    /// Keeps losses few, then lowers the flow by moves that add none. Yields the plan as it stands after each move tried.
    /// </summary>
    public static IEnumerable<Plan> QualificationCentric(Plant plant)
    {
        if (Timed(plant, RoundRobin.MostUrgentFirst(plant)) is not { } plan)
        {
            yield break;
        }

        yield return plan;
        for (int machine = 0; machine < plant.Machines; machine++)
        {
            while (WithLastJobGrouped(plant, plan, machine) is { } grouped)
            {
                yield return plan = grouped;
            }
        }

        for (Plan? before = null; !ReferenceEquals(before, plan);)
        {
            before = plan;
            for (int from = 0; from < plant.Machines; from++)
            {
                for (int to = 0; to < plant.Machines; to++)
                {
                    yield return plan = WithLastBlockMoved(plant, plan, from, to) ?? plan;
                }
            }
        }
    }

    static Plan? Timed(Plant plant, int[][]? sequences) =>
        sequences is null ? null : Plan.Of(plant, sequences, savesQualifications: false);

    /// <summary>Moves a machine's last job next to the first of its family.</summary>
    static Plan? WithLastJobGrouped(Plant plant, Plan plan, int machine)
    {
        int[] sequence = plan.Sequences[machine];
        int first = sequence.Length == 0 ? 0 : Array.IndexOf(sequence, sequence[^1]);
        if (first == LastBlockStart(sequence))
        {
            return null;
        }

        int[][] sequences = [.. plan.Sequences];
        sequences[machine] = [.. sequence[..first], sequence[^1], .. sequence[first..^1]];
        return Timed(plant, sequences) is { } moved && moved.Losses <= plan.Losses ? moved : null;
    }

    /// <summary>Moves a machine's last block to the end of another, if it then ends sooner than it did.</summary>
    static Plan? WithLastBlockMoved(Plant plant, Plan plan, int from, int to)
    {
        int[] source = plan.Sequences[from];
        if (from == to || source.Length == 0 || !plant.IsQualified(source[^1], to))
        {
            return null;
        }

        int block = LastBlockStart(source);
        int[][] sequences = [.. plan.Sequences];
        sequences[from] = source[..block];
        sequences[to] = [.. sequences[to], .. source[block..]];
        return Timed(plant, sequences) is { } moved && moved.Losses <= plan.Losses
            && moved.Starts[to][^1] < plan.Starts[from][^1] ? moved : null;
    }

    static int LastBlockStart(int[] sequence) =>
        sequence.Length == 0 ? 0 : sequence.AsSpan().LastIndexOfAnyExcept(sequence[^1]) + 1;
}
