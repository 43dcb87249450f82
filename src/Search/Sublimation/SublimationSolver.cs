namespace CpEngine.Sublimation;

/// <summary>
/// Solves a <see cref="SequencingProblem"/> by successive sublimation dynamic programming (Ibaraki and Nakamura, 1994; Tanaka,
/// Fujikuma and Araki, 2009). It prices the jobs on ever tighter relaxations, and after each removes the states that cannot beat the
/// cutoff, until the cheapest path is a sequence or none is left.
/// </summary>
internal sealed class SublimationSolver
{
    /// <summary>The largest network, in arcs. With its labels and its forerunners it takes up to 800 MB.</summary>
    const long LargestNetwork = 30_000_000;

    /// <summary>Pricing ends when this many steps have closed less than <see cref="LeastProgress"/> of the gap.</summary>
    const int TableRound = 40;
    const int NetworkRound = 40;
    const double LeastProgress = 0.03;

    /// <summary>Pruning costs about two steps of pricing.</summary>
    const int StepsBetweenPrunings = 10;

    /// <summary>Each job that a refinement tracks may double the network.</summary>
    const int JobsPerRefinement = 3;

    /// <summary>Builders report their work after about this many arcs.</summary>
    const int BuildSlice = 100_000;

    readonly SequencingProblem problem;
    readonly SequenceRepair repair;
    readonly JobPrices prices;
    readonly List<int> path = [];
    readonly Action? poll;
    long provenBound;

    /// <param name="problem">The problem.</param>
    /// <param name="sequence">Any sequence that meets the deadlines.</param>
    /// <param name="poll">Called now and then within long slices of work. It may throw to end them.</param>
    public SublimationSolver(SequencingProblem problem, int[] sequence, Action? poll = null)
    {
        (this.problem, this.poll) = (problem, poll);
        repair = new SequenceRepair(problem);
        (Best, BestCost) = (sequence, problem.Cost(sequence));
        Cutoff = BestCost;
        Offer(repair.Repair(path, sequence));
        prices = new JobPrices(problem, Best, GreatestCost(problem.Horizon) * SequencingProblem.Scale);
    }

    public int[] Best { get; private set; }

    public long BestCost { get; private set; }

    /// <summary>Only sequences that cost less are sought.</summary>
    public long Cutoff { get; private set; }

    /// <summary>No sequence costs less.</summary>
    public long Bound => Math.Min(provenBound, Cutoff);

    bool IsSolved => provenBound >= Cutoff;

    long NetLimit => (Cutoff - 1) * SequencingProblem.Scale - prices.Total;

    /// <summary>With costs up to this, no sum along a path comes near <see cref="SequencingProblem.Forbidden"/>.</summary>
    public static long GreatestCost(long horizon) => SequencingProblem.Forbidden / SequencingProblem.Scale / 16 / (horizon + 1);

    public void LowerCutoff(long cutoff) => Cutoff = Math.Min(Cutoff, cutoff);

    /// <summary>Keeps a sequence if it is the best so far.</summary>
    public void Offer(int[] sequence)
    {
        var cost = problem.Cost(sequence);
        if (cost < BestCost)
        {
            (Best, BestCost) = (sequence, cost);
        }

        LowerCutoff(cost);
    }

    /// <summary>
    /// Works in short slices, and yields the steps that each took. It ends when solved, or when the network outgrows its limit.
    /// </summary>
    public IEnumerable<long> Run()
    {
        var table = new EndTimeTable(problem);
        foreach (var work in Price(table, TableRound))
        {
            yield return work;
        }

        if (IsSolved)
        {
            yield break;
        }

        var builder = new UndominatedNetworkBuilder(problem, table, problem.Ends(Best));
        var network = builder.Network;
        network.Poll = poll;
        foreach (var work in Build(network, builder.Advance))
        {
            yield return work;
        }

        if (network.Size > LargestNetwork)
        {
            yield break;
        }

        foreach (var work in Price(network, NetworkRound))
        {
            yield return work;
        }

        while (!IsSolved)
        {
            var refiner = new NetworkRefiner(network, ChooseJobs(network), prices.Values, NetLimit);
            network = refiner.Network;
            foreach (var work in Build(network, refiner.Advance))
            {
                yield return work;
            }

            if (network.Size > LargestNetwork)
            {
                yield break;
            }

            yield return SolveAndPrune(network);
        }
    }

    static IEnumerable<long> Build(PathNetwork network, Func<bool> advance)
    {
        long reported = 0;
        while (network.Size <= LargestNetwork && advance())
        {
            if (network.Size - reported < BuildSlice)
            {
                continue;
            }

            yield return network.Size - reported;
            reported = network.Size;
        }
    }

    IEnumerable<long> Price(IPathRelaxation relaxation, int round)
    {
        prices.Restart();
        var gapBefore = double.PositiveInfinity;
        for (var step = 0; !IsSolved; step++)
        {
            var work = relaxation.Size;
            var bound = Solve(relaxation);
            if (step % StepsBetweenPrunings == 0 && !IsSolved)
            {
                Offer(repair.Repair(path, Best));
                relaxation.Prune(prices.Values, NetLimit);
                work += 2 * relaxation.Size + repair.Size;
            }

            var target = Cutoff * SequencingProblem.Scale;
            prices.Step(path, bound, target);
            yield return work;

            if (step % round != 0)
            {
                continue;
            }

            var gap = target - prices.BestBound;
            if (gap > gapBefore * (1 - LeastProgress))
            {
                break;
            }

            gapBefore = gap;
        }

        prices.Restart();
        if (!IsSolved)
        {
            yield return SolveAndPrune(relaxation);
        }
    }

    long SolveAndPrune(IPathRelaxation relaxation)
    {
        var work = 3 * relaxation.Size + repair.Size;
        Solve(relaxation);
        Offer(repair.Repair(path, Best));
        if (!IsSolved)
        {
            relaxation.Prune(prices.Values, NetLimit);
        }

        return work;
    }

    /// <summary>Finds the cheapest path, takes what it proves, and returns its bound in fractions of a unit.</summary>
    long Solve(IPathRelaxation relaxation)
    {
        var bound = relaxation.Solve(prices.Values, path) + prices.Total;
        provenBound = Math.Max(provenBound, (bound + SequencingProblem.Scale - 1) / SequencingProblem.Scale);
        if (path.Count == problem.Count && path.Distinct().Count() == problem.Count)
        {
            Offer([.. path]);
        }

        return bound;
    }

    /// <summary>Of the jobs that the cheapest path misses or repeats, those with the fewest nodes: tracking them adds least.</summary>
    int[] ChooseJobs(PathNetwork network)
    {
        var runs = new int[problem.Count];
        var nodes = new int[problem.Count + 2];
        foreach (var job in path)
        {
            runs[job]++;
        }

        for (var node = 0; node < network.NodeCount; node++)
        {
            nodes[network.JobOf(node)]++;
        }

        return [.. Enumerable.Range(0, problem.Count).Where(job => runs[job] != 1).OrderBy(job => nodes[job]).Take(JobsPerRefinement)];
    }
}
