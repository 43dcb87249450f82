namespace CpEngine.Models.Batching;

/// <summary>
/// Best-first search (A*) over sequences of batches, for a problem of up to <see cref="JobSet.Capacity"/> jobs. A state is the set of
/// jobs that remain; of two ways to one state, one that is no better in any respect that matters is dropped.
/// </summary>
/// <remarks>
/// Some best schedule is such a sequence: in any schedule, starting a job in an earlier batch that has room for it delays nothing.
/// </remarks>
internal sealed class BatchTreeSearch
{
    /// <summary>Keeps nodes, table and queue within about 400 MB.</summary>
    const int DefaultMaxNodes = 1 << 21;

    const int None = -1;

    readonly JobGraph graph;
    readonly BatchingGoal goal;
    readonly int maxNodes;
    readonly UrgencyBound urgency;
    readonly GroupBound? timeBound;
    readonly GroupBound? batchBound;
    readonly JobGraph.Candidate[] buffer = new JobGraph.Candidate[JobSet.Capacity];
    readonly JobSetTable newestNodeOf = new();
    readonly PriorityQueue<int, long> open = new();
    Node[] nodes = new Node[256];
    int nodeCount;
    BatchingCost limits;
    long statesSeen;

    /// <param name="jobs">The jobs.</param>
    /// <param name="goal">What to minimise.</param>
    /// <param name="limits">The most that a schedule may cost.</param>
    /// <param name="maxNodes">The search gives up when it has stored this many nodes.</param>
    public BatchTreeSearch(BatchingJobs jobs, BatchingGoal goal, BatchingCost limits, int maxNodes = DefaultMaxNodes)
    {
        (this.goal, this.limits, this.maxNodes) = (goal, limits, maxNodes);
        graph = new JobGraph(jobs, isTimed: true);
        urgency = new UrgencyBound(graph);
        timeBound = Matters(BatchingGoal.Makespan) ? new GroupBound(jobs, countsBatches: false) : null;
        batchBound = Matters(BatchingGoal.Batches) ? new GroupBound(jobs, countsBatches: true) : null;
        Reach(graph.All, default, None, None, 0);
    }

    /// <summary>The best sequence that this search has found.</summary>
    public List<Batch>? Best { get; private set; }

    /// <summary>No schedule within the limits has a lower value. It is <see cref="BatchingCost.NoLimit"/> if there is none.</summary>
    public long Bound => open.TryPeek(out _, out var least) && least <= limits[goal] ? least
        : limits[goal] == BatchingCost.NoLimit ? BatchingCost.NoLimit
        : limits[goal] + 1;

    public bool IsFinished => !open.TryPeek(out _, out var least) || least > limits[goal] || nodeCount >= maxNodes;

    public long Work => statesSeen + (timeBound?.Work ?? 0) + (batchBound?.Work ?? 0);

    /// <summary>From now on, looks only for schedules better than this value.</summary>
    public void Beat(long value) => limits = value == BatchingCost.NoLimit ? limits : limits.With(goal, Math.Min(limits[goal], value - 1));

    /// <summary>Searches on for about that much work, counted in states.</summary>
    public void Run(long work)
    {
        for (var end = Work + work; Work < end && !IsFinished; statesSeen++)
        {
            open.TryDequeue(out var node, out var bound);
            if (!nodes[node].IsSuperseded)
            {
                Expand(node, bound);
            }
        }
    }

    bool Matters(BatchingGoal measured) => measured == goal || limits[measured] != BatchingCost.NoLimit;

    void Expand(int node, long bound)
    {
        var (remaining, cost) = (nodes[node].Remaining, nodes[node].Cost);
        for (var category = 0; category < graph.Jobs.CategoryCount; category++)
        {
            var candidates = graph.Candidates(remaining, category, buffer);
            var (rest, tardiness, isPressing) = (remaining, cost.Tardiness, false);
            for (var i = 0; i < candidates.Length; i++)
            {
                var (job, end) = (candidates[i].Job, cost.Makespan + candidates[i].End);
                if (end > graph.Jobs.Deadlines[job])
                {
                    break;
                }

                rest -= JobSet.Of(job);
                tardiness += graph.Jobs.Tardiness(job, end);
                isPressing |= graph.IsPressing(job, remaining) || !rest.Overlaps(graph.Members(category));
                if (isPressing && (i + 1 == candidates.Length || candidates[i + 1].End > candidates[i].End))
                {
                    Reach(rest, new BatchingCost(end, tardiness, cost.Batches + 1), node, category, bound);
                }
            }
        }
    }

    void Reach(JobSet remaining, BatchingCost cost, int parent, int category, long parentBound)
    {
        statesSeen++;
        if (remaining.IsEmpty)
        {
            Complete(cost, parent, category);
            return;
        }

        if (!urgency.CanMeetDeadlines(remaining, cost.Makespan))
        {
            return;
        }

        remaining = graph.WithoutRiders(remaining);
        var sibling = (int)newestNodeOf[remaining];
        if (IsBeaten(cost, sibling) || LeastFinalCost(remaining, cost) is var least && !least.IsWithin(limits))
        {
            return;
        }

        for (var other = sibling; other != None; other = nodes[other].Sibling)
        {
            nodes[other].IsSuperseded |= IsNoWorse(cost, nodes[other].Cost);
        }

        if (nodeCount == nodes.Length)
        {
            Array.Resize(ref nodes, Math.Min(2 * nodeCount, Math.Max(nodeCount, maxNodes) + JobSet.Capacity));
        }

        nodes[nodeCount] = new Node { Remaining = remaining, Cost = cost, Parent = parent, Category = category, Sibling = sibling };
        newestNodeOf[remaining] = nodeCount;
        open.Enqueue(nodeCount++, Math.Max(parentBound, least[goal]));
    }

    BatchingCost LeastFinalCost(JobSet remaining, BatchingCost cost) => new(
        cost.Makespan + (timeBound?.Of(remaining, limits.Makespan - cost.Makespan) ?? 0),
        cost.Tardiness + urgency.LeastTardiness(remaining, cost.Makespan),
        cost.Batches + (batchBound?.Of(remaining, limits.Batches - cost.Batches) ?? 0));

    bool IsBeaten(BatchingCost cost, int newest)
    {
        for (var other = newest; other != None; other = nodes[other].Sibling)
        {
            if (IsNoWorse(nodes[other].Cost, cost))
            {
                return true;
            }
        }

        return false;
    }

    bool IsNoWorse(BatchingCost cost, BatchingCost than) =>
        (cost.Makespan <= than.Makespan || (timeBound is null && graph.Timed.IsEmpty))
        && cost.Tardiness <= than.Tardiness
        && (cost.Batches <= than.Batches || batchBound is null);

    void Complete(BatchingCost cost, int parent, int category)
    {
        if (!cost.IsWithin(limits))
        {
            return;
        }

        Beat(cost[goal]);
        Best = [];
        for (var end = cost.Makespan; parent != None; parent = nodes[parent].Parent)
        {
            Best.Add(new Batch(category, end - nodes[parent].Cost.Makespan));
            (category, end) = (nodes[parent].Category, nodes[parent].Cost.Makespan);
        }

        Best.Reverse();
    }

    struct Node
    {
        public JobSet Remaining;

        /// <summary>The cost so far: its makespan is the time now.</summary>
        public BatchingCost Cost;
        public int Parent;

        /// <summary>The category of the batch that led here.</summary>
        public int Category;

        /// <summary>The previous node with the same remaining jobs.</summary>
        public int Sibling;
        public bool IsSuperseded;
    }
}
