namespace CpEngine.Models.Tests.Problems;

public class ProblemTests
{
    [Fact]
    public void A_problem_keeps_its_own_copy_of_the_data()
    {
        Operation[] route = [new(0, 3), new(2, 4)];
        var shop = new JobShopProblem([route]);
        route[0] = new(1, 9);
        Assert.Equal((new Operation(0, 3), 3, 2), (shop.Jobs[0][0], shop.MachineCount, shop.TaskCount));
    }

    [Fact]
    public void All_times_share_one_scale_and_weights_have_their_own()
    {
        var problem = new SingleMachineProblem([new("a", 1.5m, Release: 2, Due: -0.25m), new("b", 3, Weight: 0.5m)]);
        Assert.Equal<long>([150, 300], problem.Durations);
        Assert.Equal<long?>([-25, null], problem.Dues);
        Assert.Equal<long>([10, 5], problem.Weights);
    }

    [Fact]
    public void Precedences_are_ordered_without_recursion()
    {
        const int Count = 50_000;
        var chain = new ProjectProblem(Enumerable.Range(0, Count).Select(i => new ProjectActivity(1, [], i == 0 ? [] : [i - 1])), []);
        Assert.Equal(Enumerable.Range(0, Count).Reverse(), chain.TopologicalOrder);
    }

    [Fact]
    public void A_cycle_is_listed_without_the_jobs_that_only_follow_it() => AssertRefused(
        "cycle: b -> c -> b.",
        1,
        () => new BatchingProblem(
            [new("a", "x", 1) { After = ["b"] }, new("b", "x", 1) { After = ["c"] }, new("c", "x", 1) { After = ["b"] }]));

    [Fact]
    public void Faults_name_the_job()
    {
        AssertRefused("Operation 2 of job 'lid' has a negative duration", 0, () => new JobShopProblem([[new(0, 1), new(0, -1)]], ["lid"]));
        AssertRefused("on machine 1, but", 0, () => new JobShopProblem([[new(1, 1)]], machineNames: ["saw"]));
        AssertRefused("on machine 2147483647", 0, () => new JobShopProblem([[new(int.MaxValue, 1)]]));
        AssertRefused("Job '2' has 1 durations for 2 machines", 1, () => new OpenShopProblem([[1, 2], [3]]));
        AssertRefused("no machine to run on", 0, () => new FlexibleProblem([[[]]]));
        AssertRefused("needs 2 demands", 0, () => new ProjectProblem([new(1, [1], [])], [1, 1]));
        AssertRefused("has successor 1", 0, () => new ProjectProblem([new(1, [], [1])], []));
        AssertRefused("'a' is used twice", 1, () => new DeadlinesProblem([new("a", 1, 1), new("a", 1, 1)]));
        AssertRefused("Job 'a' has no category", 0, () => new BatchingProblem([new("a", " ", 1)]));
        AssertRefused("Family 0 has 2 jobs but no", 0, () => new QualificationProblem(1, [new(1, 1, 1, [])], [0, 0]));
        AssertRefused("Job 1 is of family 3", null, () => new QualificationProblem(1, [new(1, 1, 1, [0])], [3]));
        AssertRefused("from time 0", null, () => new CapacityProblem([], [new(1, 1)]));
        AssertRefused("not after step 1", null, () => new CapacityProblem([], [new(0, 1), new(0, 2)]));
        AssertRefused("add up to more", null, () => new OpenShopProblem([Enumerable.Repeat(DecimalScale.MaxMagnitude, 1001)]));
    }

    static void AssertRefused(string reason, int? index, Func<SchedulingProblem> create)
    {
        var error = Assert.Throws<InvalidProblemException>(create);
        Assert.Contains(reason, error.Message);
        Assert.Equal(index, error.Index);
    }
}
