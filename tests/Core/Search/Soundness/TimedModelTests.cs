using CpEngine.Improving;

namespace CpEngine.Tests.Soundness;

/// <summary>Whole solves of random mixes of prices, speeds, batches and crews that pauses free.</summary>
public class TimedModelTests
{
    static readonly SolveOptions Options = new() { Workers = 1, WorkLimit = 30_000_000 };

    [Fact]
    public void No_step_or_lemma_excludes_an_optimal_schedule() => Assert.All(Effort.Seeds(12), seed =>
    {
        // The known optimum is the least of all solutions, which are listed without learning.
        var model = new TimedModel(seed, horizon: 9, mostTasks: 3).Model;
        var cost = model.Objectives[0].Expression;
        var optimal = model.EnumerateSolutions(new() { Learning = false }).MinBy(solution => solution[cost]);
        Assert.Equal(optimal?[cost], model.Solve(Options).Objectives[0].Value);
        if (optimal is not null)
        {
            Assert.Null(Audit.Run(model, optimal, new() { Workers = 1, Seed = seed }, isImpatient: true).Fault);
        }
    });

    /// <summary>A finer unit can do better, since work that ends within a unit is rounded up.</summary>
    [Fact]
    public void Seconds_since_1970_need_no_horizon() => Assert.All(Effort.Seeds(8), seed =>
    {
        const long Hour = 3600, Now = 1_800_000_000;
        var (plain, moved) = (Solve(new(seed)), Solve(new(seed, origin: Now)));
        Assert.Equal((plain.Status, plain.Objectives[0].Value), (moved.Status, moved.Objectives[0].Value));
        Solve(new(seed, Hour, Now));
    });

    [Fact]
    public void What_the_improver_takes_for_a_schedule_is_one_and_costs_what_it_says()
    {
        var (models, schedules) = (0, 0);
        Assert.All(Effort.Seeds(60), seed =>
        {
            var problem = new TimedModel(seed, unit: 60, origin: 1_800_000_000, mostTasks: 8);
            var model = problem.Model.Snapshot();
            var (system, translator) = SystemReader.Read(model.ReadStructure(new())).Value;
            var improver = new Improver(system, new(system, 0, _ => 0), seed);
            for (var work = 0L; work < 30_000;)
            {
                work += 1 + improver.Step();
            }

            improver.Collect();
            models++;
            if (improver.Best.Merit is { Excess: 0, Cost: var cost })
            {
                var values = translator.AllValues(improver.Best.Plan);
                Assert.True(Checker.Accept(model, values) is not null, problem.Description);
                Assert.Equal(cost, new Solution(problem.Model, values)[model.Objectives[0].Expression]);
                schedules++;
            }
        });

        Assert.InRange(schedules, models * 3 / 4, models);
    }

    [Fact]
    public void Jobs_that_cannot_all_wait_for_the_cheap_hours_get_a_schedule_at_once()
    {
        var (model, price) = (new Model(), StepFunction.Of((0, 9), (150, 1)));
        var speed = StepFunction.Of((0, 2), (40, 1), (60, 2));
        var stages = Enumerable.Range(0, 2).Select(stage => Enumerable.Range(0, 30)
            .Select(job => model.NewIntervalAtSpeed($"{job}.{stage}", 10, speed, deadline: 200)).ToArray()).ToArray();
        Array.ForEach(stages, stage => model.AddNoOverlap(stage));
        model.Add(Constraint.All(stages[0].Zip(stages[1], (first, next) => first.End <= next.Start)));
        model.Minimize(Expr.Sum(model.Intervals.Select(price.SumOver)));

        var result = model.Solve(Options with { SolutionLimit = 1 });

        Assert.Equal("improver", result.Statistics.Strategies.Single(strategy => strategy.Solutions > 0).Name);
        Assert.InRange(result.Statistics.Work, 0, 100_000);
    }

    static SolveResult Solve(TimedModel problem)
    {
        var result = problem.Model.Solve(Options);
        Assert.True(result.StopReason == StopReason.Completed, $"It stalled on\n{problem.Description}");
        return result;
    }
}
