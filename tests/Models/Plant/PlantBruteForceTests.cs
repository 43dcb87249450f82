using CpEngine.Models.Plants;
using static CpEngine.Models.Tests.PlantCases;

namespace CpEngine.Models.Tests;

/// <summary>The formulation and the checker share no rule, so each is held to the other on every timetable.</summary>
public class PlantBruteForceTests
{
    const int Cases = 15;

    [Fact]
    public void The_model_finds_the_least_cost_that_the_checker_accepts_and_so_does_a_replan()
    {
        var feasible = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            var problem = new RandomPlants(seed).Next();
            if (Compare(problem, seed) is { Status: SolveStatus.Optimal } plan)
            {
                feasible++;
                var now = Math.Max(problem.Data.Now, 1 + (seed % 4));
                Assert.Equal(SolveStatus.Optimal, Compare(problem.Replan(plan, now, moveCost: 0.5m), seed).Status);
            }
        }

        Assert.InRange(feasible, Cases / 3, Cases - 1);
    }

    static Schedule Compare(PlantProblem problem, int seed)
    {
        var model = new PlantModel(problem);
        foreach (var task in problem.Data.Tasks.Where(task => task.MayEndLater))
        {
            model.Model.Add(model[task.Name].End <= Math.Max(task.End.Value, RandomPlants.Horizon));
        }

        var result = model.Model.Solve(OneWorker);
        var plan = model.ToSchedule(result);
        Assert.Equal((seed, LeastCost(model)), (seed, plan.Cost()));
        Assert.Equal((seed, plan.Cost() is null ? SolveStatus.Infeasible : SolveStatus.Optimal), (seed, plan.Status));
        if (plan.Status == SolveStatus.Optimal)
        {
            Assert.Equal((seed, ""), (seed, string.Concat(model.Check(plan))));
            Assert.Equal((seed, ""), (seed, string.Concat(model.Model.Check(model.ToAssignment(plan)))));
            foreach (var (job, run) in problem.Data.Jobs.Zip(plan.Jobs).Where(job => job.Second.End is not null))
            {
                var span = run.End - Math.Min(job.Release, run.Start.Value);
                Assert.Equal((seed, span), (seed, model.ExplainDelays(plan, job.Name).Sum(delay => delay.Length)));
            }
        }

        return plan;
    }

    static decimal? LeastCost(PlantModel model)
    {
        var plant = ((PlantProblem)model.Problem).Data;
        IEnumerable<Placement[]> all = [[]];
        foreach (var choices in plant.Tasks.Select(task => Choices(task).ToArray()))
        {
            all = all.SelectMany(_ => choices, (before, run) => (Placement[])[.. before, run])
                .Where(runs => !Overlap(plant, runs));
        }

        var cost = model.Offered[0];
        return all.Select(runs => (Runs: runs, Cost: cost.Score(runs))).OrderBy(entry => entry.Cost)
            .Where(entry => WithSetups(plant, entry.Runs).Any(schedule => model.Check(schedule).Count == 0))
            .Select(entry => (decimal?)cost.Scale.ToDecimal(entry.Cost)).FirstOrDefault();
    }

    /// <summary>Only saves time: the checker would refuse these too.</summary>
    static bool Overlap(PlantData plant, Placement[] runs)
    {
        var (last, uses) = (runs[^1], plant.Tasks[runs.Length - 1].Modes[runs[^1].Mode].Uses);
        return runs.SkipLast(1).Zip(plant.Tasks).Any(other =>
            Math.Max(Math.Max(last.Start, other.First.Start), plant.Now) < Math.Min(last.End, other.First.End)
            && uses.Any(use => use.Resource.Kind == ResourceKind.Machine
                && other.Second.Modes[other.First.Mode].Needs(use.Resource)));
    }

    static IEnumerable<Placement> Choices(TaskData task) =>
        (from mode in task.Modes
         where mode.IsAllowed
         from start in Enumerable.Range(0, RandomPlants.Horizon + 1)
         where start == (task.Start ?? start)
         let done = task.End ?? mode.Hours.Finish(start, mode.Duration) ?? long.MaxValue
         from end in Enumerable.Range(start, 2 * RandomPlants.Horizon)
         where (end == done || (end > done && task.Given.Holds)) && end <= Math.Max(task.End ?? 0, RandomPlants.Horizon)
         select new Placement(start, end) { Mode = mode.Index }).Concat(task.IsOptional ? [default] : []);

    /// <summary>The schedules of some placements, with each setup that needs a crew in each of its places.</summary>
    static IEnumerable<Schedule> WithSetups(PlantData plant, Placement[] runs)
    {
        var tasks = plant.Tasks.Zip(runs, (task, run) => run.IsScheduled
            ? new ScheduledTask(task.Name, run.Start, run.End) { Mode = run.Mode }
            : new ScheduledTask(task.Name, null, null));
        var setups = new Timetable(plant, runs).Setups.ToArray();
        IEnumerable<SetupRun[]> all = [[]];
        foreach (var setup in setups)
        {
            var places = setup.IsPast || setup.Machine.SetupUses.Length == 0 ? [setup] :
                from start in Enumerable.Range(0, RandomPlants.Horizon)
                let end = setup.Machine.SetupHours.Finish(start, setup.Duration)
                where start >= setup.Earliest && end <= runs[setup.Task.Index].Start
                select setup with { Start = start, End = end.Value };
            all = all.SelectMany(_ => places, (before, place) => (SetupRun[])[.. before, place]);
        }

        return all.Select(placed => new Schedule
        {
            Tasks = [.. tasks],
            Setups =
            [
                .. placed.SelectMany(
                    setup => setup.Stretches,
                    (setup, stretch) =>
                        new ScheduledSetup(setup.Machine.Name, setup.Task.Name, stretch.Start, stretch.End)),
            ],
        });
    }
}
