using CpEngine.Extending;
using CpEngine.Structure;

namespace CpEngine.Propagators;

/// <summary>A total is the sum of a cost from each task of a machine to the next, and of one for the first.</summary>
internal sealed class SetupCostRule(Lineup lineup, SetupTimes costs, IntVar total) : Constraint(lineup.Tasks, total)
{
    public Lineup Lineup => lineup;

    public SetupTimes Costs => costs;

    internal static Codec Codec => Codec.Of<SetupCostRule>(
        "setup-cost",
        (writer, rule) => Array.ForEach<object>([rule.Lineup, rule.Costs, rule.Operands[0]], writer.Part),
        reader =>
        {
            var (machine, table) = (reader.Part<Lineup>(), reader.Part<SetupTimes>());
            ModelReader.Require(
                table.TaskCount == machine.Depot
                    && (double)table.LongestWithFirst * machine.Depot <= Limits.MaxValue / 4,
                "Its costs are for other tasks, or too large.");
            return new(machine, table, reader.Part<IntVar>());
        });

    public override bool IsSatisfiedBy(Solution solution) =>
        solution.Satisfies(lineup.Machine) && solution[total] == CostOf(lineup.OrderIn(solution));

    public override void Post(Setup setup)
    {
        lineup.Post(setup);
        var tasks = lineup.Views();
        var arcs = Arcs.Of(setup, lineup);
        var takesPart = lineup.TakesPart(setup);
        var values = SetupValues.Post(setup, tasks, takesPart, costs, arcs);
        setup.AddSumAtMost([(total, -1), .. values.Select(value => (value, 1L))], 0);
        setup.AddSumAtMost([(total, 1), .. values.Select(value => (value, -1L))], 0);
        FamilyEntries.Post(setup, takesPart, costs, total);
        if (arcs is not null)
        {
            setup.Add(new CheapestArcs(setup, arcs, costs, total));
        }
    }

    public override void Describe(Description description)
    {
        long[]? firstCosts = costs.HasFirst ? [.. lineup.Tasks.Select((_, task) => costs.First(task))] : null;
        description.Implies(lineup.Machine);
        description.Facts.Add(new SetupCostFact(lineup.Tasks, costs, firstCosts, total));
        description.Derived([total], read => [CostOf(lineup.Order(read))]);
        description.IsComplete = true;
    }

    /// <summary>What the tasks that are left out add to the cost is a constant.</summary>
    public override Constraint Restate(Excerpt excerpt)
    {
        if (!excerpt.IsMet(this))
        {
            return new SetupCostRule(lineup.In(excerpt), costs, excerpt.Of(total));
        }

        var order = lineup.OrderIn(excerpt.Pinned);
        var kept = Vicinity.Of(excerpt, lineup.Tasks, order, lineup.Setups?.Longest() ?? 0);
        var rest = CostOf(order) - CostOf([.. order.Intersect(kept)]);
        return new SetupCostRule(lineup.In(excerpt, kept), costs.For(kept), excerpt.Of(total) - rest);
    }

    long CostOf(int[] order) =>
        order.Select((task, place) => place == 0 ? costs.First(task) : costs.Between(order[place - 1], task)).Sum();
}
