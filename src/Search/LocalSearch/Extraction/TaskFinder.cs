using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.LocalSearch;

/// <summary>Finds the tasks in a model's structure, and anchors its points to them.</summary>
/// <remarks>
/// The rules apply in this order, and a point belongs to the first task that claims it.
/// <list type="number">
/// <item>A choice whose task is present is a task with modes. Several choices on one start combine.</item>
/// <item>So are optional intervals of which exactly one is present. That is a guess.</item>
/// <item>Any other present interval on a resource is a task. Those that start together are one.</item>
/// <item>A point that an equation ties to a task's point moves with that task.</item>
/// <item>Any other present point is a milestone, once a precedence or the cost asks for it.</item>
/// </list>
/// Other optional intervals get no anchor: whether and when they run is left to the engine.
/// </remarks>
internal sealed class TaskFinder
{
    readonly LinearFacts facts;

    public TaskFinder(ModelStructure structure, ResourceFact[] resources)
    {
        (facts, Anchors) = (structure.Linear, new(structure.Linear));
        Tasks = new(structure.Model.Intervals.Length + 1);
        foreach (var choice in structure.Choices)
        {
            AddChoice(choice);
        }

        GuessChoices(structure.Model.Intervals);
        var uses = UsesByStart(resources);
        Holds = new(uses.Length);
        AddUsers(uses, resources);
        for (int point = 0; facts.Equalities.Count > 0 && point < facts.PointCount; point++)
        {
            Anchors.Spread(point, anyGap: true); // Rule 4.
        }
    }

    public List<DraftTask> Tasks { get; }

    public Holds Holds { get; }

    public AnchorTable Anchors { get; }

    /// <summary>
    /// Whether every solution of the model fits the tasks, so that a bound on them is one on the model.
    /// </summary>
    public bool IsRelaxation { get; private set; } = true;

    /// <summary>Rule 5. The anchor has no task if the point may be absent.</summary>
    public Anchor AnchorOrMilestone(int point)
    {
        if (Anchors[point].Task is null && facts.IsAlwaysPresent(point))
        {
            Anchors.Attach(point, new(NewTask(0), 0));
            Anchors.Spread(point, anyGap: true);
        }

        return Anchors[point];
    }

    DraftTask NewTask(long length)
    {
        Tasks.Add(new(Tasks.Count, length));
        return Tasks[^1];
    }

    /// <summary>
    /// The given task with one more choice, or a new one with only that; null if the choice does not fit.
    /// </summary>
    DraftTask? WithChoice(DraftTask? task, DraftOption[] options) =>
        task is not null && !task.CanCombine(options) ? null : (task ?? NewTask(0)).Combine(options);

    /// <summary>Rule 1.</summary>
    void AddChoice(ChoiceFact choice)
    {
        var (parent, intervals) = (choice.Task, PossibleOptions(choice));
        if (!facts.IsTrue(parent.Presence) || intervals.Count == 0
            || AnchorTable.PointOf(parent.Start) is not { } start)
        {
            return;
        }

        var earlier = Anchors[start].Task;
        bool startsWithEarlier = earlier is null || Anchors[start] == new Anchor(earlier, -parent.Start.Offset);
        DraftOption[] options = [.. intervals.Select(option =>
            new DraftOption(option.Presence, Math.Max(option.Length.LowerBound, parent.Length.LowerBound)))];
        if (!startsWithEarlier || WithChoice(earlier, options) is not { } task)
        {
            return;
        }

        // Two parents that share only their start need not end together, and an option of variable length may be
        // longer.
        IsRelaxation &= earlier is null || Anchors.EndsWith(parent, task);
        IsRelaxation &= intervals.TrueForAll(option => option.Length.Info is null);
        Anchors.Attach(parent, task);
        foreach (var (interval, option) in intervals.Zip(options))
        {
            Anchors.Attach(interval, task, option);
        }
    }

    /// <summary>The options that neither a settled presence nor the length of the task rules out.</summary>
    List<IntervalVar> PossibleOptions(ChoiceFact choice)
    {
        var (length, forced) =
            (choice.Task.Length, Array.Find(choice.Options, option => facts.IsTrue(option.Presence)));
        return [.. (forced is null ? choice.Options : [forced]).Where(option => !facts.IsTrue(!option.Presence)
            && option.Length.UpperBound >= length.LowerBound && option.Length.LowerBound <= length.UpperBound)];
    }

    /// <summary>
    /// Rule 2. The intervals that share a presence are one option, such as a machine and its operator.
    /// </summary>
    void GuessChoices(IntervalVar[] intervals)
    {
        if (facts.ExactlyOnes.Count == 0)
        {
            return;
        }

        var byPresence = intervals.Where(task => task is { IsOptional: true, Start.Info: not null })
            .ToLookup(task => task.Presence);
        var parents = intervals.Where(task => task is { IsOptional: false, Length.Info: not null })
            .ToLookup(task => task.Start.Info?.Index);
        foreach (var flags in facts.ExactlyOnes)
        {
            IntervalVar[][] groups =
                [.. flags.Where(flag => !facts.IsTrue(!flag)).Select(flag => byPresence[flag].ToArray())];
            if (groups.Length > 0 && Array.TrueForAll(groups, IsOneOption))
            {
                GuessChoice(groups, parents);
            }
        }
    }

    /// <summary>Whether intervals are unclaimed, equally long, and tied to a common point.</summary>
    bool IsOneOption(IntervalVar[] group) => group is [var first, ..] && Array.TrueForAll(group, interval =>
        Anchors[interval.Start.Info!.Index].Task is null && interval.Length.LowerBound == first.Length.LowerBound
        && (interval == first || Anchors.TiedToStart(interval).Intersect(Anchors.TiedToStart(first)).Any()));

    void GuessChoice(IntervalVar[][] groups, ILookup<int?, IntervalVar> parentsByStart)
    {
        int[] starts = [.. Anchors.TiedToStart(groups[0][0]).Where(link => link.Gap == 0).Select(link => link.Point)];
        var earlier = starts.Select(point => Anchors[point])
            .FirstOrDefault(anchor => anchor is { Task: not null, Offset: 0, IsAtEnd: false }).Task;
        var options = Array.ConvertAll(groups, group => new DraftOption(group[0].Presence, group[0].Length.LowerBound));
        if (WithChoice(earlier, options) is not { } task)
        {
            return;
        }

        // Nothing says that the options share their times.
        IsRelaxation = false;
        foreach (var (group, option) in groups.Zip(options))
        {
            Array.ForEach(group, interval => Anchors.Attach(interval, task, option));
            var ties = group.SelectMany(Anchors.TiedToStart);
            foreach (var (point, gap) in ties.Where(tie => tie.Gap == 0 || tie.Gap == option.Length))
            {
                Anchors.Attach(point, new(task, 0, IsAtEnd: gap != 0));
            }
        }

        foreach (var parent in starts.SelectMany(point => parentsByStart[point]))
        {
            Anchors.Attach(parent, task);
        }
    }

    /// <summary>
    /// Tasks get their numbers in the order in which the model made them. In a large model, the steps of a job then lie
    /// side by side in every array, where numbering by resource would make each step a cache miss.
    /// </summary>
    Use[] UsesByStart(ResourceFact[] resources)
    {
        var (starts, next) = (new int[resources.Sum(resource => resource.Tasks.Length)], new int[facts.PointCount + 1]);
        int count = 0;
        foreach (var resource in resources)
        {
            StopSignal.PollCurrent();
            foreach (var task in resource.Tasks)
            {
                starts[count++] = task.Start.Index;
            }
        }

        foreach (int start in starts)
        {
            next[start + 1]++;
        }

        for (int point = 1; point < next.Length; point++)
        {
            next[point] += next[point - 1];
        }

        var uses = new Use[count];
        for (int resource = 0, i = 0; resource < resources.Length; resource++)
        {
            for (int position = 0; position < resources[resource].Tasks.Length; position++)
            {
                uses[next[starts[i++]]++] = new(resource, position);
            }
        }

        return uses;
    }

    /// <summary>Rule 3.</summary>
    void AddUsers(Use[] uses, ResourceFact[] resources)
    {
        bool[] isMachine = Array.ConvertAll(resources, resource => resource.IsMachine);
        foreach (var (index, position) in uses)
        {
            StopSignal.PollCurrent();
            var resource = resources[index];
            long demand = resource.DemandOf(position).LowerBound;
            if (demand > 0 && HolderFor(resource.Tasks[position], resource.IsStrict) is { } holder)
            {
                Holds.Add(holder, index, isMachine[index] ? resource.Setups?.FamilyOf(position) ?? 0 : demand);
            }
        }
    }

    /// <summary>
    /// The task or the option that runs when an interval does, made if need be; null if there can be none.
    /// </summary>
    Draft? HolderFor(IntervalVar interval, bool isStrict)
    {
        long length = facts.BoundsOf(interval.Length).Min;
        bool occupies = length > 0 || isStrict;
        if (interval.Start is { Info: null, Offset: var date })
        {
            return occupies ? NewTask(length).PinTo(date) : null;
        }

        if (AnchorTable.PointOf(interval.Start) is not { } start)
        {
            return null;
        }

        if (Anchors[start].Task is null && occupies && facts.IsAlwaysPresent(start))
        {
            // Intervals that follow each other without a wait are not one task, so gaps wait for rule 4.
            Anchors.Attach(start, new(NewTask(length), -interval.Start.Offset));
            Anchors.Spread(start, anyGap: false);
        }

        var (task, offset, isAtEnd, option) = Anchors[start];
        if (task is null || isAtEnd || offset + interval.Start.Offset != 0 || (!occupies && task.Choices is null))
        {
            return null;
        }

        // A task holds all of its resources for all of its length, which may be longer than this interval.
        if (task.Choices is null)
        {
            IsRelaxation &= length == task.Shortest;
            task.Shortest = task.Longest = Math.Max(task.Longest, length);
            return task;
        }

        IsRelaxation &= length >= (option?.Length ?? task.Longest) || Anchors.EndsWith(interval, task);
        return (Draft?)option ?? task;
    }

    /// <summary>A resource, and a position among its tasks.</summary>
    readonly record struct Use(int Resource, int Position);
}
