using CpEngine.Excerpts;
using CpEngine.Extending;
using CpEngine.Propagators;
using CpEngine.Tests.Searching;

namespace CpEngine.Tests.Excerpts;

public class ExcerptSearchTests
{
    static readonly SolveOptions Alone = new() { Workers = 1, UsesImprover = false };

    [Fact]
    public void It_improves_a_large_shop_with_earliness_costs_without_a_search_of_the_whole()
    {
        var (model, tasks, _) = Shops.Random(jobs: 400, machines: 5, seed: 1);
        var random = new Random(1);
        model.Minimize(Expr.Sum(tasks.Chunk(5).Select(job => Expr.Abs(job[^1].End - random.Next(500, 30_000)))));
        var first = model.Solve(new() { Workers = 1, SolutionLimit = 1 });

        var result = model.Solve(Alone with { WorkLimit = 100_000_000, Start = first.Best });

        Assert.InRange(result.Objectives[0].Value.Value, 0, 0.8 * first.Objectives[0].Value.Value);
        var worked = result.Statistics.Strategies.Where(part => part.Work > 0).ToList();
        Assert.Equal(["excerpt search", "linear search"], worked.Select(part => part.Name));

        // The relaxation gives only its bound at the root.
        Assert.Equal(0, worked[1].Solutions);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void It_improves_a_model_of_choices_sums_and_two_objectives_and_repeats_itself(int workers, bool isDeterministic)
    {
        var options = Alone with { Workers = workers, IsDeterministic = isDeterministic, WorkLimit = 10_000_000 };
        var (model, allRefused) = Orders();
        var (first, second) = (model.Solve(options with { Start = allRefused }), model.Solve(options with { Start = allRefused }));

        Assert.True(SolutionsFromExcerpts(first) > 0);
        Assert.Equal(first.Best.Values, second.Best.Values);
    }

    [Fact]
    public void It_takes_in_absent_tasks_at_the_times_when_they_can_run()
    {
        var model = new Model();
        var pairs = Enumerable.Range(0, 1000).Select(i => (Cheap: Offer(i), Dear: Offer(i))).ToArray();
        model.AddNoOverlap(model.Intervals);
        model.Maximize(Expr.Sum(pairs.Select(pair => pair.Cheap.Presence + (2 * pair.Dear.Presence))));
        var start = new Assignment(model);
        foreach (var (cheap, dear) in pairs)
        {
            start.Place(cheap, cheap.Start.LowerBound);
            start.SetAbsent(dear);
        }

        var result = model.Solve(Alone with { WorkLimit = 20_000_000, Start = start });

        Assert.True(SolutionsFromExcerpts(result) > 0);
        Assert.InRange(result.Objectives[0].Value.Value, 1500, 2000);

        IntervalVar Offer(int slot) => model.NewOptionalInterval($"slot {slot}", 8, 10 * slot, (10 * slot) + 10);
    }

    [Fact]
    public void A_move_that_keeps_all_orders_frees_every_time_and_still_holds_its_origin()
    {
        var model = Shops.Random(jobs: 20, machines: 5, seed: 1).Model;
        var solution = model.Solve(new() { Workers = 1, SolutionLimit = 1 }).Best;
        var (structure, cost) = (model.Snapshot().ReadStructure(new()), new CostTerms(model.Objectives[0]));
        var (excerpt, selection) = (new Excerpt(structure.Model, Arithmetic.Instance), new Selection(structure));
        var chooser = new WindowChooser(structure, selection, new(1));
        var cutter = new ExcerptCutter(structure, selection, excerpt);

        chooser.Follow(solution);
        chooser.Choose(WindowKind.TasksInOrder, 10, cost);
        cutter.Cut([.. solution.Values], chooser.Window);

        Assert.All(model.Intervals, task => Assert.True(excerpt.IsFree(task.Start)));
        Assert.InRange(model.Intervals.Count(task => !selection.IsInMarginOnly(task)), 6, 11);
        Assert.NotNull(Checker.Accept(cutter.ToModel([cost.In(excerpt)]), cutter.Origin().Values));
    }

    [Fact]
    public void A_move_holds_no_more_of_a_large_shop_than_of_a_small_one()
    {
        var (small, large) = (SizeOfMoves(jobs: 40), SizeOfMoves(jobs: 1000));

        Assert.InRange(large, 1, 1.5 * small);
    }

    static int SizeOfMoves(int jobs)
    {
        var model = Shops.Random(jobs, 5, seed: 1).Model;
        var solution = model.Solve(new() { Workers = 1, SolutionLimit = 1 }).Best;
        var (snapshot, total) = (model.Snapshot(), 0);
        var (structure, cost) = (snapshot.ReadStructure(new()), new CostTerms(model.Objectives[0]));
        var (excerpt, selection) = (new Excerpt(snapshot, Arithmetic.Instance), new Selection(structure));
        var chooser = new WindowChooser(structure, selection, new(1));
        var cutter = new ExcerptCutter(structure, selection, excerpt);
        chooser.Follow(solution);
        var local = chooser.Kinds.Except([WindowKind.TasksInOrder]);
        foreach (var kind in Enumerable.Repeat(local, 20).SelectMany(kinds => kinds))
        {
            chooser.Jump();
            chooser.Choose(kind, 12, cost);
            cutter.Cut([.. solution.Values], chooser.Window);
            var part = cutter.ToModel([cost.In(excerpt)]);
            Assert.NotNull(Checker.Accept(part, cutter.Origin().Values));
            total += part.Variables.Length + part.Intervals.Length + part.Constraints.Length;
        }

        return total;
    }

    /// <summary>Orders that may be refused, each on one of two machines, with variables for how far from its due date it ends.</summary>
    static (Model Model, Assignment AllRefused) Orders()
    {
        var (model, random, costs) = (new Model(), new Random(1), new List<Expr>());
        List<IntervalVar>[] machines = [[], []];
        for (var i = 0; i < 600; i++)
        {
            var (isTaken, due, miss) = (model.NewBoolVar($"taken {i}"), 20 + (4 * i), model.NewIntVar($"miss {i}", 0, 20_000));
            var order = model.NewElasticInterval($"order {i}", 1, 9, presence: isTaken);
            Array.ForEach(machines, machine => machine.Add(model.NewOptionalInterval($"option {i}", random.Next(1, 10))));
            model.AddAlternative(order, machines.Select(machine => machine[i]));
            model.Add(miss >= order.End - due);
            model.Add(miss >= due - order.End);
            costs.Add(miss + (30 * !isTaken));
        }

        Array.ForEach(machines, machine => model.AddNoOverlap(machine));
        model.Minimize(Expr.Sum(costs));
        model.ThenMinimize(Expr.Max(model.Intervals.Select(task => task.EndOr(0))));
        return (model, new(model, new long[model.VariableCount + 1]));
    }

    static long SolutionsFromExcerpts(SolveResult result) =>
        result.Statistics.Strategies.Where(strategy => strategy.Name == "excerpt search").Sum(strategy => strategy.Solutions);
}
