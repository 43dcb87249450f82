using CpEngine.Propagators;
using CpEngine.Testing;

namespace CpEngine.Tests.Propagators;

public class FlowTimeTests
{
    public static TheoryData<FlowTimeRules> Selections =>
        [FlowTimeRules.AssignedJobs, FlowTimeRules.ExtraJobs, FlowTimeRules.FamilyCounts, FlowTimeRules.JobCount, FlowTimeRules.All];

    [Theory]
    [MemberData(nameof(Selections))]
    public void Each_rule_obeys_the_laws(FlowTimeRules rules) => PropagatorLaws.All(draw =>
    {
        var counts = draw.Variables(1, 3, min: 0, max: 2);
        var families = counts.Select((_, family) => new FamilyBlock(family, draw.Number(1, 3), draw.Number(0, 3), 0)).ToArray();
        return new LeastFlow(families, counts, draw.Variable(0, 5), draw.Variable(0, 24), rules);
    }).VerifySeeded(30);

    [Fact]
    public void The_rules_remove_no_schedule()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            Assert.Equal(Schedules(seed, FlowTimeRules.None), Schedules(seed, FlowTimeRules.All));
        }
    }

    [Fact]
    public void The_rules_prove_the_least_flow_of_a_machine_at_once()
    {
        var model = new Model();
        int[] families = [0, 0, 1, 1, 1];
        var jobs = families.Select((family, job) => model.NewInterval($"t{job}", 11 + family));
        var flow = model.AddFlowTime(jobs, SetupTimes.ByFamily(families, [2, 9]));
        model.Add(flow.Total <= 180);

        var result = model.Solve(new() { Workers = 1 });

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Statistics.Decisions));
    }

    [Fact]
    public void Many_jobs_without_deadlines_do_not_overflow()
    {
        var model = new Model();
        var machines = Enumerable.Range(0, 2).Select(machine => model.AddFlowTime(
            Enumerable.Range(0, 260).Select(job => model.NewOptionalInterval($"{job} on {machine}", 2)),
                SetupTimes.ByFamily(new int[260], [1])));
        var flows = machines.ToList();
        model.Add(flows[0].JobCount + flows[1].JobCount == 2);
        model.Minimize(flows[0].Total + flows[1].Total);

        Assert.Equal(4, model.Solve(new() { Workers = 1 }).Best[flows[0].Total + flows[1].Total]);
    }

    [Fact]
    public void A_job_that_may_start_before_zero_is_refused()
    {
        var model = new Model();
        var early = model.NewInterval("early", 1, release: -1);

        Assert.Contains(
            "'early'", Assert.Throws<ArgumentException>(() => model.AddFlowTime([early], SetupTimes.ByFamily([0], [1]))).Message);
    }

    /// <summary>Counts the schedules of a random machine: unequal and zero lengths in a family, and any setup matrix.</summary>
    static int Schedules(int seed, FlowTimeRules rules)
    {
        var (random, model) = (new Random(seed), new Model());
        var jobs = Enumerable.Range(0, 4).Select(
            job => model.NewOptionalInterval($"t{job}", random.Next(5) == 0 ? 0 : random.Next(1, 3), 0, 6)).ToList();
        var matrix = Enumerable.Range(0, 3).Select(_ => new[] { random.NextInt64(3), random.NextInt64(3), random.NextInt64(3) });
        var setups = SetupTimes.ByMatrix(jobs.Select(_ => random.Next(3)), matrix, (SetupScope)random.Next(2));
        model.Add(model.AddFlowTime(jobs, setups, rules).Total <= 11);
        return model.EnumerateSolutions().Count();
    }
}
