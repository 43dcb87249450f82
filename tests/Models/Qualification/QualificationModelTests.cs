namespace CpEngine.Models.Tests;

public class QualificationModelTests
{
    static readonly SolveOptions OneWorker = new() { Workers = 1 };

    [Theory]
    [InlineData("flow,losses", false, 114, 3)]
    [InlineData("flow,losses", true, 114, 3)]
    [InlineData("losses,flow", false, 159, 0)]
    [InlineData("losses,flow", true, 159, 0)]
    [InlineData("weighted-flow-losses", false, 114, 3)]
    [InlineData("weighted-losses-flow", false, 159, 0)]
    public void The_example_has_its_optima(string objectives, bool isDocumented, long flow, long losses)
    {
        var options = new QualificationOptions { UsesDocumentedSearch = isDocumented };
        var model = new QualificationModel(QualificationOracle.Example, objectives.Split(','), options);

        var schedule = model.Solve(OneWorker);

        Assert.Equal((SolveStatus.Optimal, (flow, losses)), (schedule.Status, Values(schedule)));
        Assert.Empty(model.Check(schedule));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Small_problems_equal_brute_force(bool lossesFirst, bool isDocumented)
    {
        var random = new Random((lossesFirst ? 2 : 0) + (isDocumented ? 1 : 0));
        for (var i = 0; i < 40; i++)
        {
            var problem = QualificationOracle.RandomProblem(random, mostJobs: lossesFirst ? 4 : 6, leastDuration: i % 4 == 0 ? 0 : 1);
            var options = new QualificationOptions { UsesDocumentedSearch = isDocumented, Rules = (FlowTimeRules)(i % 16) };
            string[] order = lossesFirst ? ["losses", "flow"] : ["flow", "losses"];
            var model = new QualificationModel(problem, i % 3 == 0 ? [$"weighted-{order[0]}-{order[1]}"] : order, options);

            var schedule = model.Solve(OneWorker);

            var expected = lossesFirst ? QualificationOracle.LossesFirst(problem) : QualificationOracle.FlowFirst(problem);
            Assert.Equal(expected is null ? SolveStatus.Infeasible : SolveStatus.Optimal, schedule.Status);
            if (expected is not null)
            {
                Assert.Equal(expected, Values(schedule));
                Assert.Empty(model.Check(schedule));
            }
        }
    }

    [Fact]
    public void The_bounds_of_the_exact_search_hold_under_side_constraints()
    {
        (long, long) Solve(bool isDocumented)
        {
            var model = new QualificationModel(QualificationOracle.Example, options: new() { UsesDocumentedSearch = isDocumented });
            model.Model.Add(model.Losses <= 1);
            model.Model.Add(model.RunsOn(job: 6, machine: 1));
            var schedule = model.Solve(OneWorker);
            Assert.Equal(SolveStatus.Optimal, schedule.Status);
            return Values(schedule);
        }

        Assert.Equal(Solve(isDocumented: true), Solve(isDocumented: false));
    }

    [Fact]
    public void A_lower_bound_is_not_reported_for_an_objective_that_is_maximised()
    {
        var model = new QualificationModel(new QualificationProblem(1, [new(2, 5, 0, [0])], [0, 0]));
        model.Model.Maximize(model.Flow);

        Assert.Equal(7 + 12, model.Solve(OneWorker).Objectives[0].Value);
    }

    [Fact]
    public void Each_loss_has_its_family_machine_and_time()
    {
        var problem = new QualificationProblem(2, [new(1, 4, 1, [0]), new(5, 6, 2, [0]), new(9, 20, 0, [1]), new(1, 1, 1, [1])], [0, 1, 2]);

        var schedule = new QualificationModel(problem).Solve(OneWorker);

        Assert.Equal([new LostQualification("0", "0", 4)], schedule.LostQualifications.ToArray());
        Assert.Equal([0, 2, 0], schedule.Tasks.Select(task => task.Setup));
    }

    [Fact]
    public void Thresholds_that_cannot_be_met_are_infeasible()
    {
        var problem = new QualificationProblem(
            3, Enumerable.Repeat(new JobFamily(5, 4, 1, [0, 1, 2]), 2), Enumerable.Range(0, 30).Select(i => i % 2));

        Assert.Equal(SolveStatus.Infeasible, new QualificationModel(problem).Solve(OneWorker).Status);
    }

    [Fact]
    public void No_jobs_and_thresholds_that_never_bind_are_solved()
    {
        var never = new QualificationProblem(2, [new(3, 1_000_000_000_000_000, 1, [0, 1])], [0, 0, 0]);

        Assert.Equal((12, 0), Values(new QualificationModel(never).Solve(OneWorker)));
        Assert.Equal((0, 0), Values(new QualificationModel(new QualificationProblem(0, [], [])).Solve(OneWorker)));
    }

    [Theory]
    [InlineData(3, "1", "not qualified for family 1")]
    [InlineData(2, "0", "its setup after '1' ends at 3")]
    [InlineData(7, "0", "lost its qualification for family 1 at 6")]
    public void The_check_names_a_broken_rule(int start, string machine, string fault)
    {
        var model = new QualificationModel(new QualificationProblem(2, [new(1, 4, 1, [0, 1]), new(5, 6, 2, [0])], [0, 1]));
        var schedule = new Schedule { Tasks = [new("1", 0, 1) { Machine = "0" }, new("2", start, start + 5) { Machine = machine }] };

        Assert.Contains(fault, Assert.Single(model.Check(schedule)));
    }

    [Fact]
    public void A_schedule_with_a_family_out_of_order_is_a_full_start()
    {
        var model = new QualificationModel(new QualificationProblem(2, [new(2, 9, 1, [0, 1])], [0, 0]));
        var schedule = new Schedule { Tasks = [new("1", 4, 6) { Machine = "0" }, new("2", 0, 2) { Machine = "1" }] };

        Assert.Empty(model.Model.Check(model.ToAssignment(schedule)));
    }

    static (long Flow, long Losses) Values(Schedule schedule) =>
        ((long)schedule.Tasks.Sum(task => task.End.Value), schedule.LostQualifications.Length);
}
