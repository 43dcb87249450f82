using CpEngine.Structure;

namespace CpEngine.Excerpts;

/// <summary>The variables that a move frees: those of the tasks chosen, and those that have to follow them.</summary>
/// <remarks>
/// What follows a task are its alternatives and its span, whatever is tied to it by an equality, and the variables other than times
/// that share a short constraint with it, such as a tardiness or an order Boolean.
/// </remarks>
internal sealed class Selection
{
    /// <summary>A constraint on more variables than this takes none of them along.</summary>
    const int ShortScope = 12;

    /// <summary>Followers of followers are freed too, but no further ones.</summary>
    const int MostHops = 2;

    /// <summary>Nothing more follows one task once this many variables have.</summary>
    const int MostFollowers = 200;

    readonly Incidence incidence;
    readonly Queue<(int Variable, int Hops)> pending = new();

    /// <summary>By variable: 1 plus its position in <see cref="Variables"/>, or 0.</summary>
    readonly int[] positions;

    /// <summary>By presence: the optional variables that it governs.</summary>
    readonly ILookup<int, int> governed;

    /// <summary>By variable: the intervals that cannot stay as they are when it changes.</summary>
    readonly Rows<IntervalVar[]> companions;

    /// <summary>By variable: those that are derived from its task, such as a total of setups.</summary>
    readonly Rows<int> derived;

    public Selection(ModelStructure structure)
    {
        var model = structure.Model;
        (incidence, companions) = (structure.Incidence, Companions(structure));
        derived = Derived(structure);
        (positions, TaskOf) = (new int[model.Variables.Length + 1], new IntervalVar?[model.Variables.Length + 1]);
        governed = model.Variables.Where(v => v.Presence is not null).ToLookup(v => v.Presence!.View.Variable, v => v.Index);
        foreach (var task in model.Intervals)
        {
            TaskOf[task.Start.View.Variable] ??= task;
            TaskOf[task.End.View.Variable] ??= task;
        }
    }

    /// <summary>In the order added.</summary>
    public List<int> Variables { get; } = [];

    /// <summary>By variable: an interval whose start or end it is.</summary>
    public IntervalVar?[] TaskOf { get; }

    /// <summary>The number of variables that came before <see cref="BeginMargin"/>; all, if there is no margin.</summary>
    public int CoreSize { get; private set; }

    bool IsInMargin => Variables.Count >= CoreSize;

    public void Clear()
    {
        Variables.ForEach(variable => positions[variable] = 0);
        Variables.Clear();
        CoreSize = int.MaxValue;
    }

    /// <summary>Tasks added from now on may shift, but keep their presence and their order.</summary>
    public void BeginMargin() => CoreSize = Variables.Count;

    public bool Contains(IntervalVar task) => positions[task.Start.View.Variable] > 0;

    public bool IsInMarginOnly(IntervalVar task) => positions[task.Start.View.Variable] > CoreSize;

    /// <summary>Adds a variable with no followers, other than those that a presence governs.</summary>
    public void AddAlone(int variable)
    {
        Add(variable, MostHops);
        pending.Clear();
    }

    public void Add(IntervalVar task)
    {
        var limit = Variables.Count + MostFollowers;
        AddParts(task, 0);
        while (pending.TryDequeue(out var next))
        {
            if (next.Hops < MostHops)
            {
                Follow(next.Variable, next.Hops, limit);
            }
        }
    }

    static Rows<IntervalVar[]> Companions(ModelStructure structure)
    {
        var entries = new List<(int, IntervalVar[])>();
        foreach (var (task, options) in structure.Choices)
        {
            IntervalVar[] all = [task, .. options];
            Array.ForEach(all, member => Link(member, all));
        }

        foreach (var (whole, parts) in structure.Spans)
        {
            IntervalVar[] cover = [whole];
            Array.ForEach(parts, part => Link(part, cover));
        }

        foreach (var (task, setup) in structure.SetupWorks.SelectMany(work => work.Tasks.Zip(work.Intervals)))
        {
            Link(task, [setup]);
            Link(setup, [task]);
        }

        return new(structure.Model.Variables.Length + 1, entries);

        void Link(IntervalVar task, IntervalVar[] followers)
        {
            entries.Add((task.Start.View.Variable, followers));
            entries.Add((task.Presence.View.Variable, followers));
        }
    }

    static Rows<int> Derived(ModelStructure structure)
    {
        var entries = new List<(int, int)>();
        foreach (var fact in structure.Derived)
        {
            var shared = fact.Variables.Skip(fact.Owners.Length).Take(ShortScope);
            var uses = fact.Owners.Zip(fact.Variables)
                .Concat(fact.Source!.ScopeIntervals.SelectMany(_ => shared, (task, variable) => (task, variable)));
            entries.AddRange(uses.Select(use => (use.Item1.Start.View.Variable, use.Item2.View.Variable)));
        }

        return new(structure.Model.Variables.Length + 1, entries);
    }

    void Follow(int variable, int hops, int limit)
    {
        foreach (var other in derived[variable])
        {
            Add(other, hops);
        }

        var followers = companions[variable];
        for (var i = 0; i < followers.Length && Variables.Count < limit; i++)
        {
            Array.ForEach(followers[i], task => AddParts(task, hops));
        }

        var rules = incidence.RulesOn[variable];
        for (var i = 0; i < rules.Length && Variables.Count < limit; i++)
        {
            var isTie = incidence.IsTie[rules[i]];
            var others = incidence.VariablesOf[rules[i]];
            foreach (var other in isTie || others.Length <= ShortScope ? others : [])
            {
                Add(isTie || TaskOf[other] is null ? other : 0, isTie ? hops : hops + 1);
            }
        }
    }

    void AddParts(IntervalVar task, int hops)
    {
        foreach (var part in (ReadOnlySpan<IntVar>)[task.Presence, task.Start, task.Length, task.End])
        {
            Add(part.View.Variable, hops);
        }
    }

    void Add(int variable, int hops)
    {
        if (variable == 0 || positions[variable] > 0 || (IsInMargin && governed.Contains(variable)))
        {
            return;
        }

        Variables.Add(variable);
        positions[variable] = Variables.Count;
        pending.Enqueue((variable, hops));
        foreach (var optional in governed[variable])
        {
            Add(optional, hops);
        }
    }
}
