using CpEngine.Kernel;
using CpEngine.Structure;

namespace CpEngine.Improving;

/// <summary>Groups a model's intervals into activities and their modes.</summary>
/// <remarks>
/// <list type="number">
/// <item>Intervals that start and end together, under one presence, are one activity.</item>
/// <item>Its modes are the ways to pick one option of each choice on it, and of each choice on those options.</item>
/// <item>Optional intervals of which exactly one is present are such a choice too.</item>
/// </list>
/// </remarks>
internal sealed class ActivityReader
{
    /// <summary>Choices combine into at most this many modes of one task. Further ones are not tried.</summary>
    const int MostModes = 4096;

    readonly LinearFacts facts;
    readonly Dictionary<IntervalVar, List<IntervalVar[][]>> choicesOn = [];
    readonly HashSet<IntervalVar> options = [];

    public ActivityReader(ModelStructure structure)
    {
        (facts, Equal) = (structure.Linear, new(structure.Linear.PointCount));
        foreach (var equality in facts.Equalities.Where(equality => equality.Gap == 0))
        {
            Equal.Join(equality.From, equality.To);
        }

        foreach (var (task, listed) in structure.Choices)
        {
            AddChoice(task, Array.ConvertAll(listed, option => new[] { option }));
        }

        Spans = BareSpans(structure);
        Setups = structure.SetupWorks.SelectMany(fact => fact.Intervals)
            .ToDictionary(setup => setup, setup => new Mode([setup], []) { MostLength = Limits.MaxValue });
        var leftOut = Spans.Select(span => span.Whole).Concat(Setups.Keys).ToHashSet();
        var madeUp = structure.Pairwise.Machines.SelectMany(machine => machine.Tasks);
        List<IntervalVar> all = [.. structure.Model.Intervals.Union(madeUp).Where(task => !leftOut.Contains(task))];
        GuessChoices(all);
        foreach (var group in Together(all.Where(task => !options.Contains(task) && IsPossible(task))))
        {
            StopSignal.PollCurrent();
            var presence = facts.IsTrue(group[0].Presence) ? BoolVar.True : group[0].Presence;
            var task = Add(presence, [.. ModesOf([.. group], depth: 0).Take(MostModes)]);
            foreach (var mode in task.Modes)
            {
                Array.ForEach(mode.Intervals, interval => Owners[interval] = task);
            }
        }
    }

    public List<Activity> Tasks { get; } = [];

    /// <summary>The activity of each interval that can be present.</summary>
    public Dictionary<IntervalVar, Activity> Owners { get; } = [];

    /// <summary>The spans that use nothing themselves. They are no activities.</summary>
    public List<SpanFact> Spans { get; }

    /// <summary>What each setup that is work needs. It is no activity, but is placed with its task.</summary>
    public Dictionary<IntervalVar, Mode> Setups { get; }

    /// <summary>The points that equations give one value.</summary>
    public Ties Equal { get; }

    /// <summary>Whether an interval is one of several options, so that only some modes have it.</summary>
    public bool IsOption(IntervalVar interval) => options.Contains(interval);

    /// <summary>Whether an interval's length is that of one of its options.</summary>
    public bool HasOptions(IntervalVar interval) => choicesOn.ContainsKey(interval);

    /// <summary>The modes in which an interval runs.</summary>
    public IEnumerable<Mode> ModesWith(IntervalVar interval) =>
        Owners.TryGetValue(interval, out var task) ? task.Modes.Where(mode => mode.Intervals.Contains(interval))
        : Setups.TryGetValue(interval, out var setup) ? [setup]
        : [];

    /// <summary>Adds a task of no length, for a time that is no part of an interval.</summary>
    public Activity AddMilestone(BoolVar presence) => Add(presence, [new([], [])]);

    Activity Add(BoolVar presence, Mode[] modes)
    {
        Tasks.Add(new(Tasks.Count, presence) { Modes = modes });
        return Tasks[^1];
    }

    List<SpanFact> BareSpans(ModelStructure structure)
    {
        var busy = structure.Spans.Count == 0 ? [] : structure.StatedResources.SelectMany(resource => resource.Tasks)
            .Concat(structure.Calendars.Select(calendar => calendar.Task)).Concat(options).Concat(choicesOn.Keys)
            .ToHashSet();
        return [.. structure.Spans.Where(span => !busy.Contains(span.Whole) && span.Whole.Length.Info is not null
            && span.Whole.Start is { Info: not null, IsNegated: false })];
    }

    bool IsPossible(IntervalVar interval) => !facts.IsTrue(!interval.Presence);

    (int Root, long Offset) KeyOf(IntVar variable) => variable switch
    {
        { Info.IsBoolean: true } or { IsNegated: true } => (~variable.View.Variable, variable.Offset),
        _ => (Equal[variable.View.Variable], variable.Offset),
    };

    void AddChoice(IntervalVar task, IntervalVar[][] groups)
    {
        choicesOn.TryAdd(task, []);
        choicesOn[task].Add(groups);
        options.UnionWith(groups.SelectMany(group => group));
    }

    /// <summary>Rule 3. An option is all the intervals of one presence, which must start together.</summary>
    void GuessChoices(List<IntervalVar> all)
    {
        if (facts.ExactlyOnes.Count == 0)
        {
            return;
        }

        var byPresence = all.Where(task => task.IsOptional && !options.Contains(task)).ToLookup(task => task.Presence);
        var parents = all.Where(task => !task.IsOptional).GroupBy(task => KeyOf(task.Start))
            .ToDictionary(group => group.Key, group => group.ToList());
        foreach (var flags in facts.ExactlyOnes)
        {
            IntervalVar[][] groups =
                [.. flags.Where(flag => !facts.IsTrue(!flag)).Select(flag => byPresence[flag].ToArray())];
            if (groups.Length == 0 || !Array.TrueForAll(groups, IsOneOption))
            {
                continue;
            }

            var start = KeyOf(groups[0][0].Start);
            var parent = groups.All(group => KeyOf(group[0].Start) == start)
                ? parents.GetValueOrDefault(start)?.Find(task => groups.All(group => CanMatch(task, group[0])))
                : null;
            if (parent is null)
            {
                // A stand-in has constant times, and so no variables to place.
                all.Add(parent = new StandIn(groups[0][0].Model).Interval);
                parents.TryAdd(start, []);
                parents[start].Add(parent);
            }

            AddChoice(parent, groups);
        }

        bool IsOneOption(IntervalVar[] group) => group.Length > 0 && Array.TrueForAll(group, interval =>
            !options.Contains(interval) && KeyOf(interval.Start) == KeyOf(group[0].Start)
            && CanMatch(interval, group[0]));

        bool CanMatch(IntervalVar one, IntervalVar other) => StandIn.Is(one)
            ? choicesOn[one][0].Any(group => CanMatch(group[0], other))
            : one.Length.LowerBound <= other.Length.UpperBound && other.Length.LowerBound <= one.Length.UpperBound;
    }

    /// <summary>Rule 1.</summary>
    List<List<IntervalVar>> Together(IEnumerable<IntervalVar> intervals)
    {
        var groups = new List<List<IntervalVar>>();
        var known = new Dictionary<((int, long) Start, (int, long) Other, BoolVar Presence), List<IntervalVar>>();
        foreach (var interval in intervals)
        {
            var byEnd = (KeyOf(interval.Start), KeyOf(interval.End), interval.Presence);
            var byLength = (byEnd.Item1, KeyOf(interval.Length), interval.Presence);
            if (interval.Start.Info is null
                || !(known.TryGetValue(byEnd, out var group) || known.TryGetValue(byLength, out group)))
            {
                groups.Add(group = new(1));
            }

            group.Add(interval);
            known[byEnd] = group;
            if (interval.Length.Info is not null)
            {
                known[byLength] = group;
            }
        }

        return groups;
    }

    /// <summary>Rule 2. Only modes whose intervals can have one length are kept.</summary>
    IEnumerable<Mode> ModesOf(IntervalVar[] group, int depth)
    {
        var real = Array.Exists(group, StandIn.Is) ? Array.FindAll(group, interval => !StandIn.Is(interval)) : group;
        var own = new Mode(real, depth == 0 ? [] : [group[0].Presence]) { MostLength = Limits.MaxValue };
        foreach (var interval in real)
        {
            var (least, most) = facts.BoundsOf(interval.Length);
            (own.Length, own.MostLength) = (Math.Max(own.Length, least), Math.Min(own.MostLength, most));
        }

        IEnumerable<Mode> modes = [own];
        foreach (var choice in depth > 8 ? [] : group.SelectMany(task => choicesOn.GetValueOrDefault(task) ?? []))
        {
            var forced = Array.Find(choice, option => facts.IsTrue(option[0].Presence));
            Mode[] picks = [.. (forced is null ? choice : [forced]).Where(option => IsPossible(option[0]))
                .SelectMany(option => ModesOf(option, depth + 1)).Take(MostModes)];
            modes = modes.SelectMany(_ => picks, Combined).Where(mode => mode.Length <= mode.MostLength);
        }

        return modes;

        static Mode Combined(Mode one, Mode other) =>
            new([.. one.Intervals, .. other.Intervals], [.. one.Flags, .. other.Flags])
            {
                Length = Math.Max(one.Length, other.Length),
                MostLength = Math.Min(one.MostLength, other.MostLength),
            };
    }

    /// <summary>The parent of options that have none in the model.</summary>
    readonly struct StandIn(Model model)
    {
        static readonly IntVar Nowhere = IntVar.Constant(0);

        public IntervalVar Interval => new(model, "", Nowhere, Nowhere, Nowhere, BoolVar.True);

        public static bool Is(IntervalVar interval) => ReferenceEquals(interval.Start, Nowhere);
    }
}
