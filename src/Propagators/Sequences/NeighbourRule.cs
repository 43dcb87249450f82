using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Propagators;

/// <summary>For each task of a machine and for its depot, the index of the next node, or of the previous one.</summary>
internal sealed class NeighbourRule(Lineup lineup, IntVar[] neighbours, bool isNext)
    : Constraint(lineup.Tasks, neighbours)
{
    public Lineup Lineup => lineup;

    public bool IsNext => isNext;

    internal static Codec Codec => Codec.Of<NeighbourRule>(
        "neighbours",
        (writer, rule) =>
        {
            writer.Part(rule.Lineup);
            writer.List(rule.Operands, writer.Part);
            writer.Flag(rule.IsNext);
        },
        reader =>
        {
            var machine = reader.Part<Lineup>();
            return new(machine, machine.ReadForEach<IntVar>(reader, more: 1), reader.Flag());
        });

    public override bool IsSatisfiedBy(Solution solution)
    {
        var order = lineup.OrderIn(solution);
        int[] round = [lineup.Depot, .. isNext ? order : order.Reverse(), lineup.Depot];
        return solution.Satisfies(lineup.Machine)
            && round.Zip(round.Skip(1)).All(pair => solution[neighbours[pair.First]] == pair.Second)
            && Enumerable.Range(0, lineup.Depot).Except(order).All(task => solution[neighbours[task]] == task);
    }

    public override void Post(Setup setup)
    {
        lineup.Post(setup);
        var views = Array.ConvertAll(neighbours, neighbour => (IntView)neighbour);
        var tasks = Array.ConvertAll(lineup.Views(), task => isNext ? task.Mirror() : task);
        setup.Add(new ChosenPredecessors(tasks, views));
        if (Arcs.Of(setup, lineup) is { } arcs)
        {
            for (var node = 0; node < views.Length; node++)
            {
                var values = ValueLiterals.OfIndex(setup, views[node], views.Length);
                for (var other = 0; other < views.Length; other++)
                {
                    var arc = isNext ? arcs[node, other] : arcs[other, node];
                    setup.AddClause(!arc, values[other]);
                    setup.AddClause(arc, !values[other]);
                }
            }

            return;
        }

        for (var task = 0; task < tasks.Length; task++)
        {
            var (takesPart, isItself) = (lineup.TakesPart(setup)[task], setup.EqualityLiteral(views[task], task));
            setup.AddClause(takesPart, isItself);
            setup.AddClause(!takesPart, !isItself);
        }

        setup.Add(new KnownPredecessors(setup, tasks, views, (before, _) => before));
    }

    public override void Describe(Description description)
    {
        description.Implies(lineup.Machine);
        description.Facts.Add(new NeighbourFact(lineup.Tasks, neighbours, isNext));
        description.Derived(neighbours, Compute, lineup.Tasks);
        description.IsComplete = true;
    }

    public override Constraint Restate(Excerpt excerpt) =>
        new NeighbourRule(lineup.In(excerpt), Array.ConvertAll(neighbours, excerpt.Of), isNext);

    long[] Compute(Func<IntVar, long> read)
    {
        var values = new long[neighbours.Length];
        foreach (var (node, before) in lineup.Predecessors(read).Index())
        {
            values[isNext ? before : node] = isNext ? node : before;
        }

        return values;
    }
}
