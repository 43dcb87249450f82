using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.LocalSearch;

/// <summary>Builds the <see cref="ModelNetwork"/> of a model for its first objective.</summary>
internal sealed class NetworkExtractor
{
    readonly ModelStructure structure;
    readonly LinearFacts facts;
    readonly ResourceFact[] resources;
    readonly CostPoints objective;
    readonly TaskFinder finder;
    readonly StopSignal stop;
    readonly List<(int From, Arc To)> arcs;
    readonly HashSet<(int, Arc)> optionArcs = [];
    readonly TaskNetworkBuilder builder = new();

    /// <summary>
    /// Whether every solution of the model fits the network, so that a bound on it is one on the model.
    /// </summary>
    bool isRelaxation;

    NetworkExtractor(ModelStructure structure, ResourceFact[] resources, StopSignal stop)
    {
        (this.structure, facts, this.resources, this.stop) = (structure, structure.Linear, resources, stop);
        objective = new(facts);
        finder = new(structure, resources);
        isRelaxation = finder.IsRelaxation;
        arcs = new(facts.Differences.Count);
    }

    /// <summary>The network, or null if the model has no tasks on resources or its numbers are too large.</summary>
    /// <param name="structure">The model. Without an objective, the network minimises the makespan.</param>
    /// <param name="stop">Ends the work with an exception.</param>
    /// <param name="guide">The solution that the structure commits to, if it is stricter than the model.</param>
    public static ModelNetwork? Extract(ModelStructure structure, StopSignal stop, Solution? guide = null)
    {
        ResourceFact[] resources =
            [.. structure.Resources.Concat(BreakResources.Of(structure, stop)).Where(CanBeShort)];
        return resources.Length == 0 ? null : new NetworkExtractor(structure, resources, stop).Extract(guide);
    }

    static bool CanBeShort(ResourceFact resource) => resource.IsSequence
        || resource.SureUses.Aggregate(Int128.Zero, (total, use) => total + use.Demand)
            > resource.Level.UpperBound + resource.Profile.Min(piece => piece.Value);

    ModelNetwork? Extract(Solution? guide)
    {
        if (!finder.Tasks.Exists(task => !task.IsMilestone))
        {
            return null;
        }

        stop.ThrowIfRaised();
        foreach (var difference in facts.Differences)
        {
            AddArc(difference);
        }

        foreach (var (from, to, gap) in facts.Equalities)
        {
            AddArc(new(from, to, gap));
            AddArc(new(to, from, -gap));
        }

        var terms = objective.Points.Select(term => (Anchor: finder.AnchorOrMilestone(term.Point), term.Weight))
            .Where(term => term.Anchor.Task is not null).ToList();
        SetWindows();
        bool hasCosts = SetOptionCosts(), isSum = hasCosts || terms.Count > 1;
        foreach (var (anchor, weight) in terms)
        {
            var task = anchor.Task!;
            if (isSum)
            {
                (task.Penalties ??= []).Add(new(weight, task.Release));
            }
            else
            {
                task.Tail = anchor.AfterEnd;
            }
        }

        var folder = new MilestoneFolder(finder.Tasks, arcs);
        var tasks = finder.Tasks;
        tasks.RemoveAll(task => folder.Numbers[task.Index] < 0);
        bool isGuided = hasCosts || tasks.Exists(task => task.Penalties is not null || task.Tail > TaskNetwork.Never);
        if (!isGuided)
        {
            tasks.ForEach(task => task.Tail = 0);
        }

        stop.ThrowIfRaised();
        if (Build(tasks, folder.Numbers, isSum && isGuided) is not { } network)
        {
            return null;
        }

        bool givesBound = isRelaxation && guide is null && isGuided && !isSum
            && objective is { IsWhole: true, Points.Count: 1, Flags.Count: 0 } && terms[0].Anchor.FollowsEnd;
        stop.ThrowIfRaised();
        return new(network, new(structure, finder.Anchors.All, tasks, folder) { Guide = guide })
        {
            IsGuided = isGuided,
            IsWhole = isRelaxation && objective.IsWhole && !builder.HasCycles && HasOnlyPlainRules()
                && HasOnlyPlainCosts(),
            CostOfMakespan = givesBound ? (terms[0].Weight, facts.Cost!.Constant) : null,
        };
    }

    bool HasOnlyPlainRules() =>
        structure is { Stocks: [], Calendars: [], SameOrders: [], Derived: [], Residue: [], Spans: [] }
        && !structure.HasOtherFacts && structure.SetupWorks.Count == 0
        && structure.StatedResources.All(resource => resource.Setups is not { } setups || !resource.Tasks
            .Where((task, i) => facts.BoundsOf(task.Start).Min < setups.FirstSetupOf(setups.FamilyOf(i))).Any())
        && facts.Sums.All(sum => sum.Form.Terms.Count < 2 || sum.OnlyTiesAnInterval)
        && Array.TrueForAll(resources, resource => resource.Level.Info is null
            && Array.TrueForAll(resource.Demands ?? [], demand => demand.Info is null))
        && !structure.ElasticIntervals.Where(task => facts.BoundsOf(task.Length) is var (min, max) && min < max)
            .Except(structure.Choices.Select(choice => choice.Task)).Any()
        && !structure.Pairwise.SharesOrders
        && structure.Clauses.All(clause => clause.All(structure.Pairwise.Orders))
        && !Commitments.FreePresences(structure).Any();

    /// <summary>
    /// Whether each maximum in the cost is over times and constants, so that none of its operands is lost.
    /// </summary>
    bool HasOnlyPlainCosts() => (facts.Cost?.Terms ?? []).TrueForAll(term => term.Atom is IntVar
        || NodeWalk.PostOrder(term.Atom, node => node is not IntVar).OfType<FunctionExpr>().All(function =>
            function.Function is Function.Max or Function.OrDefault && Array.TrueForAll(function.Operands, operand =>
                operand is IntVar { IsNegated: false } || LinearForm.Of(operand).Terms is [] or [(_, 1)])));

    void AddArc(Difference difference)
    {
        stop.Poll();
        Anchor from = finder.AnchorOrMilestone(difference.From), to = finder.AnchorOrMilestone(difference.To);
        if (from.Task is null || to.Task is null || from.Task == to.Task)
        {
            return;
        }

        // What binds one option is taken to bind all, and a start whose distance from the end varies is taken at its latest.
        isRelaxation &= from.FollowsEnd && to.FollowsStart;
        var arc = (from.Task.Index, new Arc(to.Task.Index, from.AfterEnd + difference.Gap - to.AfterStart));
        if ((from.Option is null && to.Option is null) || optionArcs.Add(arc))
        {
            arcs.Add(arc);
        }
    }

    void SetWindows()
    {
        for (int point = 1; point < facts.PointCount; point++)
        {
            var anchor = finder.Anchors[point];
            if (anchor.Task is not { } task)
            {
                continue;
            }

            // A bound on the start is one on the end too, but by a length that differs from mode to mode.
            var drafts = anchor.Option is { } option ? [option] : task.Shortest == task.Longest ? null : task.Choices![0];
            if (drafts is null)
            {
                Narrow(task, point, anchor);
            }

            foreach (var each in drafts ?? [])
            {
                Narrow(each, point, anchor with { Option = each });
            }
        }
    }

    void Narrow(Draft draft, int point, Anchor anchor)
    {
        draft.Release = Math.Max(draft.Release, facts.Min[point] - anchor.AfterStart);
        if (facts.Max[point] < TaskNetwork.Forever)
        {
            draft.Deadline = Math.Min(draft.Deadline, facts.Max[point] - anchor.AfterEnd);
        }
    }

    bool SetOptionCosts()
    {
        if (objective.Flags.Count == 0)
        {
            return false;
        }

        bool hasCosts = false;
        foreach (var option in finder.Tasks.SelectMany(task => task.Options))
        {
            if (option.Presence.Info?.Variable is not BoolVar flag || !objective.Flags.TryGetValue(flag, out long weight))
            {
                continue;
            }

            (option.Cost, hasCosts) = (option.Presence.IsNegated ? -weight : weight, true);
        }

        return hasCosts;
    }

    TaskNetwork? Build(List<DraftTask> tasks, int[] numbers, bool isSum)
    {
        var places = Array.ConvertAll(resources, AddResource);
        builder.Reserve(tasks.Count, tasks.Sum(task => task.Modes.Length), finder.Holds.Count, arcs.Count);
        foreach (var task in tasks)
        {
            stop.Poll();
            builder.AddTask(task.Tail);
            foreach (var options in task.Modes)
            {
                AddMode(task, options, places);
            }
        }

        foreach (var (from, (to, delay)) in arcs)
        {
            if (numbers[to] >= 0)
            {
                builder.AddPrecedence(numbers[from], numbers[to], delay);
            }
        }

        foreach (var task in tasks)
        {
            AddPenalties(task, numbers[task.Index]);
        }

        return builder.Build(isSum);
    }

    /// <summary>Returns its number among the network's machines, or among its cumulative resources.</summary>
    (bool IsMachine, int Number) AddResource(ResourceFact resource) => resource.IsMachine
        ? (true, builder.AddMachine(resource.Setups is { } setups ? new(setups) : null))
        : (false, builder.AddResource([.. resource.Profile.Select((piece, i) =>
            new CapacityStep(i == 0 ? 0 : piece.Start, resource.Level.UpperBound + piece.Value))]));

    void AddMode(DraftTask task, DraftOption[] options, (bool IsMachine, int Number)[] places)
    {
        var mode = new Mode(options.Length == 0 ? task.Shortest : options[0].Length, task.Release, task.Deadline);
        foreach (var option in options)
        {
            long release = Math.Max(mode.Release, option.Release), deadline = Math.Min(mode.Deadline, option.Deadline);
            mode = new(mode.Length, release, deadline, mode.Cost + option.Cost);
        }

        // A variable with no lower bound to speak of would put the timetable out of range.
        isRelaxation &= mode.Release >= -Limits.MaxTime;
        builder.AddMode(mode with { Release = Math.Max(mode.Release, -Limits.MaxTime) });
        foreach (var option in options)
        {
            AddHolds(option, mode.Length, places);
        }

        AddHolds(task, mode.Length, places);
    }

    void AddHolds(Draft draft, long length, (bool IsMachine, int Number)[] places)
    {
        for (int next = draft.FirstHold; next != Holds.None;)
        {
            (int index, long share, next) = finder.Holds[next];
            if (length == 0 && !resources[index].IsStrict)
            {
                continue;
            }

            if (places[index].IsMachine)
            {
                builder.AddUse(new(places[index].Number, (int)share));
            }
            else
            {
                builder.AddDemand(new(places[index].Number, share));
            }
        }
    }

    /// <summary>A task has room for one penalty. Each further one goes to a milestone after it.</summary>
    void AddPenalties(DraftTask task, int number)
    {
        if (task.Penalties is null)
        {
            return;
        }

        long release = task.Modes.Min(mode => mode.Aggregate(task.Release, (latest, option) => Math.Max(latest, option.Release)));
        release = Math.Max(release, -Limits.MaxTime);
        foreach (var group in task.Penalties.GroupBy(penalty => Math.Max(penalty.Due, release)))
        {
            var penalty = new Penalty(Limits.Clamp(group.Aggregate(Int128.Zero, (sum, each) => sum + each.Weight)), group.Key);
            if (builder.TrySetPenalty(number, penalty))
            {
                continue;
            }

            int milestone = builder.AddTask(TaskNetwork.Never);
            builder.AddMode(new(0, release));
            builder.AddPrecedence(number, milestone);
            builder.TrySetPenalty(milestone, penalty);
        }
    }
}
