using System.Runtime.CompilerServices;

namespace CpEngine.Sublimation;

/// <summary>
/// One step of sublimation: copies a network so that every path runs each of a few chosen jobs exactly once. A node gets one copy
/// for each set of chosen jobs that can have run by then, on a path whose net cost is within the limit.
/// </summary>
internal sealed class NetworkRefiner
{
    readonly PathNetwork coarse;
    readonly long[] prices;
    readonly long limit;
    readonly int[] bitOfJob;
    readonly int[] firstCopy;
    readonly int[] stillToCome;
    readonly List<int>[] arcsBySet;
    readonly List<int> sets = [0];
    readonly List<(long Best, long Second, int BestJob)> reached = [(0, Label.Unreached, -1)];
    int node;

    /// <summary>Starts on a network that was just pruned with the same prices.</summary>
    public NetworkRefiner(PathNetwork coarse, int[] chosen, long[] prices, long limit)
    {
        (this.coarse, this.prices, this.limit) = (coarse, prices, limit);
        Network = new PathNetwork(coarse.SourceJob) { Poll = coarse.Poll };
        bitOfJob = new int[prices.Length];
        for (var i = 0; i < chosen.Length; i++)
        {
            bitOfJob[chosen[i]] = 1 << i;
        }

        arcsBySet = [.. Enumerable.Range(0, 1 << chosen.Length).Select(_ => new List<int>())];
        firstCopy = new int[coarse.NodeCount + 1];
        firstCopy[1] = 1;
        stillToCome = new int[coarse.NodeCount];
        FindJobsStillToCome();
    }

    public PathNetwork Network { get; }

    /// <summary>Copies one more node. Returns false once the network is complete.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance()
    {
        coarse.PollAt(++node);
        int job = coarse.JobOf(node), bit = bitOfJob[job], all = arcsBySet.Length - 1;
        foreach (var before in coarse.Before(node))
        {
            var allowed = limit - coarse.Remainder(node).Avoiding(coarse.JobOf(before));
            for (var copy = firstCopy[before]; copy < firstCopy[before + 1]; copy++)
            {
                var set = sets[copy];
                if ((set & bit) == 0 && (set | bit | stillToCome[node]) == all && CostTo(copy, job) <= allowed)
                {
                    arcsBySet[set | bit].Add(copy);
                }
            }
        }

        var isSink = job == coarse.SinkJob;
        for (var set = 0; set <= all; set++)
        {
            if (arcsBySet[set].Count > 0 || (isSink && set == all))
            {
                AddCopy(job, set);
            }
        }

        firstCopy[node + 1] = Network.NodeCount;
        return !isSink;
    }

    long CostTo(int copy, int nextJob) => reached[copy].BestJob == nextJob ? reached[copy].Second : reached[copy].Best;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddCopy(int job, int set)
    {
        var label = Label.None;
        foreach (var copy in arcsBySet[set])
        {
            Network.AddArcFrom(copy);
            label.Offer(CostTo(copy, job), Network.JobOf(copy), copy);
        }

        arcsBySet[set].Clear();
        label.Add(coarse.CostOf(node) - prices[job]);
        Network.AddNode(job, coarse.CostOf(node));
        sets.Add(set);
        reached.Add((label.Best, label.Second, label.BestJob));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void FindJobsStillToCome()
    {
        for (var later = coarse.NodeCount - 1; later > 0; later--)
        {
            coarse.PollAt(later);
            var jobs = stillToCome[later] | bitOfJob[coarse.JobOf(later)];
            foreach (var before in coarse.Before(later))
            {
                stillToCome[before] |= jobs;
            }
        }
    }
}
