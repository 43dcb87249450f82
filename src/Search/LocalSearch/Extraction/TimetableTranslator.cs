using CpEngine.Structure;

namespace CpEngine.LocalSearch;

/// <summary>Turns timetables into values for a model's variables, and solutions into timetables.</summary>
/// <remarks>It lasts for the whole solve, so it keeps no drafts but of milestones and of tasks with choices.</remarks>
internal sealed class TimetableTranslator
{
    /// <summary>Definitions that rest on later ones are found in further passes, up to this many.</summary>
    const int MostPasses = 4;

    readonly ModelSnapshot model;
    readonly IReadOnlyList<DerivedFact> derived;

    /// <summary>By variable.</summary>
    readonly Place[] places;

    /// <summary>By variable: the presence of the option that it belongs to. Empty if no task has a choice.</summary>
    readonly BoolVar?[] conditions;

    /// <summary>By number in the network: the tasks that have choices. Empty if none has.</summary>
    readonly DraftTask?[] choosers;
    readonly MilestoneFolder folder;

    /// <summary>By number in the network: a point that is always present and tells when the task runs, or 0.</summary>
    readonly int[] witnesses;

    /// <summary>Variables that a linear constraint determines, each after those that it rests on.</summary>
    readonly List<(int Variable, long Weight, LinearForm Form, long Slack)> definitions = [];

    /// <summary>
    /// The variables whose values the facts settle, such as the presences that a network is committed to.
    /// </summary>
    readonly List<(int Variable, long Value)> settled = [];

    public TimetableTranslator(
        ModelStructure structure, Anchor[] anchors, List<DraftTask> tasks, MilestoneFolder folder)
    {
        var facts = structure.Linear;
        (model, this.folder) = (structure.Model, folder);
        derived = structure.Derived;
        (witnesses, places) = (new int[tasks.Count], new Place[model.Variables.Length + 1]);
        var withChoices = tasks.FindAll(task => task.Choices is not null);
        choosers = new DraftTask?[withChoices.Count > 0 ? tasks.Count : 0];
        conditions = new BoolVar?[withChoices.Count > 0 ? places.Length : 0];
        withChoices.ForEach(task => choosers[folder.Numbers[task.Index]] = task);
        var isKnown = new bool[places.Length];
        for (int index = 1; index < isKnown.Length; index++)
        {
            var (variable, anchor) = (model.Variables[index - 1], anchors[index]);
            isKnown[index] = anchor.Task is not null || variable.Min == variable.Max;
            if (anchor.Task is null && facts.Min[index] == facts.Max[index])
            {
                settled.Add((index, facts.Min[index]));
                isKnown[index] = true;
            }

            if (anchor.Task is not null)
            {
                Note(index, anchor);
            }

            HasOtherVariables |= anchor.Task?.IsMilestone ?? variable.Role is not (VariableRole.Presence or VariableRole.Length);
        }

        foreach (var option in withChoices.SelectMany(task => task.Options))
        {
            isKnown[option.Presence.Info?.Index ?? 0] = true;
        }

        foreach (var variable in derived.SelectMany(fact => fact.Variables))
        {
            isKnown[variable.View.Variable] = true;
        }

        List<SumFact> open = [.. facts.Sums.Where(sum => sum.IsEquation), .. facts.Cost?.Floors ?? []];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            open.RemoveAll(linear => TryDefine(linear.Form, linear.Slack, isKnown));
        }

        HasOtherVariables |= derived.Count > 0 || Array.IndexOf(isKnown, false, 1) >= 0;
    }

    /// <summary>A solution whose values stand in for the least ones in <see cref="Complete"/>.</summary>
    public Solution? Guide { get; init; }

    /// <summary>Whether <see cref="Complete"/> has to guess at any variable.</summary>
    public bool HasOtherVariables { get; }

    /// <summary>
    /// The values of the tasks' own variables and of the settled ones, by index. The others are unset.
    /// </summary>
    public long[] TaskValues(TaskNetwork network, Timetable timetable)
    {
        var values = new long[model.Variables.Length + 1];
        values.AsSpan(1).Fill(Assignment.Unset);
        Write(network, timetable, values, withMilestones: false);
        return values;
    }

    /// <summary>Values for all variables: milestones at their earliest, the rest as equations define them or at their least.</summary>
    public long[] Complete(TaskNetwork network, Timetable timetable)
    {
        var values = new long[model.Variables.Length + 1];
        for (int index = 1; index < values.Length; index++)
        {
            if (places[index] is not { IsAnchored: true, IsOption: false })
            {
                values[index] = Guide?.Values[index] ?? model.Variables[index - 1].Min;
            }
        }

        Write(network, timetable, values, withMilestones: true);
        foreach (var fact in derived)
        {
            fact.Write(values);
        }

        var solution = new Solution(model.Model, values);
        foreach (var (variable, weight, form, slack) in definitions)
        {
            Int128 rest = form.Constant + slack;
            foreach (var (atom, factor) in form.Terms)
            {
                rest += Math.BigMul(factor, solution.Evaluate(atom).Number);
            }

            var info = model.Variables[variable - 1];
            values[variable] = Math.Clamp(Limits.Clamp(values[variable] - (rest * weight)), info.Min, info.Max);
        }

        return values;
    }

    /// <summary>Writes the modes and ends of a solution. Tasks that are no variables end as early as their predecessors allow.</summary>
    public void Read(Solution solution, TaskNetwork network, Timetable timetable)
    {
        foreach (int number in network.Order)
        {
            var task = number < choosers.Length ? choosers[number] : null;
            int choice = task is null ? 0 : ModeIn(solution, task);
            var mode = network.Modes[timetable.Mode[number] = network.FirstMode[number] + Math.Max(0, choice)];
            long start = mode.Release;
            foreach (var arc in network.Predecessors[number])
            {
                start = Math.Max(start, timetable.End[arc.Task] + arc.Delay);
            }

            timetable.End[number] = start + mode.Length;

            int point = number < witnesses.Length ? witnesses[number] : 0;
            if (point == 0 && choice >= 0 && task is not null)
            {
                point = task.Modes[choice][0].StartPoint;
            }

            if (point > 0)
            {
                var place = places[point];
                timetable.End[number] = solution.Values[point] - place.Offset + (place.IsAtEnd ? 0 : mode.Length);
            }
        }
    }

    void Note(int variable, Anchor anchor)
    {
        var (number, isMilestone) = (folder.Numbers[anchor.Task!.Index], anchor.Task.IsMilestone);
        places[variable] =
            new(anchor.Offset, number, IsAnchored: true, anchor.IsAtEnd, isMilestone, anchor.Option is not null);
        if (anchor.Option is { } option)
        {
            conditions[variable] = option.Presence;
        }
        else if (!isMilestone)
        {
            witnesses[number] = variable;
        }
    }

    /// <summary>Uses a constraint to define its one unknown variable. Returns whether the constraint is of no further use.</summary>
    bool TryDefine(LinearForm form, long slack, bool[] isKnown)
    {
        var unknown = form.Terms.FindAll(term => term.Atom is IntVar variable && !isKnown[variable.Info!.Index]);
        if (unknown is not [(IntVar { Info.Index: var index }, var weight and (1 or -1))])
        {
            return unknown.Count == 0;
        }

        definitions.Add((index, weight, form, slack));
        return isKnown[index] = true;
    }

    void Write(TaskNetwork network, Timetable timetable, long[] values, bool withMilestones)
    {
        foreach (var (variable, value) in settled)
        {
            values[variable] = value;
        }

        for (int number = 0; number < choosers.Length; number++)
        {
            if (choosers[number] is not { Choices: not null } task)
            {
                continue;
            }

            foreach (var choice in task.Choices)
            {
                Set(choice, 0, values);
            }

            Set(task.Modes[timetable.Mode[number] - network.FirstMode[number]], 1, values);
        }

        var (numbers, reached) = (folder.Numbers, new long[folder.Folded.Count]);
        foreach (var milestone in folder.Folded)
        {
            long time = milestone.Release;
            foreach (var (before, delay) in folder.Predecessors[milestone.Index])
            {
                time = Math.Max(time, TimeOf(numbers[before], isEnd: true) + delay);
            }

            reached[~numbers[milestone.Index]] = time;
        }

        for (int point = 1; point < values.Length; point++)
        {
            var place = places[point];
            if (!place.IsAnchored || (!withMilestones && place.IsMilestone))
            {
                continue;
            }

            if (place.IsOption && conditions[point] is { Info: { } flag } presence
                && presence.Shown(values[flag.Index]) == 0)
            {
                continue;
            }

            values[point] = TimeOf(place.Number, place.IsAtEnd) + place.Offset;
        }

        long TimeOf(int number, bool isEnd) => number < 0 ? reached[~number]
            : isEnd ? timetable.End[number]
            : timetable.Start(network, number);
    }

    static int ModeIn(Solution solution, DraftTask task) =>
        Array.FindIndex(task.Modes, mode => Array.TrueForAll(mode, option => solution.IsTrue(option.Presence)));

    static void Set(DraftOption[] options, int truth, long[] values)
    {
        foreach (var option in options)
        {
            if (option.Presence.Info is { } flag)
            {
                values[flag.Index] = option.Presence.Underlying(truth);
            }
        }
    }

    /// <summary>An <see cref="Anchor"/> that gives its task as in <see cref="MilestoneFolder.Numbers"/>.</summary>
    readonly record struct Place(
        long Offset, int Number, bool IsAnchored, bool IsAtEnd, bool IsMilestone, bool IsOption);
}
