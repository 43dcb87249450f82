namespace CpEngine.Models.Batching;

/// <summary>
/// A lower bound on the time, or the number of batches, that some jobs still need. Categories never share time, so it splits them into
/// groups, solves each group exactly as if it were alone and had no deadlines, and adds up. Solved sets are remembered.
/// </summary>
internal sealed class GroupBound
{
    /// <summary>Groups of up to this many jobs have few enough states to be solved on demand.</summary>
    const int MaxGroupJobs = 32;

    /// <summary>Each split costs a few look-ups for every state, and further ones seldom beat the best of these.</summary>
    const int SplitCount = 6;

    /// <summary>The most new sets to solve for one question. Beyond it, chains give a weaker bound at once.</summary>
    const int Patience = 5_000;

    /// <summary>Keeps the table within 64 MB.</summary>
    const int MaxRemembered = 1_500_000;

    readonly JobGraph graph;
    readonly bool countsBatches;
    readonly JobSetTable known = new();
    readonly List<JobSet[]> splits = [];
    int patience;

    public GroupBound(BatchingJobs jobs, bool countsBatches)
    {
        graph = new JobGraph(jobs, isTimed: false);
        this.countsBatches = countsBatches;
        var random = new Random(0);
        var categories = Enumerable.Range(0, jobs.CategoryCount).ToArray();
        for (var s = 0; s < SplitCount; s++)
        {
            splits.Add(Split(categories));
            random.Shuffle(categories);
        }
    }

    /// <summary>The number of sets solved so far.</summary>
    public long Work { get; private set; }

    /// <summary>The bound for these jobs. It may stop early once it is above <paramref name="enough"/>.</summary>
    public long Of(JobSet remaining, long enough)
    {
        patience = Patience;
        var best = 0L;
        foreach (var split in splits)
        {
            var total = 0L;
            foreach (var group in split)
            {
                total += Solve(remaining & group);
            }

            best = Math.Max(best, total);
            if (best > enough)
            {
                break;
            }
        }

        return best;
    }

    JobSet[] Split(int[] categories)
    {
        var relevant = graph.WithoutRiders(graph.All);
        var groupCount = Math.Max(2, (relevant.Count + MaxGroupJobs - 1) / MaxGroupJobs);
        var groups = new JobSet[groupCount];
        for (var i = 0; i < categories.Length; i++)
        {
            groups[i % groupCount] |= graph.Members(categories[i]);
        }

        return groups;
    }

    /// <summary>Every call that it makes has fewer jobs, so the recursion is no deeper than <see cref="JobSet.Capacity"/>.</summary>
    long Solve(JobSet jobs)
    {
        if (jobs.IsEmpty)
        {
            return 0;
        }

        var value = known[jobs];
        if (value != JobSetTable.Missing)
        {
            return value;
        }

        Work++;
        if (--patience < 0 || known.Count >= MaxRemembered)
        {
            return SumOfChains(jobs);
        }

        var core = graph.WithoutRiders(jobs);
        return known[jobs] = core == jobs ? BestFirstBatch(jobs) : Solve(core);
    }

    long BestFirstBatch(JobSet jobs)
    {
        Span<JobGraph.Candidate> buffer = stackalloc JobGraph.Candidate[jobs.Count];
        for (var category = 0; category < graph.Jobs.CategoryCount; category++)
        {
            // A category that can be finished in one batch needs that long anyway, and loses nothing by going first.
            var members = jobs & graph.Members(category);
            if (!members.IsEmpty && graph.Candidates(jobs, category, buffer).Length == members.Count)
            {
                return Price(buffer[members.Count - 1].End) + Solve(jobs - members);
            }
        }

        var best = long.MaxValue;
        for (var category = 0; category < graph.Jobs.CategoryCount; category++)
        {
            var candidates = graph.Candidates(jobs, category, buffer);
            var (rest, isPressing) = (jobs, false);
            for (var i = 0; i < candidates.Length; i++)
            {
                rest -= JobSet.Of(candidates[i].Job);
                isPressing |= graph.IsPressing(candidates[i].Job, jobs);
                if (isPressing && (i + 1 == candidates.Length || (!countsBatches && candidates[i + 1].End > candidates[i].End)))
                {
                    best = Math.Min(best, Price(candidates[i].End) + Solve(rest));
                }
            }
        }

        return best;
    }

    long SumOfChains(JobSet jobs)
    {
        var total = 0L;
        for (var category = 0; category < graph.Jobs.CategoryCount; category++)
        {
            var members = jobs & graph.Members(category);
            total += members.IsEmpty ? 0 : Price(graph.LongestChain(members));
        }

        return total;
    }

    long Price(long length) => countsBatches ? 1 : length;
}
