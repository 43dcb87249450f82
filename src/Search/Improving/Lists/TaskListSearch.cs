namespace CpEngine.Improving;

/// <summary>
/// Searches over the order of single tasks, their modes, presences and waits, and the model's free choices.
/// </summary>
internal sealed class TaskListSearch : ListAnnealing
{
    /// <summary>
    /// The farthest that a task moves along the list, and the percentage of shifts that move a whole job.
    /// </summary>
    const int Reach = 30, JobShare = 25;

    /// <summary>The list is sorted by time after so many refreshes, for each 200 tasks.</summary>
    const int Resort = 5;

    /// <summary>A change of mode that overspends looks at so many others for one that makes up for it.</summary>
    const int MostCompensations = 12;

    readonly ChoiceMoves choices;

    /// <summary>Whether only whole jobs may pass each other, so that the list stays as it is.</summary>
    readonly bool keepsOrder;
    readonly List<int> freed = [], members = [];
    int cursor;

    public TaskListSearch(TaskSystem system, Goal goal, Dice dice)
        : base(system, goal, dice) =>
        (choices, keepsOrder) = (new(system, dice), Array.Exists(system.Machines, machine => machine.SharesOrder));

    public override bool IsCoarse => false;

    int Size => Positions.Length;

    protected override void Load(Plan start)
    {
        Trial.CopyFrom(start);
        Sorter.SortByTime(Trial);
        Rebuild();
        if (Goal.MeritOf(start.Totals).Beats(Goal.MeritOf(Current.Totals)))
        {
            Trial.CopyFrom(start);
            Rebuild();
        }
    }

    /// <summary>Keeps neighbours in the list neighbours in time, unless that would spoil the schedule.</summary>
    protected override void Refresh(long count)
    {
        if (count % (Resort * (1 + (Size / 200))) == 0 && !System.HasCycles && System.Stocks.Length == 0)
        {
            Sorter.SortByTime(Trial);
            Work += Sorter.Work;
            Rebuild();
        }
    }

    protected override void Conclude()
    {
        foreach (var task in freed)
        {
            Placer.Freedoms[task] = Freedom.None;
        }

        freed.Clear();
    }

    protected override void Propose()
    {
        if (choices.Count > 0 && Dice.Next(Size + choices.Count) < choices.Count + (Size / 50))
        {
            choices.Change(Trial);
            (Work, choices.Work) = (Work + (choices.Work / 3), 0);
            Touch(0);
            return;
        }

        cursor = cursor + 1 < Size ? cursor + 1 : 0;
        var task = System.Tasks[Trial.Order[cursor]];
        if (task.Bundle is { } bundle && (Trial.Modes[task.Id] < 0 || Dice.OneIn(8)))
        {
            Toggle(bundle);
            if (Dice.OneIn(2) && Near().Bundle is { } other && other != bundle)
            {
                Toggle(other);
            }
        }
        else if (task.Modes.Length > 1 && Dice.OneIn(2))
        {
            ChangeMode(task);
        }
        else if (task.GainsFromWaiting && Dice.OneIn(2))
        {
            ChangeWait(task);
        }
        else if (!keepsOrder && System.Jobs[task.Job].Length is > 1 and <= 64 && System.Jobs.Length > 2
            && Dice.Next(100) < JobShare)
        {
            ShiftJob(task);
            return;
        }
        else
        {
            Shift(task);
            return;
        }

        if (Dice.OneIn(3))
        {
            Shift(task);
        }
    }

    Activity Near() => System.Tasks[Trial.Order[Math.Clamp(cursor + Dice.Next(Reach) - (Reach / 2), 0, Size - 1)]];

    void Free(Activity task, Freedom freedom)
    {
        freed.Add(task.Id);
        Placer.Freedoms[task.Id] |= freedom;
        Touch(Positions[task.Id]);
    }

    void Toggle(int[] bundle)
    {
        var isAbsent = Trial.Modes[bundle[0]] < 0;
        foreach (var task in bundle.Select(member => System.Tasks[member]))
        {
            SetMode(task, isAbsent ? Dice.Next(task.Modes.Length) : Plan.Absent);
        }
    }

    void ChangeMode(Activity task)
    {
        if (Goal.Limits.Length == 1 && Dice.OneIn(3))
        {
            Free(task, Freedom.Mode);
            return;
        }

        SetMode(task, OtherMode(task));
        var (before, overspent) = (Penalties.Of(Current.Totals, first: 1), Penalties.Of(Projected, first: 1));
        if (overspent <= before && Dice.OneIn(3) && Near() is var next && next != task && Trial.Modes[next.Id] >= 0)
        {
            SetMode(next, OtherMode(next));
            overspent = Penalties.Of(Projected, first: 1);
        }

        for (var tries = 0; tries < MostCompensations && overspent > before; tries++)
        {
            var other = Dice.Of(System.Tasks);
            if (other != task && Trial.Modes[other.Id] >= 0 && OtherMode(other) is var mode && Saves(other, mode) > 0)
            {
                SetMode(other, mode);
                overspent = Penalties.Of(Projected, first: 1);
            }
        }
    }

    /// <summary>By how much a change of mode would lower the penalties.</summary>
    double Saves(Activity task, int mode)
    {
        var (before, (old, now)) =
            (Penalties.Of(Projected, first: 1), (task.Modes[Trial.Modes[task.Id]], task.Modes[mode]));
        Add(old, -1);
        Add(now, 1);
        var after = Penalties.Of(Projected, first: 1);
        Add(now, -1);
        Add(old, 1);
        Work += 4;
        return before - after;

        void Add(Mode charged, int sign)
        {
            foreach (var (account, amount) in charged.Charges)
            {
                Projected[account] += sign * amount;
            }
        }
    }

    int OtherMode(Activity task) => (Trial.Modes[task.Id] + 1 + Dice.Next(task.Modes.Length - 1)) % task.Modes.Length;

    void ChangeWait(Activity task)
    {
        if (Dice.OneIn(task.IsConvex ? 4 : 30))
        {
            Free(task, Freedom.Start);
            return;
        }

        var (start, end) = (Trial.Times[task.Start], Trial.Times[task.End]);
        var stride = Dice.Stride(Math.Max(4, (task.IsConvex ? 2 : 50) * (end - start)));
        Trial.Waits[task.Id] = start + (Dice.OneIn(2) ? stride : -stride);
        Touch(Positions[task.Id]);
        PullForward(task, Trial.Waits[task.Id], depth: 0);
    }

    /// <summary>Shortens the waits of the tasks that would keep one from starting at a time.</summary>
    void PullForward(Activity task, long start, int depth)
    {
        foreach (var lag in depth < 4 && start < Trial.Times[task.Start] ? task.Before : [])
        {
            var source = System.Tasks[lag.Source];
            var excess = Trial.Modes[source.Id] < 0 ? 0 : lag.Bound(
                Trial) - (start + Trial.Times[lag.To] - Trial.Times[task.Start]);
            if (excess > 0)
            {
                Trial.Waits[source.Id] = Math.Min(Trial.Waits[source.Id], Trial.Times[source.Start] - excess);
                Touch(Positions[source.Id]);
                PullForward(source, Trial.Times[source.Start] - excess, depth + 1);
            }
        }
    }

    /// <summary>
    /// Moves the tasks of a job, from the cursor on, by one distance along the list; or else those of a later job.
    /// </summary>
    void ShiftJob(Activity task)
    {
        var distance = (int)Dice.Stride(Math.Max(Reach, Size / 4));
        var isEarlier = Dice.OneIn(2) && cursor + distance < Size;
        var job = System.Jobs[isEarlier ? System.Tasks[Trial.Order[cursor + distance]].Job : task.Job];
        members.Clear();
        foreach (var member in job)
        {
            members.Add(Positions[member]);
        }

        members.Sort();
        for (var (i, limit) = (0, isEarlier ? 0 : Size - 1); i < members.Count; i++)
        {
            var position = members[isEarlier ? i : members.Count - 1 - i];
            var goal = isEarlier ? Math.Max(limit, Math.Min(position, Math.Max(cursor, position - distance)))
                : Math.Min(limit, position < cursor ? position : position + distance);
            if (goal != position && System.Tasks[Trial.Order[position]] is var moved)
            {
                Rotate(Math.Min(goal, position), isEarlier ? position : position + 1, Math.Max(goal, position) + 1);
                Free(moved, Goal.Limits.Length == 1 ? Freedom.Mode : Freedom.None);
            }

            limit = isEarlier ? goal + 1 : goal - 1;
        }
    }

    /// <summary>Moves a task later in the list, or a later one to its place, as far as lags allow.</summary>
    void Shift(Activity task)
    {
        if (keepsOrder || cursor == Size - 1)
        {
            return;
        }

        var far = Math.Min(Size - 1, cursor + (int)Dice.Stride(Reach));
        if (Dice.OneIn(2))
        {
            foreach (var lag in task.After)
            {
                far = Math.Min(far, Positions[lag.Target] - 1);
            }

            if (far > cursor)
            {
                Rotate(cursor, cursor + 1, far + 1);
            }
        }
        else
        {
            var (near, other) = (cursor, System.Tasks[Trial.Order[far]]);
            foreach (var lag in other.Before)
            {
                near = Math.Max(near, Positions[lag.Source] + 1);
            }

            if (far > near)
            {
                Rotate(near, far, far + 1);
                if (other.Modes.Length > 1 && Goal.Limits.Length == 1 && Dice.OneIn(2))
                {
                    Free(other, Freedom.Mode);
                }
            }
        }
    }
}
