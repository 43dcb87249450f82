namespace CpEngine.LocalSearch;

/// <summary>
/// Finds the tasks in a model's facts, and anchors points to them. Optional intervals that are no option of a task get no anchor: whether
/// and when they run is left to the engine.
/// </summary>
internal sealed class TaskFinder
{
    /// <summary>A further choice is left to the engine if it would give a task more modes than this.</summary>
    const int MostCombinations = 256;

    readonly ModelFacts facts;
    readonly Rows<Arc> equal;
    readonly Stack<int> unspread = new();

    public TaskFinder(ModelFacts facts)
    {
        this.facts = facts;
        Anchors = new Anchor[facts.PointCount];
        var links = new List<(int, Arc)>();
        foreach (var (from, to, gap) in facts.Equalities)
        {
            links.AddRange((from, new(to, gap)), (to, new(from, -gap)));
        }

        equal = new(facts.PointCount, links);

        foreach (var alternative in facts.Alternatives)
        {
            AddAlternative(alternative);
        }

        if (facts.ExactlyOnes.Count > 0)
        {
            AddWrittenChoices();
        }

        for (int resource = 0; resource < facts.Resources.Count; resource++)
        {
            foreach (var holder in facts.Resources[resource].Holders)
            {
                AddHolder(resource, holder);
            }
        }

        for (int point = 0; facts.Equalities.Count > 0 && point < Anchors.Length; point++)
        {
            if (Anchors[point].Task is not null)
            {
                Spread(point, anyGap: true);
            }
        }
    }

    public List<DraftTask> Tasks { get; } = [];

    /// <summary>For each point, where it lies; with no task if that is unknown.</summary>
    public Anchor[] Anchors { get; }

    /// <summary>Whether every solution of the model fits the tasks, so that a bound on them is a bound on the model.</summary>
    public bool IsRelaxation { get; set; } = true;

    /// <summary>The anchor of a point, which becomes a milestone if it has none and is always present.</summary>
    public Anchor AnchorOrMilestone(int point)
    {
        if (Anchors[point].Task is null && facts.IsAlwaysPresent(point))
        {
            Anchors[point] = new(NewTask(0), 0);
            Spread(point, anyGap: true);
        }

        return Anchors[point];
    }

    public DraftTask NewTask(long length)
    {
        Tasks.Add(new(Tasks.Count, length));
        return Tasks[^1];
    }

    void AddAlternative(Alternative alternative)
    {
        var parent = alternative.Parent;
        var options = alternative.Options.Where(option => !facts.IsTrue(!option.Presence)).ToList();
        if (options.Find(option => facts.IsTrue(option.Presence)) is { } forced)
        {
            options = [forced];
        }

        long shortest = parent.Length.LowerBound, longest = parent.Length.UpperBound;
        options.RemoveAll(option => option.Length.UpperBound < shortest || option.Length.LowerBound > longest);
        if (!facts.IsTrue(parent.Presence) || options.Count == 0 || parent.Start is not { Info: { } start, IsNegated: false })
        {
            return;
        }

        var choice = options.Select(option => new DraftOption(option.Presence, Math.Max(option.Length.LowerBound, shortest)));
        var known = Anchors[start.Index];
        if (known.Task is not null && known != new Anchor(known.Task, -parent.Start.Offset))
        {
            return;
        }

        if (AddChoice(known.Task, [.. choice]) is not { } task)
        {
            return;
        }

        // Two parents that share only their start need not end together.
        IsRelaxation &= known.Task is null
            || (parent.Length.Info is not null && Anchors[parent.End.Info!.Index] == new Anchor(task, 0, true));
        Attach(parent, task, null);
        foreach (var (interval, option) in options.Zip(task.Choices![^1]))
        {
            Attach(interval, task, option);
            IsRelaxation &= interval.Length.Info is null;
        }
    }

    /// <summary>Takes optional intervals of which exactly one is present for the options of one task. That is a guess.</summary>
    void AddWrittenChoices()
    {
        var byPresence = facts.Model.Intervals.Where(interval => interval.IsOptional && interval.Start.Info is not null)
            .ToLookup(interval => interval.Presence);
        var elastic = facts.Model.Intervals.Where(interval => !interval.IsOptional && interval.Length.Info is not null)
            .ToLookup(interval => interval.Start.Info?.Index);
        foreach (var flags in facts.ExactlyOnes)
        {
            var groups = flags.Where(flag => !facts.IsTrue(!flag)).Select(flag => byPresence[flag].ToArray()).ToArray();
            if (groups.Length == 0 || !Array.TrueForAll(groups, RunTogether))
            {
                continue;
            }

            var shared = Partners(groups[0][0]).Where(link => link.Delay == 0).Select(link => link.Task).ToArray();
            var known = shared.Select(point => Anchors[point])
                .FirstOrDefault(anchor => anchor is { Task: not null, Offset: 0, IsAtEnd: false });
            var choice = Array.ConvertAll(groups, group => new DraftOption(group[0].Presence, group[0].Length.LowerBound));
            if (AddChoice(known.Task, choice) is not { } task)
            {
                continue;
            }

            IsRelaxation = false;
            foreach (var (group, option) in groups.Zip(choice))
            {
                Array.ForEach(group, interval => Attach(interval, task, option));
                foreach (var (point, gap) in group.SelectMany(Partners))
                {
                    if (gap == 0 || gap == option.Length)
                    {
                        Attach(point, new(task, 0, IsAtEnd: gap != 0));
                    }
                }
            }

            foreach (var parent in shared.SelectMany(point => elastic[point]))
            {
                Attach(parent, task, null);
            }
        }
    }

    /// <summary>The points that are always present, and lie a fixed time after an interval's start when it is.</summary>
    IEnumerable<Arc> Partners(IntervalVar interval) =>
        equal[interval.Start.Info!.Index].ToArray().Where(link => facts.IsAlwaysPresent(link.Task));

    bool RunTogether(IntervalVar[] group) => group.Length > 0 && Array.TrueForAll(group, interval =>
        Anchors[interval.Start.Info!.Index].Task is null && interval.Length.LowerBound == group[0].Length.LowerBound
        && (interval == group[0] || Partners(interval).Intersect(Partners(group[0])).Any()));

    DraftTask? AddChoice(DraftTask? task, DraftOption[] choice)
    {
        DraftOption[][] earlier = task?.Modes ?? [[]];
        if (task is not null && (long)earlier.Length * choice.Length > MostCombinations)
        {
            return null;
        }

        DraftOption[][] modes = [.. earlier.SelectMany(mode => choice
            .Where(option => mode.Length == 0 || option.Length == mode[0].Length).Select(option => (DraftOption[])[.. mode, option]))];
        if (modes.Length == 0)
        {
            return null;
        }

        task ??= NewTask(0);
        (task.Choices ??= []).Add(choice);
        (task.Modes, task.Shortest, task.Longest) = (modes, modes.Min(mode => mode[0].Length), modes.Max(mode => mode[0].Length));
        return task;
    }

    void Attach(IntervalVar interval, DraftTask task, DraftOption? option)
    {
        option?.StartPoint = interval.Start.Info?.Index ?? 0;
        if (interval.Start is { Info: { } start, IsNegated: false })
        {
            Attach(start.Index, new(task, -interval.Start.Offset, false, option));
        }

        if (interval.Length.Info is not null)
        {
            Attach(interval.End.Info!.Index, new(task, -interval.End.Offset, true, option));
        }
    }

    void Attach(int point, Anchor anchor)
    {
        if (Anchors[point].Task is null)
        {
            Anchors[point] = anchor;
        }
    }

    void AddHolder(int resource, Holder holder)
    {
        if (holder.Point < 0 || (holder.Length == 0 && !facts.Resources[resource].IsStrict && Anchors[holder.Point].Task?.Choices is null))
        {
            return;
        }

        if (Anchors[holder.Point].Task is null)
        {
            if (!facts.IsAlwaysPresent(holder.Point))
            {
                return;
            }

            Anchors[holder.Point] = new(NewTask(holder.Length), -holder.Offset);

            // Intervals that start together are one task. Those that follow each other without a wait are not.
            Spread(holder.Point, anyGap: false);
        }

        var (task, offset, isAtEnd, option) = Anchors[holder.Point];
        if (isAtEnd || offset + holder.Offset != 0)
        {
            return;
        }

        if (task!.Choices is null)
        {
            IsRelaxation &= holder.Length == task.Shortest;
            task.Shortest = task.Longest = Math.Max(task.Longest, holder.Length);
        }
        else
        {
            IsRelaxation &= holder.Length >= (option?.Length ?? task.Longest)
                || (holder.End >= 0 && Anchors[holder.End] == new Anchor(task, 0, true));
        }

        var draft = (Draft?)option ?? task;
        (draft.Holds ??= new(1)).Add((resource, holder.Share));
    }

    /// <summary>Anchors the points that equations tie to this one.</summary>
    void Spread(int point, bool anyGap)
    {
        if (Anchors[point].Option is not null)
        {
            return;
        }

        for (unspread.Push(point); unspread.TryPop(out int from);)
        {
            foreach (var (to, gap) in equal[from])
            {
                if (Anchors[to].Task is not null || !facts.IsAlwaysPresent(to) || (gap != 0 && !anyGap))
                {
                    continue;
                }

                Anchors[to] = Anchors[from] with { Offset = Anchors[from].Offset + gap };
                unspread.Push(to);
            }
        }
    }
}
