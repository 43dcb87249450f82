using CpEngine.Models.Batching;
using CpEngine.Testing;

namespace CpEngine.Models.Tests;

public class BatchingModelTests
{
    static readonly SolveOptions Alone = new() { Workers = 1 };

    [Fact]
    public void The_count_of_batches_obeys_the_laws() => PropagatorLaws.All(draw =>
    {
        // Each category has starts of its own, as it does in a schedule.
        var categories = draw.Many(1, 5, () => (int)draw.Number(0, 2));
        var starts =
            categories.Select((category, j) => draw.Model.NewIntVar($"s{j}", draw.Many(1, 3, () => (3 * draw.Number(0, 3)) + category)));
        return new BatchCount([.. starts], categories, draw.Variable(0, 5));
    }).Verify(60, seed: 1);

    [Fact]
    public void Every_order_of_objectives_gives_the_optimum_of_brute_force()
    {
        for (var seed = 0; seed < 160; seed++)
        {
            var problem = BatchingOracle.Draw(seed, seed % 8);
            var goals = Enum.GetValues<BatchingGoal>();
            new Random(seed).Shuffle(goals);
            goals = goals[..(1 + (seed % 3))];
            var model = new BatchingModel(problem, goals.Select(goal => goal.ToString().ToLowerInvariant()));
            var schedule = model.Solve(new() { Workers = 1 + (seed % 2) });
            var costs = BatchingOracle.AllCosts(problem);
            Assert.Equal(costs.Count == 0 ? SolveStatus.Infeasible : SolveStatus.Optimal, schedule.Status);
            if (costs.Count > 0)
            {
                var best = costs.MinBy(cost => goals.Aggregate(0L, (key, goal) => (1000 * key) + cost[goal]));
                Assert.Equal(goals.Select(goal => (decimal?)best[goal]), schedule.Objectives.Select(objective => objective.Value));
                Assert.Empty(model.Check(schedule));
                AssertShiftedLeft(problem, schedule);
            }
        }
    }

    [Fact]
    public void Side_constraints_give_the_optimum_of_brute_force()
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var jobs = BatchingOracle.Draw(seed, 4).Jobs.Select(job => job with { Duration = (job.Duration + 1) % 4 });
            var (problem, goal) = (new BatchingProblem(jobs), (BatchingGoal)(seed % 3));
            var model = new BatchingModel(problem, [goal.ToString().ToLowerInvariant()]);
            model.Model.Add(model.Jobs[0].Start >= 2);
            model.Model.Add(model.Jobs[1].Start != model.Jobs[2].Start);
            model.Model.Add(Constraint.All(model.Jobs.Select(job => job.Start <= 7)));
            var best = Enumerable.Range(0, 1 << 12)
                .Select(code => new long[] { code & 7, (code >> 3) & 7, (code >> 6) & 7, code >> 9 })
                .Where(starts => starts[0] >= 2 && starts[1] != starts[2])
                .Min(starts => BatchingOracle.CostIfValid(problem, starts)?[goal]);
            var schedule = model.Solve(Alone);
            Assert.Equal(
                (best is null ? SolveStatus.Infeasible : SolveStatus.Optimal, best), (schedule.Status, schedule.Objectives[0].Value));
            Assert.True(best is null || model.Model.Check(model.ToAssignment(schedule)).Count == 0);
        }
    }

    [Fact]
    public void A_solution_with_slack_is_shown_shifted_left()
    {
        var model = new BatchingModel(new([new("a", "red", 1.5m), new("b", "blue", 2) { After = ["a"] }, new("c", "red", 0.25m)]));
        var start = new Assignment(model.Model);
        long[] starts = [100, 400, 900];
        Array.ForEach([0, 1, 2], job => start.Place(model.Jobs[job], starts[job]));
        var schedule = model.Solve(new() { Workers = 1, Start = start, SolutionLimit = 1 });
        Assert.Equal([0, 1.5m, 0], schedule.Tasks.Select(task => task.Start));
        Assert.Equal(new Measure("batches", 2), Assert.Single(schedule.Measures));
    }

    [Fact]
    public void The_check_names_jobs_of_different_categories_that_overlap()
    {
        var model = new BatchingModel(new([new("a", "red", 9), new("b", "red", 1), new("c", "blue", 2)]));
        var faults = model.Check(new Schedule { Tasks = [new("a", 0, 9), new("b", 1, 2), new("c", 5, 7)] });
        Assert.Equal("Tasks 'a' and 'c' are of different categories, but overlap at 5.", Assert.Single(faults));
    }

    [Fact]
    public void A_conflict_names_the_jobs_and_deadlines_in_the_users_units()
    {
        var model = new BatchingModel(
            new([new("a", "red", 1.5m), new("b", "red", 1, 2.75m) { After = ["a"] }, new("c", "blue", 2, 3), new("d", "blue", 9, 50)]));
        Assert.Equal(SolveStatus.Infeasible, model.Solve(Alone).Status);
        Assert.Equal(
            ["b starts after a ends", "b ends by 2.75", "c ends by 3", "jobs of different categories do not overlap"],
            model.Model.FindConflict(Alone).Members.Where(member => member.Constraint is not null).Select(member => member.Description));
    }

    [Fact]
    public void A_tardiness_of_too_many_digits_is_refused()
    {
        var problem = new BatchingProblem([new("a", "red", 1e14m, Due: 0, Weight: 1e14m)]);
        Assert.Contains("digits", Assert.Throws<OverflowException>(() => new BatchingModel(problem, ["tardiness"])).Message);
        Assert.Equal(1e14m, new BatchingModel(problem).Solve(Alone).Objectives[0].Value);
    }

    /// <summary>Each job starts when the last of its predecessors, and of the other categories' earlier jobs, ends.</summary>
    static void AssertShiftedLeft(BatchingProblem problem, Schedule schedule)
    {
        var tasks = schedule.Tasks;
        for (var j = 0; j < tasks.Length; j++)
        {
            var earlier = tasks.Where((other, i) => problem.Predecessors[j].Contains(i)
                || (other.Group != tasks[j].Group && other.End <= tasks[j].Start && problem.Durations[i] * problem.Durations[j] > 0));
            Assert.Equal(earlier.Max(other => other.End) ?? 0, tasks[j].Start);
        }
    }
}
