using CpEngine.Extending;

namespace CpEngine.Propagators.MachineLoads;

/// <summary>
/// A redundant constraint across machines. Each machine's work fits between its first start and its last end, so a weighted sum of the
/// work fits in the same sum of those spans. Each operation adds at least its cheapest option, and an option that costs more than
/// the slack is ruled out. Spans and weights are read at the root, where they hold for good and so need no place in a reason.
/// </summary>
internal sealed class MachineLoadPropagator(Workload workload, IntView objective) : Propagator
{
    /// <summary>Within these limits a run takes well under a millisecond, and no weighted sum overflows.</summary>
    const int MaxOptions = 20_000;
    const long MaxSpan = 1L << 32;

    const int Overload = -1;

    readonly LoadWeights weights = new(workload);
    readonly long[] firstStarts = new long[workload.MachineCount];
    readonly long[] spans = new long[workload.MachineCount];

    // As of the last run at the root: by option, by option, and by operation.
    readonly bool[] isOpen = new bool[workload.Options.Length];
    readonly long[] costs = new long[workload.Options.Length];
    readonly long[] rootCheapest = new long[workload.OperationCount];
    long capacity;
    long widestSpread;
    long tunedFor = long.MaxValue;
    bool canFilter;

    readonly long[] cheapest = new long[workload.OperationCount];

    public override Priority Priority => Priority.Lowest;

    public override string Name => "MachineLoads";

    /// <summary>
    /// Adds the propagator if the model has a choice among machines. A falling <paramref name="objective"/> shortens the spans.
    /// </summary>
    public static void Post(Setup setup, IntView objective)
    {
        if (Workload.Find(setup) is { Options.Length: <= MaxOptions } workload)
        {
            setup.Add(new MachineLoadPropagator(workload, objective));
        }
    }

    public override void Attach(Watcher watcher)
    {
        watcher.Watch(objective, Change.Max);
        foreach (var option in workload.Options.Where(option => option.Interval.Presence != Literal.True))
        {
            watcher.WatchLiteral(!option.Interval.Presence);
        }
    }

    public override bool Propagate(PropagationContext context)
    {
        if (context.Depth == 0)
        {
            ReadRoot(context);
        }

        if (!canFilter)
        {
            return true;
        }

        // Every operation has an option left, or its alternative's clause would have failed first.
        var slack = capacity;
        for (var operation = 0; operation < cheapest.Length; operation++)
        {
            var least = long.MaxValue;
            for (var i = workload.Starts[operation]; i < workload.Starts[operation + 1]; i++)
            {
                least = costs[i] < least && !context.IsFalse(PresenceOf(i)) ? costs[i] : least;
            }

            slack -= cheapest[operation] = least;
        }

        return slack < 0 ? context.InferLazily(Literal.False, Overload) : slack >= widestSpread || RuleOut(context, slack);
    }

    /// <summary>Blames the cheaper options that are gone, but for operations whose rise the overload can do without.</summary>
    public override void Explain(Literal literal, int note, ExplanationContext context)
    {
        var surplus = -capacity - 1;
        for (var operation = 0; operation < cheapest.Length; operation++)
        {
            surplus += Holds(operation, note) ? costs[note] : CheapestThen(context, operation);
        }

        for (var operation = 0; operation < cheapest.Length; operation++)
        {
            var least = Holds(operation, note) ? 0 : CheapestThen(context, operation);
            if (least - rootCheapest[operation] <= surplus)
            {
                surplus -= Math.Max(0, least - rootCheapest[operation]);
                continue;
            }

            for (var i = workload.Starts[operation]; i < workload.Starts[operation + 1]; i++)
            {
                context.Add(isOpen[i] && costs[i] < least ? !PresenceOf(i) : Literal.True);
            }
        }
    }

    Literal PresenceOf(int option) => workload.Options[option].Interval.Presence;

    bool Holds(int operation, int option) => option >= workload.Starts[operation] && option < workload.Starts[operation + 1];

    long CheapestThen(ExplanationContext context, int operation)
    {
        var least = long.MaxValue;
        for (var i = workload.Starts[operation]; i < workload.Starts[operation + 1]; i++)
        {
            least = costs[i] < least && !context.IsFalse(PresenceOf(i)) ? costs[i] : least;
        }

        return least;
    }

    bool RuleOut(PropagationContext context, long slack)
    {
        for (var operation = 0; operation < cheapest.Length; operation++)
        {
            for (var i = workload.Starts[operation]; i < workload.Starts[operation + 1]; i++)
            {
                if (costs[i] - cheapest[operation] > slack && !context.InferLazily(!PresenceOf(i), i))
                {
                    return false;
                }
            }
        }

        return true;
    }

    void ReadRoot(PropagationContext context)
    {
        canFilter = ReadSpans(context);
        if (!canFilter)
        {
            return;
        }

        if (context.Max(objective) < tunedFor)
        {
            tunedFor = context.Max(objective);
            weights.Tune(isOpen, spans);
            context.AddWork(LoadWeights.Steps * costs.Length / 4);
        }

        (capacity, widestSpread) = (0, 0);
        for (var machine = 0; machine < spans.Length; machine++)
        {
            capacity += weights[machine] * spans[machine];
        }

        long dearestTotal = 0;
        for (var operation = 0; operation < cheapest.Length; operation++)
        {
            long least = long.MaxValue, most = 0;
            for (var i = workload.Starts[operation]; i < workload.Starts[operation + 1]; i++)
            {
                costs[i] = isOpen[i] ? weights[workload.Options[i].Machine] * workload.Options[i].Length : 0;
                (least, most) = isOpen[i] ? (Math.Min(least, costs[i]), Math.Max(most, costs[i])) : (least, most);
            }

            rootCheapest[operation] = Math.Min(least, most);
            widestSpread = Math.Max(widestSpread, most - rootCheapest[operation]);
            dearestTotal += most;
        }

        canFilter = dearestTotal > capacity;
    }

    /// <returns>False if some machine has no limit in time yet.</returns>
    bool ReadSpans(PropagationContext context)
    {
        Array.Fill(firstStarts, long.MaxValue);
        Array.Clear(spans);
        for (var i = 0; i < isOpen.Length; i++)
        {
            var (interval, machine, length) = workload.Options[i];
            isOpen[i] = !context.IsFalse(interval.Presence);
            firstStarts[machine] =
                isOpen[i] && length > 0 ? Math.Min(firstStarts[machine], context.Min(interval.Start)) : firstStarts[machine];
        }

        for (var i = 0; i < isOpen.Length; i++)
        {
            var (interval, machine, length) = workload.Options[i];
            spans[machine] =
                isOpen[i] && length > 0 ? Math.Max(spans[machine], context.Max(interval.End) - firstStarts[machine]) : spans[machine];
        }

        return spans.Max() <= MaxSpan;
    }
}
