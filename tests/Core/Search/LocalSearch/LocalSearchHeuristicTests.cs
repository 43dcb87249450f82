namespace CpEngine.Tests.Search.LocalSearch;

public class LocalSearchHeuristicTests
{
    [Fact]
    public void A_large_shop_is_proved_without_the_engine()
    {
        var model = ShopModels.JobShop(RandomNetworks.RandomJobs(1, jobs: 500, machines: 10), Wording.MakespanVariable).Model;
        var result = model.Solve(new() { Workers = 1, WorkLimit = 50_000_000 });
        Assert.Equal((SolveStatus.Optimal, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void An_unknown_side_constraint_does_not_switch_it_off()
    {
        var (model, jobs) = ShopModels.JobShop(RandomNetworks.RandomJobs(2, jobs: 12, machines: 8), Wording.Intervals);
        model.Add(jobs[0][3].Start + jobs[1][2].Start >= 700);
        model.Add(jobs[2][1].Start <= jobs[2][0].End + 20);
        var sources = new Sources();
        var result = model.Solve(new() { Workers = 1, WorkLimit = 5_000_000, Progress = sources });
        Assert.Empty(model.Check(result.Best));
        Assert.Contains("local search", sources.OfSolutions);
    }

    [Fact]
    public void Optional_orders_that_all_fit_are_in_the_first_schedule()
    {
        var model = new Model();
        var orders = Enumerable.Range(0, 30).Select(i => model.NewOptionalInterval($"order {i}", 1 + (i % 5))).ToArray();
        model.AddNoOverlap([model.NewInterval("service", 4), .. orders]);
        model.Minimize(Expr.Sum(orders.Select(order => order.EndOr(0) + (1000 * !order.Presence))));
        var result = model.Solve(new() { Workers = 1, SolutionLimit = 1 });
        Assert.All(orders, order => Assert.True(result.Best!.IsPresent(order)));
    }

    [Theory]
    [InlineData("distance")]
    [InlineData("maxima")]
    [InlineData("variable")]
    public void Tasks_that_can_all_be_just_in_time_are_so_in_the_first_schedule(string wording)
    {
        var model = new Model();
        var tasks = Enumerable.Range(0, 300).Select(i => model.NewInterval($"t{i}", 3 + (i % 5))).ToArray();
        model.AddNoOverlap(tasks);
        model.Minimize(Expr.Sum(tasks.Select((task, i) => Miss(task.End, due: 10 * (i + 1)))));
        Assert.Equal(0, model.Solve(new() { Workers = 1, SolutionLimit = 1 }).Objectives[0].Value);

        Expr Miss(IntVar end, long due)
        {
            if (wording != "variable")
            {
                return wording == "distance" ? Expr.Abs(due - end) : Expr.Max(0, due - end) + (2 * Expr.Max(0, end - due));
            }

            var miss = model.NewIntVar("miss", 0, 10_000);
            model.Add((miss >= due - end) & (miss >= end - due));
            return miss;
        }
    }

    [Fact]
    public void A_shop_that_closes_at_night_gets_its_first_schedule_without_the_engine()
    {
        var model = ShopModels.JobShop(RandomNetworks.RandomJobs(3, jobs: 50, machines: 10), Wording.Intervals).Model;
        model.AddNoCrossingBreaks(model.Intervals, WorkCalendar.Repeating(600, [(0, 480)]));
        var result = model.Solve(new() { Workers = 1, SolutionLimit = 1 });
        Assert.Equal((SolveStatus.Feasible, 0), (result.Status, result.Statistics.Decisions));
    }

    /// <summary>A solve with a search of the user's runs no heuristics, and so is the reference.</summary>
    [Fact]
    public void No_bound_passes_the_optimum_of_a_random_model()
    {
        int bounds = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var model = RandomModels.Draw(new(seed));
            var reference = model.Solve(new() { Search = CpEngine.Search.Sequence() });
            var result = model.Solve(new() { Workers = 1, Seed = seed });
            Assert.Equal((seed, reference.Status), (seed, result.Status));
            if (reference.Best is not { } best)
            {
                continue;
            }

            var goal = model.Objectives[0];
            Assert.Equal(model.Objectives.Select(o => best[o.Expression]), model.Objectives.Select(o => result.Best![o.Expression]));
            if (ExtractionTests.Extract(model)?.CostBound() is not { } bound)
            {
                continue;
            }

            Assert.True(bound <= goal.Orient(best[goal.Expression]), $"The bound for seed {seed} is false.");
            bounds++;
        }

        Assert.InRange(bounds, 30, 300);
    }

    sealed class Sources : IProgress<SolveProgress>
    {
        public List<string> OfSolutions { get; } = [];

        public void Report(SolveProgress value)
        {
            if (value.IsNewSolution)
            {
                OfSolutions.Add(value.Source);
            }
        }
    }
}
