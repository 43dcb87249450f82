using CpEngine.Extending;

namespace CpEngine.Propagators;

/// <summary>For each task of a machine, the number of tasks before it; −1 if it takes no part.</summary>
internal sealed class PositionRule(Lineup lineup, IntVar[] positions) : Constraint(lineup.Tasks, positions)
{
    public Lineup Lineup => lineup;

    internal static Codec Codec => Codec.Of<PositionRule>(
        "positions",
        (writer, rule) =>
        {
            writer.Part(rule.Lineup);
            writer.List(rule.Operands, writer.Part);
        },
        reader =>
        {
            var machine = reader.Part<Lineup>();
            return new(machine, machine.ReadForEach<IntVar>(reader));
        });

    public override bool IsSatisfiedBy(Solution solution)
    {
        var order = lineup.OrderIn(solution);
        return solution.Satisfies(lineup.Machine)
            && order.Index().All(place => solution[positions[place.Item]] == place.Index)
            && Enumerable.Range(0, lineup.Depot).Except(order).All(task => solution[positions[task]] == -1);
    }

    public override void Post(Setup setup)
    {
        lineup.Post(setup);
        var (tasks, views) = (lineup.Views(), Array.ConvertAll(positions, position => (IntView)position));
        var arcs = Arcs.Of(setup, lineup);
        for (var task = 0; task < tasks.Length; task++)
        {
            var takesPart = lineup.TakesPart(setup)[task];
            setup.AddClause(views[task].AtLeast(-1));
            setup.AddClause(!takesPart, views[task].AtLeast(0));
            setup.AddClause(takesPart, views[task].AtMost(-1));
            for (var before = 0; arcs is not null && before <= tasks.Length; before++)
            {
                var following = before == lineup.Depot ? IntView.Constant(0) : views[before] + 1;
                using var scope = setup.Under(before == task ? Literal.False : arcs[before, task]);
                setup.AddPrecedence(following, views[task]);
                setup.AddPrecedence(views[task], following);
            }
        }

        setup.Add(new PositionCounting(tasks, views));
    }

    public override void Describe(Description description)
    {
        description.Implies(lineup.Machine);
        description.Derived(positions, Compute, lineup.Tasks);
        description.IsComplete = true;
    }

    public override Constraint Restate(Excerpt excerpt) =>
        new PositionRule(lineup.In(excerpt), Array.ConvertAll(positions, excerpt.Of));

    long[] Compute(Func<IntVar, long> read)
    {
        var values = Array.ConvertAll(positions, _ => -1L);
        foreach (var (position, task) in lineup.Order(read).Index())
        {
            values[task] = position;
        }

        return values;
    }
}
