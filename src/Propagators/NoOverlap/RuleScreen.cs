using System.Numerics;
using System.Runtime.CompilerServices;
using CpEngine.Extending;
using CpEngine.Kernel;

namespace CpEngine.Propagators;

/// <summary>Tells which global rules would infer anything, at a fraction of their cost. Nine runs in ten, none would.</summary>
/// <remarks>
/// It tests every task at once, one to a vector lane, in 32 bits and without branches. That is quadratic, so it serves small machines
/// only. Where it does not apply, the rules simply all run. Without vector hardware, .NET runs the lanes as scalars, with the same result.
/// </remarks>
internal sealed class RuleScreen(IntervalView[] tasks)
{
    /// <summary>Past this many tasks, the rules' trees are about as fast.</summary>
    const int MaxTasks = 160;

    /// <summary>Stands for infinity. All times, and all sums of lengths, stay below it.</summary>
    const int Far = 1 << 30;

    readonly Lanes forward = new(tasks.Length);
    readonly Lanes backward = new(tasks.Length);
    readonly int[] lengths = new int[tasks.Length];

    /// <summary>All ones for a task that is sure to take up time, else 0.</summary>
    readonly int[] certain = new int[tasks.Length];

    readonly long reach = Far / (2 * (tasks.Length + 1));

    public static bool Suits(int tasks) => tasks <= MaxTasks;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (DisjunctiveRules Forward, DisjunctiveRules Backward) RulesThatFire(PropagationContext context)
    {
        var origin = context.Min(tasks[0].Start);
        for (var i = 0; i < tasks.Length; i++)
        {
            ref readonly var task = ref tasks[i];
            var (length, first, last) = (context.Min(task.Length), context.Min(task.Start) - origin, context.Max(task.End) - origin);
            if (length == 0 || context.IsFalse(task.Presence))
            {
                (lengths[i], certain[i]) = (0, 0);
                forward.Set(i, Far, Far, -Far, -Far);
                backward.Set(i, Far, Far, -Far, -Far);
                continue;
            }

            if (first < -reach || last > reach)
            {
                return (DisjunctiveRules.Global, DisjunctiveRules.Global);
            }

            var (latestStart, earliestEnd) = ((int)(context.Max(task.Start) - origin), (int)(context.Min(task.End) - origin));
            (lengths[i], certain[i]) = ((int)length, context.IsTrue(task.Presence) ? -1 : 0);
            forward.Set(i, (int)first, latestStart, earliestEnd, (int)last);
            backward.Set(i, (int)-last, -earliestEnd, -latestStart, (int)-first);
        }

        context.AddWork(tasks.Length * (tasks.Length / 16));
        return (Scan(forward), Scan(backward));
    }

    /// <summary>Each lane runs, in order of earliest start, the tasks that each rule would put in its set for that lane's task.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    DisjunctiveRules Scan(Lanes lanes)
    {
        var order = lanes.LiveByEarliestStart();
        Vector<int> overload = default, detectable = default, notLast = default, edge = default;
        for (var lane = 0; lane < lengths.Length; lane += Vector<int>.Count)
        {
            var (ends, deadlines) = (new Vector<int>(lanes.EarliestEnd, lane), new Vector<int>(lanes.LatestEnd, lane));
            var ids = Vector<int>.Indices + new Vector<int>(lane);
            Vector<int> before = new(-Far), notAfter = before, inside = before, load = default;
            foreach (var task in order)
            {
                if (certain.At(task) != 0)
                {
                    var (start, length) = (new Vector<int>(lanes.EarliestStart.At(task)), new Vector<int>(lengths.At(task)));
                    var latestStart =
                        Vector.ConditionalSelect(Vector.Equals(ids, new(task)), new(Far), new Vector<int>(lanes.LatestStart.At(task)));
                    var isInside = Vector.LessThanOrEqual(new(lanes.LatestEnd.At(task)), deadlines);
                    before = Append(before, Vector.LessThan(latestStart, ends), start, length);
                    notAfter = Append(notAfter, Vector.LessThan(latestStart, deadlines), start, length);
                    inside = Append(inside, isInside, start, length);
                    load += length & isInside;
                }
            }

            overload |= Vector.GreaterThan(inside, deadlines);
            detectable |= Vector.GreaterThan(before, new(lanes.EarliestStart, lane));
            notLast |= Vector.GreaterThan(notAfter, new(lanes.LatestStart, lane));

            // Edge finding: each outsider is slipped in among the tasks inside the lane's deadline.
            var sofar = new Vector<int>(-Far);
            foreach (var task in order)
            {
                var (start, length) = (new Vector<int>(lanes.EarliestStart.At(task)), new Vector<int>(lengths.At(task)));
                var isInside = Vector.LessThanOrEqual(new(lanes.LatestEnd.At(task)), deadlines) & new Vector<int>(certain.At(task));
                var end = Vector.Max(sofar, start) + length;
                edge |= Vector.AndNot(Vector.GreaterThan(end + load, deadlines) & Vector.GreaterThan(inside, start), isInside);
                (sofar, load) = (Vector.ConditionalSelect(isInside, end, sofar), load - (length & isInside));
            }
        }

        return (overload == default ? 0 : DisjunctiveRules.Overload | DisjunctiveRules.EdgeFinding)
            | (detectable == default ? 0 : DisjunctiveRules.DetectablePrecedences)
            | (notLast == default ? 0 : DisjunctiveRules.NotFirstNotLast)
            | (edge == default ? 0 : DisjunctiveRules.EdgeFinding);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Vector<int> Append(Vector<int> completion, Vector<int> where, Vector<int> start, Vector<int> length) =>
        Vector.ConditionalSelect(where, Vector.Max(completion, start) + length, completion);

    /// <summary>The tasks' bounds in one direction of time, padded to whole vectors. An unused lane has bounds that fire no rule.</summary>
    sealed class Lanes(int count)
    {
        readonly int[] order = [.. Enumerable.Range(0, count)];

        public int[] EarliestStart { get; } = Padded(count, Far);

        public int[] LatestStart { get; } = Padded(count, Far);

        public int[] EarliestEnd { get; } = Padded(count, -Far);

        public int[] LatestEnd { get; } = Padded(count, -Far);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Set(int task, int earliestStart, int latestStart, int earliestEnd, int latestEnd)
        {
            EarliestStart.At(task) = earliestStart;
            LatestStart.At(task) = latestStart;
            EarliestEnd.At(task) = earliestEnd;
            LatestEnd.At(task) = latestEnd;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ReadOnlySpan<int> LiveByEarliestStart()
        {
            var (keys, live) = (EarliestStart, order.Length);
            for (var i = 1; i < order.Length; i++)
            {
                var (task, j) = (order[i], i);
                for (; j > 0 && keys.At(order.At(j - 1)) > keys.At(task); j--)
                {
                    order.At(j) = order.At(j - 1);
                }

                order.At(j) = task;
            }

            while (live > 0 && keys.At(order[live - 1]) == Far)
            {
                live--;
            }

            return order.AsSpan(0, live);
        }

        // Padding for the widest vectors there are lets this be compiled ahead of time.
        static int[] Padded(int count, int value) => [.. Enumerable.Repeat(value, count + 16)];
    }
}
