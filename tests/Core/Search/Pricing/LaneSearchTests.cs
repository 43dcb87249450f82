using CpEngine.LaneSearch;
using CpEngine.LocalSearch;

namespace CpEngine.Tests.Search;

public class LaneSearchTests
{
    const PoolRules Windows = PoolRules.Weights | PoolRules.Releases | PoolRules.Deadlines;

    [Theory]
    [InlineData(PoolRules.None)]
    [InlineData(PoolRules.Weights)]
    [InlineData(PoolRules.Twins)]
    [InlineData(Windows)]
    [InlineData(PoolRules.Machines | PoolRules.Weights)]
    public void Annealing_gives_solutions_that_cost_what_it_says(PoolRules rules)
    {
        var costs = Effort.Seeds(10)
            .Select(seed => Anneal(PoolModels.Draw(seed, count: 30, rules), seed)).OfType<Costs>().ToList();

        Assert.All(costs, cost => Assert.InRange(cost.Checked, long.MinValue, Math.Min(cost.Claimed, cost.First - 1)));
        Assert.Contains(costs, cost => cost.Checked == cost.Claimed);
    }

    [Theory]
    [InlineData(PoolRules.Weights)]
    [InlineData(Windows)]
    public void Annealing_finds_the_optimum_of_small_models(PoolRules rules)
    {
        var (found, optima) = (0.0, 0.0);
        foreach (var seed in Effort.Seeds(12))
        {
            var model = PoolModels.Draw(seed, count: 7, rules);
            if (Anneal(model, seed) is { } cost)
            {
                found += cost.Checked + PoolModels.Rebate;
                optima += model.Solve(new() { Workers = 1 }).Objectives[0].Value.Value + PoolModels.Rebate;
            }
        }

        Assert.InRange(found / optima, 1, 1.03);
    }

    [Theory]
    [InlineData(PoolRules.Weights)]
    [InlineData(Windows)]
    public void A_cooling_with_soft_closings_ends_in_a_better_solution(PoolRules rules)
    {
        var costs = Effort.Seeds(5)
            .Select(seed => Anneal(PoolModels.Draw(seed, count: 30, rules), seed, moves: 60_000))
            .OfType<Costs>().ToList();

        Assert.NotEmpty(costs);
        Assert.All(costs, cost => Assert.InRange(cost.Checked, long.MinValue, Math.Min(cost.Claimed, cost.First - 1)));
    }

    [Fact]
    public void Unequal_demands_are_not_held_as_lanes()
    {
        var source = new NetworkSource(PoolModels.Draw(seed: 1, count: 30, PoolRules.Demands).Snapshot(), new());

        Assert.Null(LaneJobs.Of(source.Relaxed(0, null).Network));
    }

    [Theory]
    [InlineData(PoolRules.Weights | PoolRules.CostVariables)]
    [InlineData(PoolRules.Weights | PoolRules.Machines)]
    public void The_automatic_search_anneals_a_model_of_the_users_own(PoolRules rules)
    {
        var result = PoolModels.Draw(seed: 2, count: 100, rules).Solve(new() { Workers = 1, WorkLimit = 10_000_000 });

        Assert.Contains(result.Statistics.Strategies, one => one is { Name: "lane annealing", Solutions: > 0 });
    }

    [Fact]
    public void It_steps_aside_where_rules_that_it_does_not_know_spoil_its_results()
    {
        var model = PoolModels.Draw(seed: 2, count: 60, PoolRules.Precedences);

        var statistics = model.Solve(new() { Workers = 1, WorkLimit = 20_000_000 }).Statistics;

        var lanes = statistics.Strategies.Single(strategy => strategy.Name == "lane annealing");
        Assert.InRange(lanes.Work, 1, statistics.Work / 4);
    }

    /// <summary>
    /// One cooling from the first solution, with its result checked against the model. Null if there is none.
    /// </summary>
    static Costs Anneal(Model model, int seed, int moves = 30_000)
    {
        var source = new NetworkSource(model.Snapshot(), new());
        if (model.Solve(new() { Workers = 1, SolutionLimit = 1 }).Best is not { } first
            || source.Relaxed(0, null) is not { } found)
        {
            return null;
        }

        var (jobs, offers) = (LaneJobs.Of(found.Network), new ListOffers(source, found));
        var goal = source.Model.Objectives[0].Expression;
        offers.ScheduleLike(first);
        var annealing = new LaneAnnealing(jobs, jobs.StartsIn(offers.Timetable), moves, seed);
        var otherCosts = CostOf(offers.Timetable) - annealing.BestCost;
        annealing.Run(moves);
        jobs.OrderTwins(annealing.BestStarts);
        offers.Schedule(jobs.Tasks, annealing.BestStarts);
        return new(first[goal], (long)(otherCosts + annealing.BestCost), CostOf(offers.Timetable));

        long CostOf(Timetable timetable) =>
            Checker.Accept(source.Model, found.Translator.Complete(found.Network, timetable))[goal];
    }

    sealed record Costs(long First, long Claimed, long Checked);
}
