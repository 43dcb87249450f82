using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Finds good places for all the operations of a job in a <see cref="BlockingShop"/> at once.</summary>
/// <remarks>
/// Take any schedule of the other jobs as a clock. If the job could pass through the gaps of that schedule, were its
/// operations to take no time, then giving them their lengths can hardly close a cycle. A dynamic programme over the
/// gaps finds such a passage that lengthens the longest path least, by the estimate of heads and tails.
/// </remarks>
internal sealed class JobInserter(BlockingShop shop, Dice dice)
{
    /// <summary>The weight of the delays that a passage causes, beside the longest path through it.</summary>
    const double DelayWeight = 0.05;

    /// <summary>
    /// The weight of a path that stays below the makespan, and the most noise in mean lengths of a task.
    /// </summary>
    const double Slack = 0.05, Noise = 0.2;

    /// <summary>In mean lengths of a task: by how much an estimate may pass the limit.</summary>
    const double Doubt = 0.3;

    readonly Label[] labels = new Label[2 * shop.Size];
    readonly double meanLength = shop.Stages.Average(stage => stage.Length);

    /// <summary>
    /// In sixteenths: how much of a delay is taken to come back to the job further on. It varies by chance.
    /// </summary>
    int echo;
    long limit;

    public long Work { get; set; }

    /// <summary>Puts a job in by the shop's current heads and tails, unless every passage seems too long.</summary>
    /// <param name="job">The job.</param>
    /// <param name="moved">One of its operations that may not follow the same node as before, or -1.</param>
    /// <param name="limit">The longest path that may run through it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryInsert(int job, int moved, long limit)
    {
        var (from, until, lateness) = (0, 0, dice.Next(9));
        (echo, this.limit) = (8 + dice.Next(9), limit + (long)(Doubt * meanLength));
        var noise = Noise * meanLength * dice.Fraction() / 1024;
        for (var operation = shop.First[job]; operation < shop.First[job + 1]; operation++)
        {
            var (count, head) = (until, shop.Size + shop.Stages[operation].Use.Machine);
            var isFirst = operation == shop.First[job];
            var isHeld = !isFirst && shop.Stages[operation - 1].Holds != Activity.Never;
            var after = head;
            do
            {
                Work++;
                var next = shop.Next[after];
                if ((isFirst || next == head || ClockOf(next, lateness) >= labels[from].Clock)
                    && !IsRing(after) && !(operation == moved && after == shop.Previous[moved]))
                {
                    var gap = GapAfter(after, operation, lateness);
                    while (isHeld && from < until && labels[from].Closes < gap.Clock)
                    {
                        from++;
                    }

                    if (isFirst ? Fits(gap, operation) : TryExtend(ref gap, operation, from, until))
                    {
                        labels[count++] = gap with { Delay = gap.Delay + (noise * dice.Next(1024)) };
                    }

                    Work += 2;
                }

                after = next;
            }
            while (after != head && (isFirst || from < until));
            (from, until) = (until, count);
            if (from == until)
            {
                return false;
            }
        }

        var (best, last) = (double.PositiveInfinity, shop.First[job + 1] - 1);
        var chosen = from;
        for (var i = from; i < until; i++)
        {
            var left = labels[i];
            Leave(ref left, labels[i], labels[i].Start + shop.Stages[last].Length);
            (best, chosen) = Score(left) < best ? (Score(left), i) : (best, chosen);
        }

        for (var operation = last; operation >= shop.First[job]; (operation, chosen) =
            (operation - 1, labels[chosen].Parent))
        {
            shop.Link(operation, labels[chosen].After);
        }

        shop.Admit(job);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool Fits(in Label label, int operation) => label.Start + shop.Stages[operation].Length + label.Tail <= limit;

    /// <summary>
    /// Whether the operations on both sides of a gap swap machines, so that nothing can come between.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool IsRing(int after) => shop.Next[after] is var next && next < shop.Size && shop.Swaps(next);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    double Score(in Label label) =>
        Math.Max(label.Path - shop.Makespan, Slack * (label.Path - shop.Makespan)) + label.Delay;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long ClockOf(int operation, int lateness) =>
        ((8 - lateness) * shop.Heads[operation]) + (lateness * (shop.Makespan - shop.Tails[operation]));

    /// <summary>The label of an operation in a gap, as if it were the first of its job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    Label GapAfter(int after, int operation, int lateness)
    {
        var (machine, next) = (shop.Stages[operation].Use.Machine, shop.Next[after]);
        var label = new Label
        {
            After = after,
            Parent = -1,
            Clock = -Activity.Never,
            Closes = Activity.Never,
            Path = -Limits.MaxValue,
            Through = Activity.Never
        };
        if (after < shop.Size)
        {
            var (leaver, lag) = shop.Leaving(after);
            (label.Clock, label.Start) = (ClockOf(leaver, lateness) + (8 * lag), shop.Heads[leaver] + lag + shop.Setup(
                machine, after, operation));
            label.Through = shop.Heads[leaver] + shop.Tails[leaver];
        }
        else
        {
            label.Start = shop.Opening(operation);
        }

        (label.Start, label.Needed) = (Math.Max(label.Start, shop.Stages[operation].Release), Activity.Never);
        if (next < shop.Size)
        {
            var setup = shop.Setup(machine, operation, next);
            (label.Closes, label.Needed, label.Tail) =
                (ClockOf(next, lateness), shop.Heads[next] - setup, shop.Tails[next] + setup);
        }

        return label;
    }

    /// <summary>Gives a gap's label the best way into it from those of the operation before, if any fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    bool TryExtend(ref Label gap, int operation, int from, int until)
    {
        ref var stage = ref shop.Stages[operation - 1];
        var (best, least) = (gap, double.PositiveInfinity);
        for (var i = from; i < until; i++, Work++)
        {
            ref var parent = ref labels[i];
            if (parent.Clock > gap.Closes)
            {
                break;
            }

            // Two gaps of no length at one instant might lie on one path.
            if (parent.Clock == gap.Closes && parent.Clock == parent.Closes)
            {
                continue;
            }

            // What the earlier operations have pushed may push those before this gap in turn.
            var echo = Math.Max(0, Math.Min(parent.Push, parent.Path - gap.Through)) * this.echo >> 4;
            var label = gap with
            {
                Parent = i,
                Clock = Math.Max(gap.Clock, parent.Clock),
                Start = Math.Max(gap.Start + echo, parent.Start + stage.Least)
            };
            var leaves = stage.Holds == Activity.Never ? parent.Start + stage.Length : label.Start - stage.Holds;
            Leave(ref label, parent, leaves);
            var ahead = label;
            Leave(ref ahead, label, label.Start + shop.Stages[operation].Length);
            if (ahead.Path <= limit && Score(ahead) < least)
            {
                (best, least) = (label, Score(ahead));
            }
        }

        gap = best;
        return least < double.PositiveInfinity;
    }

    /// <summary>Adds to a label what follows when the operation of another leaves its machine at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Leave(ref Label label, in Label leaver, long time) =>
        (label.Push, label.Path, label.Delay) = (Math.Max(leaver.Push, time - leaver.Needed), Math.Max(
            leaver.Path, time + leaver.Tail), leaver.Delay + (DelayWeight * Math.Max(0, time - leaver.Needed)));

    /// <summary>A passage up to an operation.</summary>
    /// <param name="After">The node that the operation follows on its machine.</param>
    /// <param name="Parent">The label of the operation before.</param>
    /// <param name="Clock">When it enters the gap, by the clock.</param>
    /// <param name="Closes">When the gap ends, by the clock.</param>
    /// <param name="Start">Its estimated start.</param>
    /// <param name="Needed">When the next operation on the machine would like it to have left.</param>
    /// <param name="Tail">The longest path from when it leaves.</param>
    /// <param name="Path">The longest path through the operations before.</param>
    /// <param name="Push">The longest delay that those cause.</param>
    /// <param name="Through">The longest path through the opening of the gap.</param>
    /// <param name="Delay">The weighted delays that those cause, with some noise.</param>
    record struct Label(
        int After, int Parent, long Clock, long Closes, long Start, long Needed, long Tail,
        long Path, long Push, long Through, double Delay);
}
