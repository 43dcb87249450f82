namespace CpEngine.Models.Qualification;

/// <summary>
/// Finds the fewest losses among the plans of least flow. Such plans have no idle time, and each machine's sequence is optimal
/// for its load. Only the makespan ties the machines together, so each possible makespan is tried in turn.
/// </summary>
internal sealed class TieBreaker(Plant plant, LoadTable table, MachineSequencer sequencer, SplitSearch search, WorkBudget budget)
{
    /// <summary>Past this many prefixes (about 100 MB) each load gets just one sequence, and the losses stay unproved.</summary>
    const int MostPrefixes = 500_000;
    const int Impossible = int.MaxValue / 2;

    readonly Dictionary<int, List<Prefix>> optimalSequences = [];
    int prefixes;

    /// <summary>The best plan so far.</summary>
    public Plan? Best { get; private set; }

    /// <summary>Whether every plan of least flow is accounted for, once <see cref="Run"/> has ended.</summary>
    public bool IsExhaustive { get; private set; } = true;

    public IEnumerable<Pause> Run()
    {
        var levels = new List<Split[]> { new[] { search.Root } };
        while (levels.Count < plant.Machines)
        {
            levels.Add([.. levels[^1].SelectMany(split => split.Choices!).Select(choice => choice.Others!).Distinct()]);
        }

        var loads = levels.SelectMany(level => level).SelectMany(split => split.Choices!).Select(choice => choice.Load).Distinct();
        foreach (var pause in loads.SelectMany(ListOptimalSequences))
        {
            yield return pause;
        }

        var makespans = optimalSequences.Values.SelectMany(sequences => sequences).Select(sequence => sequence.End).Distinct().Order();
        foreach (var pause in makespans.SelectMany(makespan => TryMakespan(levels, makespan)))
        {
            yield return pause;
        }
    }

    IEnumerable<Pause> ListOptimalSequences(int load)
    {
        var found = optimalSequences[load] = [];
        var seen = new HashSet<Prefix>();
        var open = new Stack<Prefix>([new Prefix(plant, load)]);
        while (open.TryPop(out var prefix))
        {
            if (++prefixes > MostPrefixes && found.Count > 0)
            {
                IsExhaustive = false;
                break;
            }

            bool? isOptimal;
            budget.Spend(100 * plant.Families);
            do
            {
                yield return default;
                isOptimal = sequencer.CanFinish(prefix.Remaining, prefix.Last, prefix.Slacks, sequencer.LowerBound(load) - prefix.Flow);
            }
            while (isOptimal is null);

            if (isOptimal.Value && prefix.Remaining == 0)
            {
                found.Add(prefix);
            }

            for (int family = 0; isOptimal.Value && family < plant.Families; family++)
            {
                if (table.Count(prefix.Remaining, family) > 0 && new Prefix(plant, table, prefix, family) is var longer && seen.Add(longer))
                {
                    open.Push(longer);
                }
            }
        }
    }

    /// <summary>Finds the plan that ends by a time and has the fewest qualifications that lapse before it.</summary>
    IEnumerable<Pause> TryMakespan(List<Split[]> levels, long makespan)
    {
        var best = new Dictionary<Split, (int Losses, Prefix? Sequence, Split? Others)>();
        for (int level = levels.Count - 1; level >= 0; level--)
        {
            foreach (var split in levels[level])
            {
                best[split] = (Impossible, null, null);
                foreach (var (load, rest) in split.Choices!)
                {
                    var (losses, sequence) = FewestLosses(search.Order[level], load, makespan);
                    losses += rest is null ? 0 : best[rest].Losses;
                    if (losses < best[split].Losses)
                    {
                        best[split] = (losses, sequence, rest);
                    }

                    yield return default;
                }
            }
        }

        if (best[search.Root].Losses < (Best?.Losses ?? Impossible))
        {
            var sequences = new int[plant.Machines][];
            var split = search.Root;
            foreach (int machine in search.Order)
            {
                sequences[machine] = best[split!].Sequence!.Sequence();
                split = best[split!].Others;
            }

            Best = Plan.Of(plant, sequences, savesQualifications: false);
        }
    }

    (int Losses, Prefix? Sequence) FewestLosses(int machine, int load, long makespan)
    {
        (int Losses, Prefix? Sequence) best = (Impossible, null);
        foreach (var sequence in optimalSequences[load])
        {
            int losses = 0;
            foreach (int family in plant.FamiliesOn[machine])
            {
                losses += sequence.End + sequence.Slacks[family] < makespan ? 1 : 0;
            }

            best = sequence.End <= makespan && losses < best.Losses ? (losses, sequence) : best;
        }

        budget.Spend(30 + ((long)optimalSequences[load].Count * plant.Families));
        return best;
    }
}
