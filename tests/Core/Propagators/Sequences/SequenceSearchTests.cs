namespace CpEngine.Tests.Propagators;

/// <summary>Models that are written with the words for an order come out well, within a little counted work.</summary>
public class SequenceSearchTests
{
    readonly Model model = new();
    readonly Random random = new(1);

    [Fact]
    public void A_setup_cost_is_no_worse_than_grouping_by_family()
    {
        var (families, costs) = (Families(60), Matrix());
        var tasks = Array.ConvertAll(families, _ => model.NewInterval("t", random.Next(1, 20)));
        model.Minimize(model.AddSequence(tasks).SetupCost(families, costs));
        var grouped = Enumerable.Range(1, costs.Length - 1).Sum(family => costs[family - 1][family]);

        Assert.InRange(Solve(new() { TargetValue = grouped }).Objectives[0].Value!.Value, 0, grouped);
    }

    [Fact]
    public void Setups_with_shifts_and_a_crew_get_a_schedule_at_once()
    {
        var (shift, families) = (WorkCalendar.Repeating(1440, [(480, 960)]), Families(40));
        var stages = Enumerable.Range(0, 5)
            .Select(_ => Array.ConvertAll(families, _ => model.NewPausingInterval("t", random.Next(20, 200), shift)))
            .ToArray();
        foreach (var (before, after) in stages.Zip(stages.Skip(1)).SelectMany(pair => pair.First.Zip(pair.Second)))
        {
            model.Add(before.End <= after.Start);
        }

        var setups = SetupTimes.ByMatrix(families, Matrix(), SetupScope.NextTask).WithFirst([9, 8, 7, 6, 5]);
        model.AddNoOverlap([.. stages.SelectMany(tasks => model.AddSequence(tasks, setups).AddSetupTasks(shift))]);
        model.Minimize(Expr.Max(stages[^1].Select(task => task.End)));

        var result = Solve(new() { SolutionLimit = 1 });

        Assert.Equal((SolveStatus.Feasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void Costs_and_rules_on_neighbours_guide_the_search()
    {
        var families = Families(70);
        var machine = model.AddSequence([.. families.Select(_ => model.NewInterval("t", 1))]);
        model.Add(machine.Previous(machine.Tasks[3]) == 9);
        model.Minimize(Expr.Sum(machine.Tasks.Select((task, i) =>
            Expr.Element([.. families.Select(family => family == families[i] ? 0 : 1), 0], machine.Next(task)))));

        // A random order has about 55 changes of family.
        Assert.InRange(Solve(new() { TargetValue = 20 }).Objectives[0].Value!.Value, 4, 20);
    }

    SolveResult Solve(SolveOptions options) => model.Solve(options with { Workers = 1, WorkLimit = 10_000_000 });

    int[] Families(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(5))];

    int[][] Matrix() => [.. Enumerable.Range(0, 5)
        .Select(from => Enumerable.Range(0, 5).Select(to => from == to ? 0 : random.Next(30, 90)).ToArray())];
}
