using System.Runtime.CompilerServices;

namespace CpEngine.Sublimation;

/// <summary>
/// Builds the network in which each job starts as early as the one before allows, and no two neighbours would be better swapped.
/// Ties go to a fixed ranking, so the optimal sequence that comes first in the ranking's dictionary order is a path.
/// </summary>
internal sealed class UndominatedNetworkBuilder(SequencingProblem problem, EndTimeTable table, int[] ranks)
{
    // The nodes that end at a time begin at this number. The source ends at 0.
    readonly int[] firstAt = new int[problem.Horizon + 2];
    int end;

    public PathNetwork Network { get; } = new(problem.Count);

    /// <summary>Adds the nodes of one more end time. Returns false once the network is complete.</summary>
    public bool Advance()
    {
        firstAt[++end] = Network.NodeCount;
        if (end > problem.Horizon)
        {
            for (var node = firstAt[problem.LeastMakespan]; node < Network.NodeCount; node++)
            {
                Network.AddArcFrom(node);
            }

            Network.AddNode(Network.SinkJob, 0);
            return false;
        }

        foreach (var job in table.JobsEndingAt(end))
        {
            var start = end - problem.Lengths[job];
            for (var free = start == problem.Releases[job] ? 0 : start; free <= start; free++)
            {
                AddArcs(free, job);
            }

            if (Network.HasPendingArcs)
            {
                Network.AddNode(job, problem.Cost(job, end) * SequencingProblem.Scale);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void AddArcs(int free, int job)
    {
        for (var node = firstAt[free]; node < firstAt[free + 1]; node++)
        {
            var first = Network.JobOf(node);
            if (first == Network.SourceJob || (first != job && !IsBetterSwapped(first, free, job)))
            {
                Network.AddArcFrom(node);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool IsBetterSwapped(int first, int firstEnd, int second)
    {
        var start = firstEnd - problem.Lengths[first];
        if (problem.Releases[second] > start)
        {
            return false;
        }

        var kept = problem.Cost(first, firstEnd) + problem.Cost(second, end);
        var swapped = problem.Cost(second, start + problem.Lengths[second]) + problem.Cost(first, end);
        return swapped < kept || (swapped == kept && ranks[second] < ranks[first]);
    }
}
