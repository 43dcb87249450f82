namespace CpEngine.Improving;

/// <summary>
/// Builds first plans, one for each priority rule, and remembers how the best of them chose its modes.
/// </summary>
internal sealed class Construction
{
    static readonly double[] Thrifts = [1, 0, 3, 0.3];

    readonly TaskSystem system;
    readonly Goal goal;
    readonly Plan plan, first;
    readonly Placer placer;
    readonly ListSorter sorter;
    readonly IEnumerator<long> steps;
    double thrift = Thrifts[0];

    public Construction(TaskSystem system, Goal goal, Dice dice)
    {
        (this.system, this.goal, plan, first) = (system, goal, new(system), new(system));
        (placer, sorter, Best, BestByJob) =
            (new(system, goal, plan), new(system), new(system, goal), new(system, goal));
        FirstModes.Choose(system, goal, dice, first);
        steps = Steps().GetEnumerator();
    }

    public Record Best { get; }

    /// <summary>The best of the plans whose lists keep each job together.</summary>
    public Record BestByJob { get; }

    public bool IsDone { get; private set; }

    /// <summary>If it is set before the first step, the first plans follow it.</summary>
    public StartOutline? Outline { get; set; }

    /// <summary>Builds one plan, and returns the work that it took.</summary>
    public long Step()
    {
        IsDone = !steps.MoveNext();
        return IsDone ? 0 : steps.Current;
    }

    /// <summary>Lets a placer choose the modes that draw on no budget, and the starts.</summary>
    public void Prepare(Placer target)
    {
        target.Thrift = thrift;
        var firstSum = TaskSystem.AccountOf(system.ObjectiveCount);
        foreach (var task in system.Tasks)
        {
            var isBudgeted = task.Modes.Any(mode => Array.Exists(mode.Charges, charge => charge.Account >= firstSum));
            target.Freedoms[task.Id] = isBudgeted ? Freedom.Start : Freedom.Start | Freedom.Mode;
        }
    }

    IEnumerable<long> Steps()
    {
        Prepare(placer);
        var rules = PriorityRule.For(system);
        foreach (var rule in Outline?.Rules(allowsByTask: rules.Exists(rule => !rule.IsByJob)) ?? [])
        {
            yield return Build(rule, Outline);
            Prepare(placer);
        }

        var bestRule = rules[0];
        foreach (var rule in rules)
        {
            var before = BestByJob.Merit;
            yield return Build(rule);
            if (goal.MeritOf(plan.Totals).Excess > 0 && Array.Exists(system.Tasks, task => task.GainsFromWaiting))
            {
                yield return BuildWithoutWaits(rule);
            }

            bestRule = BestByJob.Merit.Beats(before) ? rule : bestRule;
            foreach (var work in LowerLevels(rule))
            {
                yield return work;
            }
        }

        foreach (var other in Array.Exists(system.Tasks, task => task.Modes.Length > 1) ? Thrifts[1..] : [])
        {
            var before = BestByJob.Merit;
            placer.Thrift = other;
            yield return Build(bestRule);
            thrift = BestByJob.Merit.Beats(before) ? other : thrift;
        }
    }

    /// <summary>Bisects each capacity that is free to choose for the least that the rule can work with.</summary>
    IEnumerable<long> LowerLevels(PriorityRule rule)
    {
        foreach (var (index, choice) in system.Choices.Index().Where(entry => entry.Item.IsLevel).Take(8))
        {
            var kept = goal.MeritOf(plan.Totals);
            for (var (low, high) = (choice.Min, choice.Max); low < high;)
            {
                first.Choices[index] = low + ((high - low) / 2);
                yield return Build(rule);
                var merit = goal.MeritOf(plan.Totals);
                (low, high, kept) =
                    kept.Beats(merit) ? (first.Choices[index] + 1, high, kept) : (low, first.Choices[index], merit);
                first.Choices[index] = high;
            }
        }

        system.Choices.Index().Where(entry => entry.Item.IsLevel).ToList()
            .ForEach(entry => first.Choices[entry.Index] = entry.Item.Max);
    }

    /// <summary>Tasks that each wait for their best time can leave the last ones no room before a deadline.</summary>
    long BuildWithoutWaits(PriorityRule rule)
    {
        Array.ForEach(system.Tasks, task => placer.Freedoms[task.Id] &= ~Freedom.Start);
        var work = Build(rule);
        Prepare(placer);
        return work;
    }

    long Build(PriorityRule rule, StartOutline? outline = null)
    {
        plan.CopyFrom(first);
        outline?.KeepModes(plan, placer);
        rule.Fill(sorter.Keys);
        sorter.Sort(plan, pinnedFirst: true);
        placer.PlaceAll(RejectIfLate);
        Best.Consider(plan);
        if (rule.IsByJob)
        {
            BestByJob.Consider(plan);
        }

        return placer.Board.TakeWork() + sorter.Work;
    }

    /// <summary>Leaves an optional job out as soon as one of its tasks does not fit.</summary>
    void RejectIfLate(int position)
    {
        var (board, task) = (placer.Board, system.Tasks[plan.Order[position]]);
        if (board.Count > position && task.Bundle is { } bundle && plan.Modes[task.Id] is >= 0 and var mode
            && placer.Overruns[task.Id] + task.Modes[mode].Overrun(plan.Times[task.Start], plan.Times[task.End]) > 0)
        {
            board.Truncate(bundle.Min(member => board.Positions[member]));
            Array.ForEach(bundle, member => plan.Modes[member] = Plan.Absent);
        }
    }
}
