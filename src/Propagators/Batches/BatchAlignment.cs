using CpEngine.Differences;
using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Two tasks run one after the other, or start and end together. A sweep finds what follows: O(n log n).
/// </summary>
/// <remarks>
/// For a task and another that is present:
/// rule 1: if it ends after the other starts, it starts no earlier than the other;
/// rule 2: and it ends no earlier;
/// rule 3: if it starts after the other starts, it starts after the other has ended;
/// rule 4: so too if it ends after the other ends.
/// Mirrored, the same rules give the other bounds.
/// </remarks>
internal sealed class BatchAlignment : Propagator
{
    readonly IntervalView[] tasks;
    readonly bool isMirrored;
    readonly Rule[] rules;
    readonly Ranking[] rankings;

    BatchAlignment(IntervalView[] tasks, bool isMirrored)
    {
        (this.tasks, this.isMirrored) = (tasks, isMirrored);
        var (starts, ends) = (Array.ConvertAll(tasks, task => task.Start), Array.ConvertAll(tasks, task => task.End));
        var (byStart, byEnd) = (new Ranking(starts), new Ranking(ends));
        rules = [new(ends, byStart, starts, starts), new(starts, byStart, ends, starts)];
        rankings = [byStart];

        // Among tasks of one length, rules 2 and 4 repeat rules 1 and 3.
        if (!Array.TrueForAll(tasks, task => task.Length.Variable == 0 && task.Length == tasks[0].Length))
        {
            rules = [.. rules, new(ends, byStart, ends, ends), new(ends, byEnd, ends, starts)];
            rankings = [byStart, byEnd];
        }
    }

    public static void Post(Setup setup, IntervalView[] tasks)
    {
        if (tasks.Length > 1)
        {
            setup.Add(new BatchAlignment(tasks, isMirrored: false));
            setup.Add(new BatchAlignment(Array.ConvertAll(tasks, task => task.Mirror()), isMirrored: true));
        }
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
        context.AddWork((long)tasks.Length * rules.Length);
        Array.ForEach(rankings, ranking => ranking.Sort(context, tasks));
        Array.ForEach(rules, rule => rule.FindLeaders(context));
        for (var task = 0; task < tasks.Length; task++)
        {
            if (context.Min(tasks[task].Length) > 0 && !Push(context, task))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Of two tasks that overlap, the one that starts or ends first must catch up, or keep clear.</summary>
    internal override bool Split(Candidate point)
    {
        point.AddWork(4L * tasks.Length);
        IntervalView[] order =
        [
            .. tasks.Where(task => !isMirrored && point.IsCreeping(task) && point[task.Length] > 0)
                .OrderBy(task => (point[task.Start], point[task.End])),
        ];
        foreach (var (first, second) in order.Zip(order.Skip(1)))
        {
            var startsFirst = point[first.Start] < point[second.Start];
            if (point[first.End] > point[second.Start] && (startsFirst || point[first.End] < point[second.End]))
            {
                point.OrIdle(first);
                point.OrIdle(second);
                point.OrPrecedence(first.End, second.Start);
                point.OrPrecedence(startsFirst ? second.Start : second.End, startsFirst ? first.Start : first.End);
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves a task on from batch to batch, until no rule applies.</summary>
    bool Push(PropagationContext context, int task)
    {
        for (var (next, idle) = (0, 0); idle < rules.Length && !context.IsFalse(tasks[task].Presence); next++)
        {
            var rule = rules[next % rules.Length];
            var other = rule.LeaderBefore(context.Min(rule.Trigger[task]));
            if (other < 0 || other == task || context.Min(rule.Source[other]) <= context.Min(rule.Target[task]))
            {
                idle++;
                continue;
            }

            var (key, bound) = (context.Max(rule.Ranking.Keys[other]), context.Min(rule.Source[other]));
            context.AddWork(4);
            var holds = context.Infer(
                rule.Target[task].AtLeast(bound),
                rule.Trigger[task].AtLeast(key + 1),
                tasks[task].Length.AtLeast(1),
                rule.Ranking.Keys[other].AtMost(key),
                rule.Source[other].AtLeast(bound),
                tasks[other].Length.AtLeast(1),
                tasks[other].Presence);

            // Tasks that share a variable could push each other for ever, which the engine has to see.
            if (!holds || next > tasks.Length * rules.Length)
            {
                return holds;
            }

            idle = 0;
        }

        return true;
    }

    /// <summary>The tasks that are sure to run, by the maximum of one of their times.</summary>
    sealed class Ranking(IntView[] keys)
    {
        public IntView[] Keys => keys;

        public int[] Order { get; } = [.. Enumerable.Range(0, keys.Length)];

        /// <summary>In that order. Tasks that may not run come last, with the greatest number.</summary>
        public long[] Maxima { get; } = new long[keys.Length];

        public void Sort(PropagationContext context, IntervalView[] tasks)
        {
            for (var i = 0; i < Order.Length; i++)
            {
                ref readonly var task = ref tasks[Order[i]];
                var runs = context.IsTrue(task.Presence) && context.Min(task.Length) > 0;
                Maxima[i] = runs ? context.Max(keys[Order[i]]) : long.MaxValue;
            }

            Array.Sort(Maxima, Order);
        }
    }

    /// <summary>If a task's trigger is after another's key, its target is at least the other's source.</summary>
    sealed record Rule(IntView[] Trigger, Ranking Ranking, IntView[] Source, IntView[] Target)
    {
        /// <summary>
        /// Among the tasks up to each place of the ranking, the one whose source has the greatest minimum.
        /// </summary>
        readonly int[] leaders = new int[Trigger.Length];

        public void FindLeaders(PropagationContext context)
        {
            for (var i = 0; i < leaders.Length && Ranking.Maxima[i] != long.MaxValue; i++)
            {
                var task = Ranking.Order[i];
                var leads = i == 0 || context.Min(Source[task]) > context.Min(Source[leaders[i - 1]]);
                leaders[i] = leads ? task : leaders[i - 1];
            }
        }

        /// <summary>The leader of the tasks whose keys are sure to be before a time; -1 if there are none.</summary>
        public int LeaderBefore(long time) =>
            StatePrecedences.CountBelow(Ranking.Maxima, time) is > 0 and var count ? leaders[count - 1] : -1;
    }
}
