using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// An interval that cannot come before one of another state must start after it. This is what an order Boolean for each pair would
/// infer, found by a sweep: O(n log n), or O(k n log n) for k states with changeovers.
/// </summary>
internal sealed class StatePrecedences : Propagator
{
    const int None = -1;

    readonly SameState constraint;
    readonly IntervalView[] tasks;
    readonly bool isMirrored;

    /// <summary>One lane for all states; or one for each, where changeovers make it matter which state an interval follows.</summary>
    readonly Lane[] lanes;

    public StatePrecedences(SameState constraint, IntervalView[] tasks, bool isMirrored)
    {
        (this.constraint, this.tasks, this.isMirrored) = (constraint, tasks, isMirrored);
        lanes = [.. Enumerable.Range(0, tasks.Length)
            .GroupBy(task => constraint.HasChangeovers ? constraint.States[task] : 0, (state, members) => new Lane(state, [.. members]))];
    }

    public override void Attach(Watcher watcher)
    {
        foreach (var task in tasks)
        {
            watcher.WatchInterval(task);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        foreach (var lane in lanes)
        {
            context.ThrowIfStopping();
            context.AddWork(tasks.Length);
            Rank(context, lane);
            for (var task = 0; task < tasks.Length; task++)
            {
                if (!PushAfter(context, task, lane))
                {
                    return false;
                }
            }
        }

        return true;
    }

    internal override bool Split(Candidate point) => !isMirrored && PairLemma.Split(
        point, tasks, GapBetween, lanes.Max(from => lanes.Max(to => Changeover(from.State, to.State))));

    long? GapBetween(int earlier, int later) => constraint.States[earlier] == constraint.States[later]
        ? null
        : Changeover(constraint.States[earlier], constraint.States[later]);

    void Rank(PropagationContext context, Lane lane)
    {
        for (var i = 0; i < lane.Members.Length; i++)
        {
            var task = tasks[lane.Members[i]];
            var occupies = context.IsTrue(task.Presence) && context.Min(task.Length) > 0;
            lane.LatestStarts[i] = occupies ? context.Max(task.Start) : long.MaxValue;
        }

        Array.Sort(lane.LatestStarts, lane.Members);
        var (first, second) = (None, None);
        for (var i = 0; i < lane.Members.Length && lane.LatestStarts[i] != long.MaxValue; i++)
        {
            var task = lane.Members[i];
            var isOtherState = first != None && constraint.States[task] != constraint.States[first];
            if (first == None || context.Min(tasks[task].End) > context.Min(tasks[first].End))
            {
                (first, second) = (task, isOtherState ? first : second);
            }
            else if (isOtherState && (second == None || context.Min(tasks[task].End) > context.Min(tasks[second].End)))
            {
                second = task;
            }

            lane.LastToEnd[i] = (first, second);
        }
    }

    bool PushAfter(PropagationContext context, int index, Lane lane)
    {
        var (task, state) = (tasks[index], constraint.States[index]);
        var toLane = Changeover(state, lane.State);
        var preceding = CountBelow(lane.LatestStarts, context.Min(task.End) + toLane);
        if (preceding == 0 || context.Min(task.Length) == 0 || context.IsFalse(task.Presence))
        {
            return true;
        }

        var (first, second) = lane.LastToEnd[preceding - 1];
        var pusher = constraint.States[first] == state ? second : first;
        if (pusher == None)
        {
            return true;
        }

        var other = tasks[pusher];
        var (otherEnd, otherStart) = (context.Min(other.End), context.Max(other.Start));
        return context.Infer(
            task.Start.AtLeast(otherEnd + Changeover(lane.State, state)),
            task.End.AtLeast(otherStart - toLane + 1),
            task.Length.AtLeast(1),
            other.Start.AtMost(otherStart),
            other.End.AtLeast(otherEnd),
            other.Length.AtLeast(1),
            other.Presence);
    }

    long Changeover(int from, int to) => isMirrored ? constraint.Changeover(to, from) : constraint.Changeover(from, to);

    internal static int CountBelow(long[] ascending, long limit)
    {
        var (low, high) = (0, ascending.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = ascending[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <param name="State">The state of its members, if there are changeovers.</param>
    /// <param name="Members">Its intervals by latest start. Those that may occupy nothing come last.</param>
    sealed record Lane(int State, int[] Members)
    {
        public long[] LatestStarts { get; } = new long[Members.Length];

        /// <summary>Among the members up to each place, the one with the latest earliest end, and the same among other states.</summary>
        public (int First, int Second)[] LastToEnd { get; } = new (int, int)[Members.Length];
    }
}
