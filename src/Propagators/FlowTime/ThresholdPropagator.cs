using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>
/// Once a machine's counts leave few loads, raises its flow to the least that any of them has under the thresholds,
/// and fails if none can be sequenced.
/// </summary>
/// <param name="families">Each family's length, setup and greatest count.</param>
/// <param name="thresholds">The longest time between two starts of each family.</param>
/// <param name="counts">The jobs of each family.</param>
/// <param name="kept">Whether each family is still qualified at the end.</param>
/// <param name="end">The end of the period.</param>
/// <param name="flow">The sum of the jobs' ends.</param>
internal sealed class ThresholdPropagator(
    FamilyBlock[] families, long[] thresholds, IntView[] counts, Literal[] kept, IntView end, IntView flow) : Propagator
{
    /// <summary>It waits until the counts leave no more loads than this.</summary>
    const int MostLoads = 32;

    /// <summary>A run gives up after this much work. The next goes on from what was learnt.</summary>
    const int MostWork = 50_000;

    readonly long[] least = new long[counts.Length], most = new long[counts.Length], load = new long[counts.Length];

    /// <summary>The greatest leeway for which the bound holds for all the loads seen.</summary>
    readonly Leeway valid = new(counts.Length);

    public override string Name => "Thresholds";

    public override Priority Priority => Priority.Lowest;

    public override bool IsIdempotent => true;

    ThresholdSequencer Sequencer => field ??= new(families, thresholds);

    public override void Attach(Watcher watcher)
    {
        Array.ForEach(counts, count => watcher.Watch(count));
        Array.ForEach(kept, literal => watcher.WatchLiteral(literal));
        watcher.Watch(end);
    }

    public override bool Propagate(PropagationContext context)
    {
        var (loads, keptFamilies) = (1L, 0L);
        for (var family = 0; family < counts.Length; family++)
        {
            (least[family], most[family]) = (context.Min(counts[family]), context.Max(counts[family]));
            loads *= most[family] - least[family] + 1;
            keptFamilies |= context.IsTrue(kept[family]) ? 1L << family : 0;
        }

        if (loads > MostLoads)
        {
            return true;
        }

        var workBefore = Sequencer.Work;
        var bound = LeastFlow(context, keptFamilies, workBefore + MostWork);
        context.AddWork(Sequencer.Work - workBefore);
        return bound <= context.Min(flow) || context.Infer(flow.AtLeast(bound), Reason(context, bound));
    }

    /// <summary>The least flow of all loads, up to one past the greatest allowed. It is 0 if that is no news.</summary>
    long LeastFlow(PropagationContext context, long keptFamilies, long untilWork)
    {
        var (bound, period) = (context.Max(flow) + 1, (context.Min(end), context.Max(end)));
        valid.Clear();
        least.CopyTo(load, 0);
        do
        {
            ThresholdSequencer.Outcome outcome;
            while ((outcome = Sequencer.Fit(load, keptFamilies, period, bound - 1, untilWork, out var found))
                != ThresholdSequencer.Outcome.Exceeds)
            {
                if (outcome == ThresholdSequencer.Outcome.Undecided || (bound = found) <= context.Min(flow))
                {
                    return 0;
                }
            }

            valid.NarrowTo(Sequencer.Validity, 0);
        }
        while (NextLoad());

        return bound;
    }

    bool NextLoad()
    {
        for (var family = 0; family < load.Length; family++)
        {
            if (++load[family] <= most[family])
            {
                return true;
            }

            load[family] = least[family];
        }

        return false;
    }

    ReasonBuffer Reason(PropagationContext context, long bound)
    {
        var reason = context.Reason;
        for (var family = 0; family < counts.Length; family++)
        {
            reason.Add(counts[family].AtLeast(least[family]));
            if (most[family] < families[family].Count && !IsTooMany(family, most[family] + 1, bound))
            {
                reason.Add(counts[family].AtMost(most[family]));
            }

            if (valid.Keeps(family))
            {
                reason.Add(kept[family]);
            }
        }

        if (valid.Elapsed != Leeway.Unlimited)
        {
            reason.Add(end.AtLeast(-valid.Elapsed));
        }

        if (valid.Room != Leeway.Unlimited)
        {
            reason.Add(end.AtMost(valid.Room));
        }

        return reason;
    }

    /// <summary>Whether so many jobs of a family reach a bound even without thresholds.</summary>
    bool IsTooMany(int family, long count, long bound)
    {
        least.CopyTo(load, 0);
        load[family] = count;
        return Sequencer.RelaxedFlow(load) >= bound;
    }
}
