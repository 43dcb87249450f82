using System.Runtime.CompilerServices;

namespace CpEngine.Sublimation;

/// <summary>
/// The first, cheap relaxation: a node is a job with an end time, and any job may follow any other. A pass takes jobs × horizon steps.
/// </summary>
internal sealed class EndTimeTable : IPathRelaxation
{
    readonly SequencingProblem problem;
    readonly int[] firstAt;
    readonly int[] jobs;
    readonly int[] ends;
    readonly Label[] forward;
    readonly Label[] backward;

    public EndTimeTable(SequencingProblem problem)
    {
        this.problem = problem;
        var times = problem.Horizon + 1;
        (firstAt, jobs, ends) = (new int[times + 1], new int[times * problem.Count], new int[times * problem.Count]);
        (forward, backward) = (new Label[times], new Label[times]);
        var count = 0;
        for (var end = 0; end < times; end++)
        {
            for (var job = 0; job < problem.Count; job++)
            {
                if (problem.Cost(job, end) < SequencingProblem.Forbidden)
                {
                    (jobs[count], ends[count++]) = (job, end);
                }
            }

            firstAt[end + 1] = count;
        }
    }

    public long Size => firstAt[^1] + firstAt.Length;

    /// <summary>The jobs that may still end at a time.</summary>
    public ReadOnlySpan<int> JobsEndingAt(int end) => jobs.AsSpan(firstAt[end]..firstAt[end + 1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Solve(long[] prices, List<int> path)
    {
        var lengths = problem.Lengths;
        var label = forward[0] = Label.Origin;
        for (var end = 1; end < forward.Length; end++)
        {
            for (int node = firstAt[end], last = firstAt[end + 1]; node < last; node++)
            {
                var job = jobs[node];
                var before = forward[end - lengths[job]].Avoiding(job);
                label.Offer(before + problem.Cost(job, end) * SequencingProblem.Scale - prices[job], job, node);
            }

            forward[end] = label;
        }

        path.Clear();
        for (var (time, job) = (problem.Horizon, problem.Count); !IsIdle(forward[time], job);)
        {
            var node = forward[time].NodeAvoiding(job);
            path.Add(job = jobs[node]);
            time = ends[node] - lengths[job];
        }

        path.Reverse();
        return label.Best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prune(long[] prices, long limit)
    {
        Array.Fill(backward, Label.Origin);
        for (var end = problem.Horizon; end > 0; end--)
        {
            var after = backward[end];
            backward[end - 1].Offer(after.Best, after.BestJob, 0);
            backward[end - 1].Offer(after.Second, problem.Count, 0);
            for (var node = firstAt[end]; node < firstAt[end + 1]; node++)
            {
                int job = jobs[node], start = end - problem.Lengths[job];
                var rest = after.Avoiding(job) + problem.Cost(job, end) * SequencingProblem.Scale - prices[job];
                if (forward[start].Avoiding(job) + rest > limit)
                {
                    jobs[node] = -1;
                }
                else
                {
                    backward[start].Offer(rest, job, node);
                }
            }
        }

        Compact();
    }

    // The machine may idle, so the empty path, which comes through no job and costs nothing, reaches every time.
    static bool IsIdle(in Label label, int nextJob) => label.Avoiding(nextJob) == 0;

    void Compact()
    {
        int count = 0, node = 0;
        for (var end = 0; end <= problem.Horizon; end++)
        {
            for (; node < firstAt[end + 1]; node++)
            {
                if (jobs[node] >= 0)
                {
                    (jobs[count], ends[count++]) = (jobs[node], end);
                }
            }

            firstAt[end + 1] = count;
        }
    }
}
