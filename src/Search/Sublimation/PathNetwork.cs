using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CpEngine.Sublimation;

/// <summary>
/// A relaxation held as an acyclic graph whose nodes are runs of jobs. Nodes come in topological order, from a source to a sink,
/// and each lists the nodes that may come just before it. No path runs a job again after only one other.
/// </summary>
internal sealed class PathNetwork : IPathRelaxation
{
    /// <summary>A node takes about as much memory and time as this many arcs.</summary>
    const int ArcsPerNode = 16;

    /// <summary>A pass polls once in this many nodes, about every millisecond.</summary>
    const int PollPeriod = 4096;

    readonly int jobCount;
    readonly List<int> jobs = [];
    readonly List<long> costs = [];
    readonly List<int> firstArc = [0];
    readonly List<int> arcs = [];
    Label[] forward = [];
    Label[] backward = [];

    /// <summary>Makes a network that holds only its source.</summary>
    public PathNetwork(int jobCount)
    {
        this.jobCount = jobCount;
        AddNode(SourceJob, 0);
    }

    /// <summary>What stands for the job of the source. Arrays of prices hold 0 for it.</summary>
    public int SourceJob => jobCount;

    /// <summary>What stands for the job of the sink. Arrays of prices hold 0 for it.</summary>
    public int SinkJob => jobCount + 1;

    public int NodeCount => jobs.Count;

    /// <summary>Called now and then in long passes. It may throw, after which the network is of no use.</summary>
    public Action? Poll { get; set; }

    public long Size => arcs.Count + (long)ArcsPerNode * jobs.Count;

    public int JobOf(int node) => jobs[node];

    public long CostOf(int node) => costs[node];

    public ReadOnlySpan<int> Before(int node) => CollectionsMarshal.AsSpan(arcs)[firstArc[node]..firstArc[node + 1]];

    /// <summary>The cheapest ways from a node, which is included, to the sink, as of the last <see cref="Prune"/>.</summary>
    public ref readonly Label Remainder(int node) => ref backward[node];

    /// <summary>Whether the node that is added next has any arc yet.</summary>
    public bool HasPendingArcs => arcs.Count > firstArc[^1];

    /// <summary>Adds an arc to the node that is added next.</summary>
    public void AddArcFrom(int node) => arcs.Add(node);

    public int AddNode(int job, long cost)
    {
        jobs.Add(job);
        costs.Add(cost);
        firstArc.Add(arcs.Count);
        return jobs.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Solve(long[] prices, List<int> path)
    {
        if (forward.Length < NodeCount)
        {
            forward = new Label[NodeCount];
        }

        var labels = forward;
        var jobOf = CollectionsMarshal.AsSpan(jobs);
        labels[0] = Label.Origin;
        for (var node = 1; node < jobOf.Length; node++)
        {
            PollAt(node);
            var job = jobOf[node];
            var label = Label.None;
            foreach (var before in Before(node))
            {
                label.Offer(labels[before].Avoiding(job), jobOf[before], before);
            }

            label.Add(costs[node] - prices[job]);
            labels[node] = label;
        }

        path.Clear();
        var sink = labels[NodeCount - 1];
        if (sink.Best == Label.Unreached)
        {
            return Label.Unreached;
        }

        for (int node = sink.BestNode, next = SinkJob; node != 0; (node, next) = (labels[node].NodeAvoiding(next), jobOf[node]))
        {
            path.Add(jobOf[node]);
        }

        path.Reverse();
        return sink.Best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prune(long[] prices, long limit)
    {
        if (backward.Length < NodeCount)
        {
            backward = new Label[NodeCount];
        }

        Array.Fill(backward, Label.None, 0, NodeCount);
        backward[NodeCount - 1] = Label.Origin;
        var jobOf = CollectionsMarshal.AsSpan(jobs);
        var tails = CollectionsMarshal.AsSpan(arcs);
        for (var node = NodeCount - 1; node > 0; node--)
        {
            PollAt(node);
            var job = jobOf[node];
            backward[node].Add(costs[node] - prices[job]);
            var label = backward[node];
            foreach (ref int before in tails[firstArc[node]..firstArc[node + 1]])
            {
                var rest = label.Avoiding(jobOf[before]);
                if (forward[before].Avoiding(job) + rest > limit)
                {
                    before = -1;
                }
                else
                {
                    backward[before].Offer(rest, job, node);
                }
            }
        }

        Compact();
    }

    public void PollAt(int node)
    {
        if (node % PollPeriod == 0)
        {
            Poll?.Invoke();
        }
    }

    /// <summary>Closes the gaps that removed arcs left, and drops the nodes that no arc reaches. The sink stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Compact()
    {
        var tails = CollectionsMarshal.AsSpan(arcs);
        int nodeCount = 1, arcCount = 0, arc = 0;

        // The forward labels are spent, so they lend a field to hold each node's new number.
        forward[0].BestNode = 0;
        for (var node = 1; node < NodeCount; node++)
        {
            PollAt(node);
            var arcsBefore = arcCount;
            for (var last = firstArc[node + 1]; arc < last; arc++)
            {
                if (tails[arc] >= 0 && forward[tails[arc]].BestNode is >= 0 and var renumbered)
                {
                    tails[arcCount++] = renumbered;
                }
            }

            var stays = arcCount > arcsBefore || node == NodeCount - 1;
            forward[node].BestNode = stays ? nodeCount : -1;
            if (!stays)
            {
                continue;
            }

            (jobs[nodeCount], costs[nodeCount], backward[nodeCount]) = (jobs[node], costs[node], backward[node]);
            firstArc[++nodeCount] = arcCount;
        }

        CollectionsMarshal.SetCount(jobs, nodeCount);
        CollectionsMarshal.SetCount(costs, nodeCount);
        CollectionsMarshal.SetCount(firstArc, nodeCount + 1);
        CollectionsMarshal.SetCount(arcs, arcCount);
    }
}
