using CpEngine.Structure;

namespace CpEngine.Excerpts;

internal enum WindowKind
{
    /// <summary>Variables reached from one another through constraints.</summary>
    Connected,

    /// <summary>The tasks that start around one time.</summary>
    Tasks,

    /// <summary>The same, with a margin of tasks on both sides that may shift in order.</summary>
    TasksWithMargin,

    /// <summary>
    /// The same, with all other tasks as the margin, so that a gain reaches the end of the schedule at once.
    /// </summary>
    TasksInOrder,

    /// <summary>The tasks of a few resources around one time, while those of the other resources may shift in order.</summary>
    Resources,

    /// <summary>A few tasks around one time, and those that short constraints link them to, such as the rest of their jobs.</summary>
    Linked,
}

/// <summary>Chooses what a move frees, and its stretch of time. After a move that changed something, the next lies beside it.</summary>
internal sealed class WindowChooser(ModelStructure structure, Selection selection, Random random)
{
    /// <summary>A constraint on no more variables than this links their tasks.</summary>
    const int LinkScope = 4;

    /// <summary>In half of the moves, one in this many chosen tasks brings along an absent one from any time.</summary>
    const int TasksPerAbsent = 3;

    /// <summary>With more tasks, one move that restates them all costs several turns.</summary>
    const int MostTasksInOrder = 1000;

    readonly Incidence incidence = structure.Incidence;

    /// <summary>The options of a choice are freed with their task.</summary>
    readonly IntervalVar[] tasks = structure.Choices.Count == 0
        ? structure.Model.Intervals
        : [.. structure.Model.Intervals.Except(structure.Choices.SelectMany(choice => choice.Options))];

    /// <summary>The present tasks in order of start, and their starts. Moves leave both a little out of date.</summary>
    IntervalVar[] present = [];
    long[] starts = [];

    /// <summary>The absent tasks in order of their earliest start, and those starts.</summary>
    IntervalVar[] absent = [];
    long[] releases = [];
    Solution? followed;
    int centre;
    int direction;

    public IEnumerable<WindowKind> Kinds => Enum.GetValues<WindowKind>().Where(kind => kind switch
    {
        WindowKind.Connected => tasks.Length == 0,
        WindowKind.TasksInOrder => tasks.Length is > 0 and <= MostTasksInOrder,
        WindowKind.Resources or WindowKind.Linked => tasks.Length > 0 && incidence.ResourceCount > 2,
        _ => tasks.Length > 0,
    });

    /// <summary>The times within which the tasks of the last choice may move.</summary>
    public (long From, long To) Window { get; private set; }

    public void Follow(Solution solution)
    {
        followed = solution;
        absent = Array.FindAll(tasks, task => !solution.IsPresent(task));
        present = absent.Length == 0 ? [.. tasks] : Array.FindAll(tasks, solution.IsPresent);
        Array.Sort(starts = Array.ConvertAll(present, task => solution[task.Start]), present);
        Array.Sort(releases = Array.ConvertAll(absent, task => task.Start.LowerBound), absent);
    }

    /// <summary>Makes the next choice elsewhere.</summary>
    public void Jump() => direction = 0;

    public void Choose(WindowKind kind, int size, CostTerms cost)
    {
        selection.Clear();
        Window = (-Limits.MaxValue, Limits.MaxValue);
        if (kind == WindowKind.Connected)
        {
            incidence.Walk(size, random).ForEach(selection.AddAlone);
            return;
        }

        if (present.Length == 0)
        {
            AddAbsent(0, absent.Length, size);
            return;
        }

        Advance(size, cost);
        AddAbsent(0, absent.Length, random.Next(2) * size / TasksPerAbsent);
        AddAbsent(FirstReleasedFrom(centre - (size / 2) - 1), FirstReleasedFrom(centre + (size / 2) + 1), size);
        ChooseAroundCentre(kind, size);
    }

    /// <summary>Adds a run of at most <paramref name="count"/> absent tasks, from a random place within a range of them.</summary>
    void AddAbsent(int from, int to, int count)
    {
        for (int i = 0, skip = random.Next(to - from); i < Math.Min(count, to - from); i++)
        {
            selection.Add(absent[from + ((skip + i) % (to - from))]);
        }
    }

    /// <summary>The number of absent tasks that are released before the present task at a place starts.</summary>
    int FirstReleasedFrom(int place) =>
        place < 0 ? 0
        : place >= starts.Length ? absent.Length
        : Array.BinarySearch(releases, starts[place]) is var found && found < 0 ? ~found : found;

    void Advance(int size, CostTerms cost)
    {
        centre += direction * Math.Max(1, size / 2);
        if (direction == 0 || centre < 0 || centre >= present.Length)
        {
            centre = (random.Next(2) == 0 ? CostlyPlace(cost) : null) ?? random.Next(present.Length);
            direction = (2 * random.Next(2)) - 1;
        }
    }

    int? CostlyPlace(CostTerms cost)
    {
        var task = cost.DrawCostly(followed!, random).Select(variable => selection.TaskOf[variable.Index])
            .FirstOrDefault(task => task is not null && followed!.IsPresent(task));
        return task is not null && Array.BinarySearch(starts, followed![task.Start]) is >= 0 and var place ? place : null;
    }

    void ChooseAroundCentre(WindowKind kind, int size)
    {
        var reach = size;
        switch (kind)
        {
            case WindowKind.Tasks:
                Array.ForEach(Around(reach = size / 2), selection.Add);
                break;
            case WindowKind.TasksWithMargin:
                Array.ForEach(Around(size / 2), selection.Add);
                AddMargin(reach = 3 * size / 2);
                break;
            case WindowKind.TasksInOrder:
                Array.ForEach(Around(size / 2), selection.Add);
                AddMargin(reach = present.Length);
                break;
            case WindowKind.Resources:
                AddOnResources(reach);
                AddMargin(reach);
                break;
            default:
                Array.ForEach(Around(1 + (size / 8)), selection.Add);
                AddLinked(size);
                break;
        }

        // The window reaches into the gaps beside it, and at either end of the schedule far beyond.
        var (first, last, span) = (centre - reach - 1 - (size / 4), centre + reach + 1 + (size / 4), starts[^1] - starts[0] + 1);
        Window = (first < 0 ? starts[0] - span : starts[first], last >= starts.Length ? starts[^1] + span : starts[last]);
    }

    /// <summary>The tasks up to <paramref name="reach"/> places before and after the centre.</summary>
    IntervalVar[] Around(int reach) => present[Math.Max(0, centre - reach)..Math.Min(present.Length, centre + reach + 1)];

    void AddMargin(int reach)
    {
        selection.BeginMargin();
        Array.ForEach(Around(reach), selection.Add);
    }

    /// <summary>Adds the tasks that share a resource with one of a few drawn tasks, until half are in.</summary>
    void AddOnResources(int reach)
    {
        var around = Around(reach);
        for (var count = 0; count <= around.Length / 2;)
        {
            var drawn = around[random.Next(around.Length)];
            var resources = ResourcesOf(drawn).ToArray();
            var sharing = Array.FindAll(around, task => task == drawn || ResourcesOf(task).ContainsAny(resources));
            Array.ForEach(sharing, selection.Add);
            count += sharing.Length;
        }
    }

    ReadOnlySpan<int> ResourcesOf(IntervalVar task) => incidence.GroupsOn[task.Start.View.Variable];

    void AddLinked(int size)
    {
        for (var next = 0; next < selection.Variables.Count && size > 0; next++)
        {
            var variable = selection.Variables[next];
            foreach (var rule in selection.TaskOf[variable] is null ? [] : incidence.RulesOn[variable])
            {
                foreach (var other in incidence.VariablesOf[rule] is { Length: <= LinkScope } scope ? scope : [])
                {
                    if (size > 0 && selection.TaskOf[other] is { } task && !selection.Contains(task))
                    {
                        selection.Add(task);
                        size--;
                    }
                }
            }
        }
    }
}
