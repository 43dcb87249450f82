using CpEngine.Models.Charging;
using static CpEngine.Models.Tests.SmallCapacityProblems;

namespace CpEngine.Models.Tests;

public class CapacityProceduresTests
{
    [Fact]
    public void The_ideal_duration_is_where_the_poured_work_runs_out()
    {
        Assert.Equal(14, Toy.IdealDuration());
        Assert.Equal(12, new UnitJobs([3, 2], [0, 0], StepFunction.Of((0, 1), (2, 0), (10, 2))).IdealDuration());
        Assert.Null(new UnitJobs([3, 2], [0, 0], StepFunction.Of((0, 1), (4, 0))).IdealDuration());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1_000_003)]
    [InlineData(1_000_000_000_000)]
    public void The_bound_and_the_annealing_enclose_the_optimum(long unit)
    {
        var (bounds, optima, found) = (0.0, 0.0, 0.0);
        for (var seed = 0; seed < (unit == 1 ? 25 : 8); seed++)
        {
            var jobs = Draw(seed, count: 5, unit);
            var (starts, optimum) = (ByDueTime(jobs), jobs.Optimum().Value);
            var relaxation = new LagrangianBound(jobs, jobs.Makespan(starts) / (1 + (seed % 2)));
            while (relaxation.Passes < LagrangianBound.SlopePasses + 100)
            {
                relaxation.Pass();
            }

            var annealing = new LaneAnnealing(jobs, starts, relaxation.PriceAt, length: 20_000, seed);
            annealing.Run(20_000);

            Assert.InRange(optimum, relaxation.Bound, annealing.BestTardiness);
            Assert.True(jobs.Allows(annealing.BestStarts));
            Assert.Equal(jobs.TotalTardiness(annealing.BestStarts), annealing.BestTardiness);
            (bounds, optima, found) = (bounds + relaxation.Bound, optima + optimum, found + annealing.BestTardiness);
        }

        Assert.InRange(bounds / optima, 0.5, 1);
        Assert.InRange(found / optima, 1, 1.05);
    }

    [Fact]
    public void Annealing_stays_feasible_on_larger_ragged_profiles()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var jobs = Draw(seed, count: 40);
            var annealing = new LaneAnnealing(jobs, ByDueTime(jobs), _ => 0, length: 30_000, seed);
            annealing.Run(30_000);

            Assert.True(jobs.Allows(annealing.BestStarts));
            Assert.Equal(jobs.TotalTardiness(annealing.BestStarts), annealing.BestTardiness);
        }
    }

    [Fact]
    public void Resequencing_improves_a_path_of_the_toy()
    {
        long[] starts = [.. ToyStartsOfCost35];

        Assert.True(PathResequencing.Improve(Toy, starts, [2, 9, 0, 1]));
        Assert.True(Toy.Allows(starts));
        Assert.Equal(30, Toy.TotalTardiness(starts));
    }

    [Fact]
    public void An_exchange_trades_one_job_for_an_equally_long_run()
    {
        var jobs = new UnitJobs([2, 3, 5], [20, 20, 5], StepFunction.Of((0, 1)));
        long[] starts = [0, 2, 7];

        Assert.True(PathExchange.Improve(jobs, starts, [0, 1], [2]));
        Assert.Equal([7, 9, 0], starts);
    }

    [Fact]
    public void Path_procedures_and_the_due_times_rule_keep_schedules_feasible_and_never_worse()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (jobs, random) = (Draw(seed, count: 12), new Random(seed));
            var starts = ListScheduler.Schedule(jobs, jobs.SortedBy(_ => random.Next()));
            var (paths, before) = (new CPaths(starts, jobs.Durations), jobs.TotalTardiness(starts));

            var improved = seed % 2 == 0
                ? PathResequencing.Improve(jobs, starts, paths.Draw(random).AsSpan())
                : PathExchange.Improve(jobs, starts, paths.Draw(random).AsSpan(), paths.Draw(random).AsSpan());
            var after = jobs.TotalTardiness(starts);
            jobs.ApplyDueTimesRule(starts);

            Assert.True(improved ? after < before : after == before);
            Assert.True(jobs.Allows(starts) && jobs.TotalTardiness(starts) <= after);
        }
    }

    static long[] ByDueTime(UnitJobs jobs) => ListScheduler.Schedule(jobs, jobs.SortedBy(job => jobs.Dues[job]));
}
