using CpEngine.Models.Deadlines;
using CpEngine.Testing;

namespace CpEngine.Models.Tests;

public class DeadlinesModelTests
{
    static readonly SolveOptions Alone = new() { Workers = 1 };

    [Fact]
    public void The_Lagrangian_propagator_obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        var drawn = draw.Many(0, 7, () => (Duration: draw.Number(0, 5), Deadline: draw.Number(0, 12), Profit: draw.Number(0, 6)));
        var jobs = SortedJobs.Of(new(drawn.Select((job, j) => new DeadlineJob($"{j}", job.Duration, job.Deadline, job.Profit))));
        return new OnTimeProfit(jobs, Array.ConvertAll(drawn, _ => draw.Boolean()), draw.Variable(-1, 20));
    }).Verify(100, seed: 1);

    [Fact]
    public void Proves_the_optimum_of_Lawler_and_Moore()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = DeadlinesOracle.Draw(seed, 60, 30);
            var model = new DeadlinesModel(problem);
            var schedule = model.Solve(new() { Workers = 1 + (seed % 2) });
            Assert.Equal((SolveStatus.Optimal, DeadlinesOracle.LawlerMoore(problem)), (schedule.Status, schedule.Objectives[0].Value));
            Assert.Empty(model.Check(schedule));
        }
    }

    [Fact]
    public void The_engine_alone_proves_it_too()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = DeadlinesOracle.Draw(seed, 24, 30);
            var (model, jobs) = (new Model(), SortedJobs.Of(problem));
            var runs = Array.ConvertAll(jobs.Origins, job => model.NewBoolVar($"{job}"));
            var profit = Expr.WeightedSum(runs, jobs.Profits);
            model.Add(new OnTimeProfit(jobs, runs, profit));
            model.Maximize(profit);
            var result = model.Solve(Alone);
            Assert.Equal((SolveStatus.Optimal, DeadlinesOracle.LawlerMoore(problem)), (result.Status, result.Objectives[0].Value));
        }
    }

    [Fact]
    public void Side_constraints_give_the_optimum_of_brute_force()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var model = new DeadlinesModel(DeadlinesOracle.Draw(seed, 9, 9));
            model.Model.Add(Expr.Sum(model.Runs) <= 1 + (seed % 4));
            if (model.Runs.Length > 2)
            {
                model.Model.Add(model.Runs[0] | (model.Runs[1] & !model.Runs[2]));
            }

            var best = BruteForce.Solutions(model.Model).Max(solution => (long?)solution[model.Profit]);
            var result = model.Model.Solve(Alone);
            Assert.Equal((best is null ? SolveStatus.Infeasible : SolveStatus.Optimal, best), (result.Status, result.Objectives[0].Value));
        }
    }

    [Fact]
    public void Decimals_come_back_exactly_and_late_jobs_are_left_out()
    {
        var model = new DeadlinesModel(
            new([new("b", 0.2m, 0.3m, 1.25m), new("long", 2, 1.9m, 99), new("a", 0.1m, 0.1m, 0.5m), new("past", 0, -1, 5)]));
        var schedule = model.Solve(Alone);
        Assert.Equal(1.75m, schedule.Objectives[0].Value);
        Assert.Equal([(0.1m, 0.3m), (null, null), (0, 0.1m), (null, null)], schedule.Tasks.Select(task => (task.Start, task.End)));
        Assert.Empty(model.Model.Check(model.ToAssignment(schedule)));
    }

    [Fact]
    public void A_conflict_names_the_promises_that_cannot_all_be_kept()
    {
        var model = new DeadlinesModel(new([new("a", 2, 2), new("b", 2, 3), new("c", 1, 9)]));
        Array.ForEach([0, 1, 2], job => model.Model.Add(model.Runs[job], $"{model.Runs[job]} is promised"));
        Assert.Equal(
            ["the jobs that run end by their deadlines, one at a time", "a is promised", "b is promised"],
            model.Model.FindConflict(Alone).Members.Select(member => member.Description));
    }

    [Fact]
    public void Its_bound_is_not_applied_to_another_objective()
    {
        var model = new DeadlinesModel(new([new("a", 1, 1, 3), new("b", 1, 2, 4)]));
        model.Model.Minimize(model.Profit);
        Assert.Equal(0, model.Model.Solve(Alone).Objectives[0].Value);
    }
}
