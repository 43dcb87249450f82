using System.Runtime.CompilerServices;

namespace CpEngine.Improving;

/// <summary>Annealing on the list from which a <see cref="Placer"/> builds the schedule.</summary>
/// <remarks>
/// A cursor sweeps along the list, and the board holds what lies before it, so a move places only the tasks from its
/// first change on. It ends as soon as (1) all that it changed is placed as before; (2) the makespan is sure to be too
/// long; or (3) it has fallen so far behind the current plan that it is unlikely to catch up.
/// </remarks>
internal abstract class ListAnnealing : Annealing
{
    /// <summary>The weight of the tasks' mean end beside a makespan, which alone has too many plateaus.</summary>
    const double MeanEndWeight = 1;

    /// <summary>Rule 3 allows for this part of the cost still to come, less and less further on.</summary>
    const double Hope = 0.02;

    readonly Plan current;
    readonly Board board;
    readonly double endWeight;
    readonly long[] overruns;

    /// <summary>By position: the cost and the overrun before it, in the current plan and in the trial.</summary>
    readonly (double Cost, long Overrun)[] prefixes, trialPrefixes;

    /// <summary>By cycle of lags: the first position of its tasks.</summary>
    readonly int[] cycleStarts;

    /// <summary>The positions that the move being made has changed.</summary>
    int from, until;

    protected ListAnnealing(TaskSystem system, Goal goal, Dice dice)
        : base(system, goal, dice)
    {
        (System, Goal, Dice, current, Trial) = (system, goal, dice, new(system), new(system));
        (Placer, Sorter) = (new(system, goal, Trial), new(system));
        var count = system.Tasks.Length;
        (board, overruns, Positions, cycleStarts) = (Placer.Board, new long[count], new int[count], new int[count]);
        (prefixes, trialPrefixes) = (new (double, long)[count + 1], new (double, long)[count + 1]);
        endWeight = goal.Makespan is { } makespan ? MeanEndWeight * makespan.Weight / count : 0;
        Projected = new long[system.Accounts.Length];
    }

    protected override Plan Current => current;

    protected TaskSystem System { get; }

    protected Goal Goal { get; }

    protected Dice Dice { get; }

    /// <summary>The current plan, with the changes of the move being made.</summary>
    protected Plan Trial { get; }

    protected Placer Placer { get; }

    protected ListSorter Sorter { get; }

    /// <summary>By task: its position in the current plan.</summary>
    protected int[] Positions { get; }

    /// <summary>The current totals, with what the move's changes of mode add to them.</summary>
    protected long[] Projected { get; }

    /// <summary>Changes the trial near the cursor, and reports each change with <see cref="Touch"/>.</summary>
    protected abstract void Propose();

    /// <summary>Called once a move has been taken or taken back.</summary>
    protected virtual void Conclude()
    {
    }

    /// <summary>Makes the trial the current plan, whatever it costs.</summary>
    protected void Rebuild()
    {
        board.Reset();
        Array.ForEach(System.Tasks, task => Placer.Forget(task.Id));
        for (trialPrefixes[0] = Prefix(); board.Count < Positions.Length; trialPrefixes[board.Count] = Prefix())
        {
            Kernel.StopSignal.PollCurrent();
            Placer.PlaceNext();
        }

        from = 0;
        Keep(Positions.Length);
        Work += board.TakeWork();
    }

    protected void Touch(int position) => (from, until) = (Math.Min(from, position), Math.Max(until, position + 1));

    protected void SetMode(Activity task, int mode)
    {
        Project(task, -1);
        Trial.Modes[task.Id] = mode;
        Project(task, 1);
        Touch(Positions[task.Id]);
    }

    /// <summary>Moves the tasks from one position up to another so that those from a middle one come first.</summary>
    protected void Rotate(int first, int middle, int end)
    {
        var span = Trial.Order.AsSpan(first..end);
        span[..(middle - first)].Reverse();
        span[(middle - first)..].Reverse();
        span.Reverse();
        Touch(first);
        Touch(end - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected sealed override double TryMove(double allowance)
    {
        (from, until) = (int.MaxValue, 0);
        current.Totals.CopyTo(Projected, 0);
        Propose();
        if (from >= until)
        {
            return 0;
        }

        var hasChosen = Trial.Choices.Length > 0 && !Trial.Choices.AsSpan().SequenceEqual(current.Choices);
        Rewind(hasChosen);
        var before = Energy(prefixes[^1]) + Penalties.Of(current.Totals, first: 1);
        var (outcome, reached) = Decode(before + allowance - Penalties.Of(Projected, first: 1), hasChosen);
        var rise = outcome == Outcome.Unchanged ? 0
            : outcome == Outcome.Hopeless ? Rejected
            : Energy(Prefix()) + Penalties.Of(board.Totals, first: 1) - before;
        if (rise <= allowance)
        {
            Keep(reached);
        }
        else
        {
            TakeBack(reached, hasChosen);
        }

        Conclude();
        Work += board.TakeWork() + ((reached - from) / 2);
        return rise <= allowance ? rise : Rejected;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    (double Cost, long Overrun) Prefix() =>
        (Goal.CostOf(board.Totals) + (endWeight * board.Ends), board.Totals[TaskSystem.Overrun]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    double Energy((double Cost, long Overrun) prefix) => prefix.Cost + (Penalties.OfOverrun * prefix.Overrun);

    void Project(Activity task, int sign)
    {
        foreach (var (account, amount) in Trial.Modes[task.Id] < 0 ? [] : task.Modes[Trial.Modes[task.Id]].Charges)
        {
            Projected[account] += sign * amount;
        }
    }

    /// <summary>
    /// Leaves on the board what comes before the first change, and before all that a later task can push.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Rewind(bool hasChosen)
    {
        if (hasChosen)
        {
            from = 0;
            board.Reset();
        }

        for (var position = System.HasCycles ? Positions.Length - 1 : -1; position >= from; position--)
        {
            if (System.Tasks[current.Order[position]] is { Cycle: >= 0 } task)
            {
                from = Math.Min(from, cycleStarts[task.Cycle]);
                Placer.Forget(task.Id);
            }
        }

        for (board.Truncate(from); board.Count < from;)
        {
            Placer.Replay();
        }

        trialPrefixes[from] = Prefix();
    }

    /// <returns>How it ended, and the position up to which the trial may differ from the current plan.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    (Outcome, int Reached) Decode(double threshold, bool differs)
    {
        var (reached, count, times, makespan) = (until, Positions.Length, Trial.Times, Goal.Makespan);
        var slack = threshold - Energy(prefixes[count]);
        var span = Math.Max(until - from, 8);
        var offset = Goal.MakespanOffset;
        while (board.Count < count)
        {
            var (position, task) = (board.Count, System.Tasks[Trial.Order[board.Count]]);
            Placer.PlaceNext();
            reached = Math.Max(reached, position + 1);
            if (board.Count <= position)
            {
                Kernel.StopSignal.PollCurrent();
                from = Math.Min(from, board.Count);
                continue;
            }

            var prefix = trialPrefixes[position + 1] = Prefix();
            differs |= times[task.Start] != current.Times[task.Start] || times[task.End] != current.Times[task.End]
                || Trial.Modes[task.Id] != current.Modes[task.Id] || Placer.Overruns[task.Id] != overruns[task.Id]
                || (System.SetupWidth > 0 && !Trial.SetupsOf(task.Id).SequenceEqual(current.SetupsOf(task.Id)));
            if (position + 1 < until || position + 1 == count)
            {
                continue;
            }

            if (!differs && !System.HasCycles)
            {
                return (Outcome.Unchanged, reached);
            }

            var behind = Energy(prefix) - Energy(prefixes[position + 1]);
            var toCome = Energy(prefixes[count]) - Energy(prefixes[position + 1]);
            if (makespan is not null && Trial.Modes[task.Id] >= 0)
            {
                // The makespan is the last term to be charged, so all of it is still to come.
                var least = ((double)makespan.Weight * (times[task.End] + task.Tail)) + offset;
                behind += Math.Max(0, least - Goal.CostOf(current.Totals));
                toCome = Penalties.OfOverrun * (prefixes[count].Overrun - prefixes[position + 1].Overrun);
                toCome += Goal.CostOf(current.Totals) - offset - ((double)makespan.Weight * System.Origin);
            }

            var hope = (Hope * Math.Abs(toCome) * span / (span + position + 1 - until))
                + (Penalties.OfOverrun * (prefixes[count].Overrun - prefixes[position + 1].Overrun));
            if (behind > slack + hope)
            {
                return (Outcome.Hopeless, reached);
            }
        }

        return (Outcome.Complete, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Keep(int reached)
    {
        for (var position = from; position < reached; position++)
        {
            var task = current.Order[position] = Trial.Order[position];
            Copy(Trial, current, task);
            (Positions[task], overruns[task]) = (position, Placer.Overruns[task]);
            prefixes[position + 1] = trialPrefixes[position + 1];
        }

        prefixes[from] = trialPrefixes[from];
        if (reached == Positions.Length)
        {
            board.Totals.CopyTo(current.Totals, 0);
            Trial.Choices.CopyTo(current.Choices, 0);
        }

        for (var position = System.HasCycles ? Positions.Length - 1 : -1; position >= 0; position--)
        {
            if (System.Tasks[current.Order[position]].Cycle is >= 0 and var cycle)
            {
                cycleStarts[cycle] = position;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void TakeBack(int reached, bool hasChosen)
    {
        board.Truncate(from);
        for (var position = from; position < reached; position++)
        {
            var task = Trial.Order[position] = current.Order[position];
            Copy(current, Trial, task);
            Placer.Overruns[task] = overruns[task];
        }

        if (hasChosen)
        {
            current.Choices.CopyTo(Trial.Choices, 0);
            board.Reset();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Copy(Plan source, Plan target, int task)
    {
        if (System.SetupWidth > 0)
        {
            source.SetupsOf(task).CopyTo(target.SetupsOf(task));
        }

        (target.Modes[task], target.Waits[task]) = (source.Modes[task], source.Waits[task]);
        (target.Times[2 * task], target.Times[(2 * task) + 1]) = (source.Times[2 * task], source.Times[(2 * task) + 1]);
    }

    enum Outcome
    {
        Complete,
        Unchanged,
        Hopeless,
    }
}
