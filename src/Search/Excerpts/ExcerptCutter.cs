using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Excerpts;

/// <summary>Fills an excerpt: frees the selected variables, and restates the constraints on them.</summary>
internal sealed class ExcerptCutter(ModelStructure structure, Selection selection, Excerpt excerpt)
{
    /// <summary>The effort of creating a variable or a constraint, and of translating it for the engine.</summary>
    const int WorkPerItem = 200;

    /// <summary>
    /// If rules use the free variables more often than this, and some times each, an excerpt is no small model. That
    /// happens where a model has a rule for each pair of tasks.
    /// </summary>
    const int MostUses = 15_000, UsesPerVariable = 10;

    /// <summary>No variable counts for more, since every move may have to free one such as a makespan.</summary>
    const long UsesOfHub = 1_000;

    readonly Incidence incidence = structure.Incidence;
    readonly List<AddedConstraint> constraints = [];

    /// <summary>Cuts the selection from a solution. Tasks stay within the window, or else about as near to where they are.</summary>
    /// <returns>False if the selection has too many rules, which are then not restated.</returns>
    public bool Cut(long[] values, (long From, long To) window)
    {
        excerpt.Begin(values);
        constraints.Clear();
        foreach (var index in selection.Variables.Order())
        {
            var variable = structure.Model.Variables[index - 1];
            var (min, max) = variable.Values is null && selection.TaskOf[index] is { } task
                ? TimeBounds(variable, task, window)
                : (variable.Min, variable.Max);
            excerpt.Free(variable, min, max);
        }

        var uses = excerpt.Freed.Sum(variable => Math.Min(UsesOfHub, incidence.RulesOn[variable.Index].Length));
        if (uses > MostUses + (UsesPerVariable * excerpt.Freed.Count))
        {
            excerpt.Work += WorkPerItem * excerpt.Freed.Count;
            return false;
        }

        foreach (var rule in OnFreed(incidence.RulesOn).Select(rule => structure.Rules[rule]))
        {
            if (excerpt.Of(rule.Constraint) is var restated && restated != Excerpt.Holds)
            {
                constraints.Add(rule with { Constraint = restated });
            }
        }

        if (selection.CoreSize < selection.Variables.Count)
        {
            KeepOrdersInMargin();
        }

        excerpt.Work += WorkPerItem * (excerpt.Freed.Count + constraints.Count);
        return true;
    }

    /// <summary>The solution that the excerpt was cut from, in its own variables. Call it once all is restated.</summary>
    public Solution Origin()
    {
        var values = new long[excerpt.Model.VariableCount + 1];
        for (var i = 0; i < excerpt.Freed.Count; i++)
        {
            values[i + 1] = excerpt.Pinned.Values[excerpt.Freed[i].Index];
        }

        return new(excerpt.Model, values);
    }

    /// <summary>The excerpt as a model to search, with costs to minimise.</summary>
    public ModelSnapshot ToModel(IEnumerable<Expr> costs) => excerpt.Model.Snapshot() with
    {
        Intervals = [.. excerpt.Intervals],
        Constraints = [.. constraints],
        Objectives = [.. costs.Select(cost => new Objective(cost, isMaximized: false))],
    };

    /// <summary>Writes a solution of the excerpt into the values that it was cut from.</summary>
    public void Paste(Solution solution)
    {
        for (var i = 0; i < excerpt.Freed.Count; i++)
        {
            excerpt.Pinned.Values[excerpt.Freed[i].Index] = solution.Values[i + 1];
        }
    }

    (long Min, long Max) TimeBounds(VariableInfo variable, IntervalVar task, (long From, long To) window)
    {
        var (isStart, length) = (task.Start.Info == variable, task.Length.LowerBound);
        var (from, to) = window;
        if (excerpt.Pinned.IsPresent(task))
        {
            var (start, radius) = (excerpt.Pinned[task.Start], (to - from) / 2);
            (from, to) = start < from || start > to ? (start - radius, start + radius) : window;
            length = excerpt.Pinned[task.Length];
        }

        // A task that could grow has room to do so.
        var time = isStart ? task.Start : task.End;
        var (a, b) = (time.Underlying(from), time.Underlying(isStart ? to : to + length + ((to - from) / 4)));
        return (Math.Clamp(Math.Min(a, b), variable.Min, variable.Max), Math.Clamp(Math.Max(a, b), variable.Min, variable.Max));
    }

    /// <summary>The items of an index by variable that some free variable has, in order.</summary>
    IEnumerable<int> OnFreed(Rows<int> index)
    {
        var items = new List<int>();
        foreach (var variable in excerpt.Freed)
        {
            items.AddRange(index[variable.Index]);
        }

        return items.Distinct().Order();
    }

    void KeepOrdersInMargin()
    {
        var pinned = excerpt.Pinned;
        foreach (var group in OnFreed(incidence.GroupsOn).Where(group => group < incidence.ResourceCount))
        {
            var resource = incidence.Groups[group];
            var tasks = excerpt.Near(resource).Select(task => resource[task])
                .Where(task => (selection.IsInMarginOnly(task) || !selection.Contains(task)) && IsSurelyPresent(task)).ToArray();
            Lanes.Chain(
                [.. Enumerable.Range(0, tasks.Length)],
                Array.ConvertAll(tasks, task => pinned[task.Start]),
                Array.ConvertAll(tasks, task => pinned[task.End]),
                (before, after) => constraints.Add(new(excerpt.Of(tasks[before].End) <= excerpt.Of(tasks[after].Start), null)));
        }

        bool IsSurelyPresent(IntervalVar task) => excerpt.Of(task.Presence).LowerBound == 1;
    }
}
