using CpEngine.Extending;
using CpEngine.Models;

namespace CpEngine.Tests.SingleMachine;

public class SingleMachineModelTests
{
    static readonly SingleMachineProblem Bottleneck = new(
    [
        new("1", 5, 2, 10), new("2", 6, 5, 21), new("3", 8, 4, 15), new("4", 4, 0, 10),
        new("5", 2, 0, 5), new("6", 4, 8, 15), new("7", 2, 9, 22),
    ]);

    public static TheoryData<SingleMachineFormulation, bool> Variants => new()
    {
        { SingleMachineFormulation.Disjunctive, false },
        { SingleMachineFormulation.Disjunctive, true },
        { SingleMachineFormulation.Positions, false },
        { SingleMachineFormulation.Positions, true },
    };

    [Theory]
    [MemberData(nameof(Variants))]
    public void One_model_solved_three_times_gives_the_published_values(SingleMachineFormulation formulation, bool isDocumented)
    {
        var single = new SingleMachineModel(Bottleneck, formulation: formulation) { UsesDocumentedSearch = isDocumented };

        foreach (var (objective, optimum) in new[] { ("makespan", 31m), ("completion", 103m), ("tardiness", 18m) })
        {
            single.Minimize(objective);
            var schedule = single.Solve();

            Assert.Equal(
                (SolveStatus.Optimal, objective, optimum), (schedule.Status, schedule.Objectives[0].Name, schedule.Objectives[0].Value));
            Assert.Empty(single.Check(schedule));
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Random_problems_match_the_best_of_all_orders(SingleMachineFormulation formulation, bool isDocumented)
    {
        for (var seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            SingleMachineJob[] jobs =
            [
                .. Enumerable.Range(0, seed % 6).Select(i => new SingleMachineJob(
                    $"j{i}", random.Next(7) / 2m, random.Next(6), random.Next(5) == 0 ? null : random.Next(-1, 9), random.Next(8) / 10m)),
            ];
            var single = new SingleMachineModel(new(jobs), ["tardiness", "completion", "makespan"], formulation)
            {
                UsesDocumentedSearch = isDocumented,
            };

            var schedule = single.Solve(new() { Workers = 1 });

            var values = schedule.Objectives.Select(objective => objective.Value.Value).ToArray();
            Assert.Equal((seed, SolveStatus.Optimal, BestOfAllOrders(jobs, 0)), (seed, schedule.Status, (values[0], values[1], values[2])));
            Assert.Empty(single.Check(schedule));
        }
    }

    [Fact]
    public void The_documented_search_on_positions_halves_the_first_position_until_it_is_fixed()
    {
        var single = new SingleMachineModel(Bottleneck, formulation: SingleMachineFormulation.Positions);
        var job = single.JobAt;

        Assert.Equal(
            [job[0].AtMost(3), job[0].AtMost(1), job[0].AtMost(0), job[1].AtMost(3), job[1].AtMost(2)], FirstDescent(single)
                .Decisions[..5]);
    }

    [Fact]
    public void The_documented_disjunctive_search_settles_the_pairs_in_order_and_then_splits_the_last_start()
    {
        var single = new SingleMachineModel(Bottleneck);
        var (decisions, first) = FirstDescent(single);
        var last = single.Intervals[6].Start;

        Assert.Equal([2, 7, 13, 21, 25, 27, 31], single.Intervals.Select(job => first[job.Start]));
        Assert.Equal(last.AtMost((31 + last.UpperBound) / 2), decisions[21]);
    }

    [Theory]
    [InlineData(SingleMachineFormulation.Disjunctive)]
    [InlineData(SingleMachineFormulation.Positions)]
    public void A_schedule_starts_a_solve_in_either_formulation(SingleMachineFormulation formulation)
    {
        var best = new SingleMachineModel(Bottleneck, ["tardiness"]).Solve();
        var single = new SingleMachineModel(Bottleneck, ["tardiness"], formulation);

        var resumed = single.Solve(new() { Start = single.ToAssignment(best), TimeLimit = TimeSpan.Zero });

        Assert.Equal(18, resumed.Objectives[0].Value);
    }

    [Fact]
    public void A_schedule_that_breaks_a_release_or_overlaps_is_refused()
    {
        var single = new SingleMachineModel(Bottleneck);
        var schedule = single.Solve();
        var early = schedule with { Tasks = schedule.Tasks.SetItem(5, schedule.Tasks[5] with { Start = 0, End = 4 }) };

        Assert.Contains(single.Check(early), fault => fault.Contains("release", StringComparison.Ordinal));
        Assert.Contains(single.Check(early), fault => fault.Contains("overlap", StringComparison.Ordinal));
    }

    [Fact]
    public void A_sum_that_could_overflow_is_refused()
    {
        var problem = new SingleMachineProblem([new("a", 1_000_000_000_000, Weight: 1_000_000_000)]);

        Assert.Contains("completion", Assert.Throws<OverflowException>(() => new SingleMachineModel(problem, ["completion"])).Message);
    }

    static (decimal Tardiness, decimal Completion, decimal Makespan) BestOfAllOrders(
        SingleMachineJob[] jobs, decimal free, decimal last = 0) =>
        jobs.Length == 0 ? (0, 0, last) : jobs.Min(job =>
        {
            var end = job.Duration == 0 ? job.Release : Math.Max(free, job.Release) + job.Duration;
            var rest = BestOfAllOrders([.. jobs.Except([job])], job.Duration == 0 ? free : end, Math.Max(last, end));
            return (rest.Tardiness + (job.Weight * Math.Max(0, end - (job.Due ?? end))), rest.Completion + (job.Weight * end),
                rest.Makespan);
        });

    static (List<Literal> Decisions, Solution First) FirstDescent(SingleMachineModel single)
    {
        var recorder = new Recorder(single.DocumentedSearch);
        return (recorder.Decisions, single.Model.Solve(new() { Search = recorder, SolutionLimit = 1 }).Best);
    }

    sealed class Recorder(Search inner) : Search
    {
        public List<Literal> Decisions { get; } = [];

        public override Brancher CreateBrancher(Setup setup) => new Recording(inner.CreateBrancher(setup), Decisions);

        sealed class Recording(Brancher inner, List<Literal> decisions) : Brancher
        {
            public override Literal? Decide(BranchingContext context)
            {
                var decision = inner.Decide(context);
                decisions.AddRange(decision is { } literal ? [literal] : []);
                return decision;
            }
        }
    }
}
