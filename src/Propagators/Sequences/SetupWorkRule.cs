using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Propagators;

/// <summary>The setup before each task of a machine is an interval that needs open time.</summary>
/// <remarks>
/// A task and its setup form a block that keeps the machine, from the setup's start to the task's end.
/// </remarks>
internal sealed class SetupWorkRule(Lineup lineup, WorkCalendar calendar, IntervalVar[] intervals)
    : Constraint([.. lineup.Tasks, .. intervals])
{
    public Lineup Lineup => lineup;

    SetupTimes Setups => lineup.Setups!;

    WorkCalendar Calendar => calendar;

    internal static Codec Codec => Codec.Of<SetupWorkRule>(
        "setup-work",
        (writer, rule) =>
        {
            writer.Part(rule.Lineup);
            writer.Part(rule.Calendar);
            writer.List(rule.ScopeIntervals[rule.Lineup.Depot..], writer.Part);
        },
        reader =>
        {
            var (machine, hours) = (reader.Part<Lineup>(), reader.Part<WorkCalendar>());
            var works = machine.ReadForEach<IntervalVar>(reader);
            ModelReader.Require(
                machine.Setups is not null && machine.Tasks.Zip(works).All(
                    pair => pair.First.Start.LowerBound >= 0 && pair.First.Presence.Equals(pair.Second.Presence)),
                "Its setup tasks do not fit its machine.");
            return new(machine, hours, works);
        });

    public override bool IsSatisfiedBy(Solution solution)
    {
        var order = lineup.OrderIn(solution);
        foreach (var (place, task) in order.Index())
        {
            var (start, end) = (solution[intervals[task].Start], solution[intervals[task].End]);
            var (free, work) = place == 0
                ? (0, Setups.First(task))
                : (solution[lineup.Tasks[order[place - 1]].End], Setups.Between(order[place - 1], task));
            var isDone = work == 0
                ? start == end
                : calendar.IsOpenAt(start) && calendar.IsOpenAt(end - 1) && calendar.WorkBetween(start, end) == work;
            if (!isDone || start < free || end > solution[lineup.Tasks[task].Start])
            {
                return false;
            }
        }

        return solution.Satisfies(lineup.Machine) && Enumerable.Range(0, intervals.Length).Except(order).All(
            task => !solution.IsPresent(intervals[task]) || (solution[intervals[task].Length] == 0
                && solution[intervals[task].Start] == solution[lineup.Tasks[task].Start]));
    }

    public override void Post(Setup setup)
    {
        lineup.Post(setup);
        var (tasks, arcs) = (lineup.Views(), Arcs.Of(setup, lineup));
        var takesPart = lineup.TakesPart(setup);
        IntervalView[] blocks = [.. tasks.Select((task, i) => NewBlock(setup, intervals[i], task, takesPart[i]))];
        var works = SetupValues.Post(setup, blocks, takesPart, Setups, arcs);
        Disjunctive.Post(setup, blocks, rules: DisjunctiveRules.All & ~DisjunctiveRules.OrderBooleans);
        var orders = lineup.Orders(setup);
        for (var task = 0; task < tasks.Length; task++)
        {
            setup.AddPrecedence(works[task], intervals[task].Length);
            setup.AddClause(works[task].AtLeast(1), intervals[task].Length.AtMost(0));
            setup.Add(new VariableWork(intervals[task], works[task], calendar));
            for (var before = 0; orders is not null && before < tasks.Length; before++)
            {
                var isBefore = before == task ? Literal.False : setup.And(takesPart[before], orders(before, task));
                using var scope = setup.When(setup.And(isBefore, takesPart[task]));
                setup.AddPrecedence(tasks[before].End, blocks[task].Start);
            }
        }
    }

    public override void Describe(Description description)
    {
        description.Implies(lineup.Machine);
        description.Facts.Add(new SetupWorkFact(lineup.Tasks, Setups, calendar, intervals));
        description.IsComplete = true;
    }

    public override Constraint Restate(Excerpt excerpt) =>
        new SetupWorkRule(lineup.In(excerpt), calendar, Array.ConvertAll(intervals, excerpt.Of));

    static IntervalView NewBlock(Setup setup, IntervalView work, IntervalView task, Literal takesPart)
    {
        var least = setup.Min(task.Length);
        var length =
            setup.NewVariable(least, Math.Max(least, Limits.Clamp(setup.Max(task.End) - setup.Min(work.Start))));
        setup.AddSumAtMost([(work.Start, 1), (length, 1), (task.End, -1)], 0);
        setup.AddSumAtMost([(work.Start, -1), (length, -1), (task.End, 1)], 0);
        setup.AddPrecedence(work.End, task.Start);
        setup.AddPrecedence(work.Start, work.End);
        setup.AddPrecedence(task.Length, length);
        setup.AddClause(takesPart, !task.Presence, length.AtMost(0));
        return new(work.Start, task.End, length, task.Presence);
    }
}
