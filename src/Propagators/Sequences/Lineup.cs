using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>The tasks of a machine, as a rule on their order sees them. Each such rule implies the machine.</summary>
/// <param name="machine">Holds only if the tasks run one at a time, and neighbours are their setup apart.</param>
/// <param name="tasks">The tasks.</param>
/// <param name="setups">Their setup times.</param>
internal sealed class Lineup(Constraint machine, IntervalVar[] tasks, SetupTimes? setups)
{
    public Constraint Machine => machine;

    public IntervalVar[] Tasks => tasks;

    public SetupTimes? Setups => setups;

    /// <summary>The number of tasks, and so the node that comes before the first and after the last.</summary>
    public int Depot => tasks.Length;

    /// <summary>Turning this off filters a small machine as if it were a large one.</summary>
    public bool MayUsePairs { get; init; } = true;

    internal static Codec Codec => Codec.Of<Lineup>(
        "lineup",
        (writer, lineup) =>
        {
            writer.Part(lineup.Machine);
            writer.Flag(!lineup.MayUsePairs);
        },
        reader =>
        {
            var rule = reader.Part<Constraint>();
            var listed = rule.ScopeIntervals;
            ModelReader.Require(
                rule is NoOverlap or NoOverlapWithSetups && listed.Distinct().Count() == listed.Length,
                "It is no machine with different tasks.");
            return new(rule, listed, (rule as NoOverlapWithSetups)?.Setups) { MayUsePairs = !reader.Flag() };
        });

    public static Lineup Of(IntervalVar[] tasks, SetupTimes? setups, bool mayUsePairs = true)
    {
        Constraint machine = setups is null
            ? new NoOverlap(tasks)
            : new NoOverlapWithSetups(tasks, setups) { MayUsePairs = mayUsePairs };
        return new(machine, tasks, setups) { MayUsePairs = mayUsePairs };
    }

    public IntervalView[] Views() => Array.ConvertAll(tasks, task => (IntervalView)task);

    /// <summary>The tasks that take part, in the order of their starts.</summary>
    public int[] Order(Func<IntVar, long> read)
    {
        int[] order = [.. Enumerable.Range(0, tasks.Length)
            .Where(task => read(tasks[task].Presence) == 1 && read(tasks[task].End) > read(tasks[task].Start))];
        Array.Sort(Array.ConvertAll(order, task => read(tasks[task].Start)), order);
        return order;
    }

    public int[] OrderIn(Solution solution) => Order(variable => solution[variable]);

    /// <summary>By node, the depot too: the node before it. A task that takes no part has itself.</summary>
    public int[] Predecessors(Func<IntVar, long> read)
    {
        var (before, last) = (Enumerable.Range(0, Depot + 1).ToArray(), Depot);
        foreach (var task in Order(read).Append(Depot))
        {
            (before[task], last) = (last, task);
        }

        return before;
    }

    /// <summary>Enforces the machine, unless that is done already.</summary>
    public void Post(Setup setup)
    {
        if (!setup.Posted.Contains(machine))
        {
            setup.Post(machine);
        }
    }

    /// <summary>By task: a literal that is true exactly when it is present and has a length.</summary>
    public Literal[] TakesPart(Setup setup)
    {
        if (!setup.Shared.TryGetValue(this, out var literals))
        {
            setup.Shared[this] = literals = Array.ConvertAll(tasks, task => NewTakesPart(setup, task));
        }

        return (Literal[])literals;
    }

    /// <summary>The machine's literals that put one task before another, if it has them.</summary>
    public Func<int, int, Literal>? Orders(Setup setup) => MayUsePairs ? setup.MachineOrders.Among(Views()) : null;

    /// <summary>The lineup of some of the tasks in an excerpt, all of the free ones among them.</summary>
    public Lineup In(Excerpt excerpt, IReadOnlyList<int> kept) =>
        new(excerpt.Of(machine), [.. kept.Select(task => excerpt.Of(tasks[task]))], setups?.For(kept));

    public Lineup In(Excerpt excerpt) => new(excerpt.Of(machine), Array.ConvertAll(tasks, excerpt.Of), setups);

    /// <summary>Reads a list with an item for each task, and some more.</summary>
    public T[] ReadForEach<T>(ModelReader reader, int more = 0)
        where T : class => reader.List(reader.Part<T>) is var items && items.Length == tasks.Length + more
            ? items
            : throw new InvalidDataException($"It lists {items.Length} items for {tasks.Length} tasks.");

    static Literal NewTakesPart(Setup setup, IntervalView task)
    {
        if (setup.Min(task.Length) > 0 || setup.Max(task.Length) == 0)
        {
            return setup.Min(task.Length) > 0 ? task.Presence : Literal.False;
        }

        using var scope = setup.Always();
        var takesPart = setup.Booleans.NewImplying(task.Presence, Literal.True);
        setup.AddClause(!takesPart, task.Length.AtLeast(1));
        setup.AddClause(takesPart, !task.Presence, task.Length.AtMost(0));
        return takesPart;
    }
}
